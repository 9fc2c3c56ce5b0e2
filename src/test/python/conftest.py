import os
from pathlib import Path

# Tests change the working folder, from which the jar would otherwise be found.
os.environ.setdefault("UMWELT_JAR", str(Path(__file__).parents[3] / "target" / "umwelt.jar"))
# These runs are too short for the optimising compiler to pay.
os.environ.setdefault("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
