import os
from pathlib import Path

# Tests change the working folder, from which the jar would otherwise be found.
os.environ.setdefault("UMWELT_JAR", str(Path(__file__).parents[3] / "target" / "umwelt.jar"))
# These runs are too short for the optimising compiler to pay.
JAVA_OPTIONS = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
# The Java tests leave an archive of the jar's classes, with which a JVM starts sooner.
ARCHIVE = Path(os.environ["UMWELT_JAR"]).absolute().with_suffix(".jsa")
if ARCHIVE.is_file():
    JAVA_OPTIONS += f' "-XX:SharedArchiveFile={ARCHIVE}" -Xlog:cds=off'
os.environ.setdefault("JAVA_TOOL_OPTIONS", JAVA_OPTIONS)
# The tests leave nothing in the user's cache folder.
os.environ.setdefault("UMWELT_CACHE", "")
# JAX spends longer on optimising these small models than on running them.
os.environ.setdefault("JAX_DISABLE_MOST_OPTIMIZATIONS", "1")
