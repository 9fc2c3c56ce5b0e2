"""Finds the jar and calls it."""

import os
import re
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path

PathLike = str | os.PathLike[str]

_GRACE_SECONDS = 10


class UmweltError(RuntimeError):
    """The jar's message. `exit_code` is 2 for bad input and 1 for a run that failed."""

    def __init__(self, message: str, exit_code: int = 2, log: str = "") -> None:
        super().__init__(message)
        self.exit_code = exit_code
        self.log = log


class UmweltWarning(UserWarning):
    """Something that is allowed, but may not be what was meant."""


def find_jar(jar: PathLike | None) -> Path:
    """The argument, else UMWELT_JAR, else target/umwelt.jar in or above the working folder."""
    named = jar or os.environ.get("UMWELT_JAR")
    if named:
        if not Path(named).is_file():
            raise UmweltError(f"{named}: there is no such jar")
        return Path(named).absolute()
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (built := folder / "target" / "umwelt.jar").is_file():
            return built
    raise UmweltError("cannot find umwelt.jar. Pass jar=, or set UMWELT_JAR")


def call(jar: Path, arguments: Sequence[str]) -> tuple[str, str]:
    """Returns standard output and standard error."""
    # With pipes, a stray descendant that held one open would keep us waiting.
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        command = [_java(), "-jar", str(jar), *arguments]
        code = _wait(subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=err))
        out.seek(0)
        err.seek(0)
        output, log = (file.read().decode(errors="replace") for file in (out, err))
    for note in re.findall(r"^warning: (.*)", log, re.MULTILINE):
        warnings.warn(note, UmweltWarning, stacklevel=3)
    if code != 0:
        _, found, message = ("\n" + log).rpartition("\nerror: ")
        message = message.strip() if found else f"java ended with code {code}\n{log[-2000:]}"
        raise UmweltError(message, code, log)
    return output, log


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = (home and shutil.which("java", path=Path(home, "bin"))) or shutil.which("java")
    if not java:
        raise UmweltError("cannot find java. Install Java 17 or later, or set JAVA_HOME")
    return java


def _wait(process: "subprocess.Popen[bytes]") -> int:
    try:
        return process.wait()
    except BaseException:
        # A notebook's interrupt may reach only Python. Asked to stop, the jar writes what it has.
        process.terminate()
        try:
            process.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
        raise
