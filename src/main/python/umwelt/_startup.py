"""The options with which Java starts sooner. No result depends on them."""

import contextlib
import hashlib
import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import platformdirs

# These end before the optimising compiler has repaid its work.
_BRIEF = {"check", "defaults", "export", "init", "keys", "-h", "--help", "-V", "--version"}
_QUIET = ["-Xlog:cds=off", "-Xlog:cds+dynamic=off"]
_ARCHIVES_KEPT = 3
_MOST_SECONDS = 60
_SAMPLE = """
episodes = 2
steps = 3
world.type = t-maze
populations.sample { size = 2, learning.D.context.prior = flat }
"""


def options(java: str, jar: Path, arguments: Sequence[str]) -> list[str]:
    brief = not arguments or arguments[0] in _BRIEF
    archive = _archive(java, jar, make=not brief)
    shared = [f"-XX:SharedArchiveFile={archive}", *_QUIET] if archive else []
    return ["-XX:TieredStopAtLevel=1"] * brief + shared


def _archive(java: str, jar: Path, make: bool) -> Path | None:
    """Java's archive of the jar's classes, parsed and verified. It suits one jar and one Java."""
    named = os.environ.get("UMWELT_CACHE")
    if named == "" or "SharedArchiveFile" in os.environ.get("JAVA_TOOL_OPTIONS", ""):
        return None
    try:
        stamps = [(str(file), file.stat().st_mtime_ns) for file in (Path(java).resolve(), jar)]
        name = hashlib.sha256(repr([stamps, jar.stat().st_size]).encode()).hexdigest()[:16]
        archive = Path(named or platformdirs.user_cache_dir("umwelt"), f"{name}.jsa").absolute()
        if make and not archive.exists():
            _make(java, jar, archive)
        return archive if archive.stat().st_size else None
    except OSError:
        return None


def _make(java: str, jar: Path, archive: Path) -> None:
    """A run of its own makes it, since a Java that cannot do so refuses to start.

    An empty file then keeps it from being tried again.
    """
    archive.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=archive.parent, ignore_cleanup_errors=True) as scratch:
        Path(scratch, "sample.conf").write_text(_SAMPLE)
        made = Path(scratch, "made.jsa")
        flags = ["-XX:ArchiveClassesAtExit=made.jsa", "-XX:TieredStopAtLevel=1"]
        try:
            subprocess.run(
                [java, *flags, "-jar", str(jar), "sample.conf", "--out", "run"],
                cwd=scratch,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_MOST_SECONDS,
                check=True,
            )
            made.chmod(0o644)
        except (subprocess.SubprocessError, FileNotFoundError):
            made = Path(scratch, "empty.jsa")
            made.touch()
        made.replace(archive)
    ours = archive.parent.glob("[0-9a-f]" * len(archive.stem) + ".jsa")
    for old in sorted(ours, key=os.path.getmtime)[:-_ARCHIVES_KEPT]:
        with contextlib.suppress(OSError):
            old.unlink()
