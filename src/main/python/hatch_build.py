"""Puts the runnable jar into the package, and builds it with Maven first if need be."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

IN_PACKAGE = "umwelt/umwelt.jar"
SOURCES = ("conf", "scenarios", "src/main/java", "src/main/resources")


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An editable install finds the checkout's own jar, so it follows each new build.
        if version != "editable":
            build_data["force_include"][str(_jar(Path(self.root)))] = IN_PACKAGE


def _jar(package: Path) -> Path:
    if (of_source_archive := package / IN_PACKAGE).is_file():
        return of_source_archive
    project = next((above for above in package.parents if (above / "pom.xml").is_file()), None)
    if project and _is_current(project):
        return project / "target" / "umwelt.jar"
    if project and (maven := shutil.which("mvn")):
        build = [maven, "-B", "-q", "-Dmaven.test.skip", "-Dmaven.javadoc.skip", "package"]
        subprocess.run(build, cwd=project, check=True)
        return project / "target" / "umwelt.jar"
    if named := os.environ.get("UMWELT_JAR"):
        return Path(named).absolute()
    raise SystemExit(
        "Building Umwelt needs Maven and a JDK 17 or later. Install them, install a wheel, "
        "or set UMWELT_JAR to a built umwelt.jar"
    )


def _is_current(project: Path) -> bool:
    jar = project / "target" / "umwelt.jar"
    sources = [
        project / "pom.xml",
        *(file for top in SOURCES for file in (project / top).rglob("*")),
    ]
    return jar.is_file() and all(file.stat().st_mtime <= jar.stat().st_mtime for file in sources)
