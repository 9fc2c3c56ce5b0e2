"""Finds the jar and calls it."""

import contextlib
import os
import re
import subprocess
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path

from umwelt import _progress, _startup
from umwelt._java import find_java

PathLike = str | os.PathLike[str]

# The jar gives itself 15 seconds to write what it has.
_GRACE_SECONDS = 20
# There terminate() kills at once.
_STOPS_BY_INPUT = os.name == "nt"
_SECONDS_BETWEEN_LOOKS = 0.25


class UmweltError(RuntimeError):
    """The jar's message. `exit_code` is 2 for bad input and 1 for a run that failed."""

    def __init__(self, message: str, exit_code: int = 2, log: str = "") -> None:
        super().__init__(message)
        self.exit_code = exit_code
        self.log = log


class UmweltWarning(UserWarning):
    """Something that is allowed, but may not be what was meant."""


def find_jar(jar: PathLike | None) -> Path:
    """The argument, UMWELT_JAR, target/umwelt.jar in or above the working folder, or our own."""
    named = jar or os.environ.get("UMWELT_JAR")
    if named:
        if not Path(named).is_file():
            raise UmweltError(f"{named}: there is no such jar")
        return Path(named).absolute()
    package = Path(__file__).parent
    built = [folder / "target" / "umwelt.jar" for folder in (Path.cwd(), *Path.cwd().parents)]
    # An editable install has no jar of its own, but lies in a checkout.
    beside = [package / "umwelt.jar", *(up / "target" / "umwelt.jar" for up in package.parents)]
    for candidate in built + beside:
        if candidate.is_file():
            return candidate
    raise UmweltError("cannot find umwelt.jar. Pass jar=, or set UMWELT_JAR")


def command_line(jar: Path, arguments: Sequence[str], options: Sequence[str] = ()) -> list[str]:
    try:
        java = find_java()
    except LookupError as missing:
        raise UmweltError(str(missing)) from None
    return [java, *_startup.options(java, jar, arguments), *options, "-jar", str(jar), *arguments]


def call(jar: Path, arguments: Sequence[str]) -> tuple[str, str]:
    """Returns standard output and standard error."""
    watched = _progress.is_watched()
    options = ["-Dumwelt.progress=true"] * watched + [
        "-Dumwelt.stop-by-input=true"
    ] * _STOPS_BY_INPUT
    command = command_line(jar, arguments, options)
    stdin = subprocess.PIPE if _STOPS_BY_INPUT else subprocess.DEVNULL
    # With pipes, a stray descendant that held one open would keep us waiting.
    with tempfile.TemporaryDirectory(prefix="umwelt-", ignore_cleanup_errors=True) as scratch:
        files = Path(scratch, "out"), Path(scratch, "err")
        with (
            files[0].open("wb") as out,
            files[1].open("wb") as err,
            subprocess.Popen(command, bufsize=0, stdin=stdin, stdout=out, stderr=err) as process,
        ):
            code = _wait(process, _progress.ProgressBar(files[1]) if watched else None)
        output, log = (file.read_bytes().decode(errors="replace") for file in files)
    log = _progress.LINE.sub("", log)
    for note in re.findall(r"^warning: (.*)", log, re.MULTILINE):
        warnings.warn(note, UmweltWarning, stacklevel=3)
    if code != 0:
        _, found, message = ("\n" + log).rpartition("\nerror: ")
        message = message.strip() if found else f"java ended with code {code}\n{log[-2000:]}"
        raise UmweltError(message, code, log)
    return output, log


def _wait(process: "subprocess.Popen[bytes]", bar: _progress.ProgressBar | None) -> int:
    try:
        while bar and process.returncode is None:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_BETWEEN_LOOKS)
            bar.update()
        return process.wait()
    except BaseException:
        # A notebook's interrupt may reach only Python. Asked to stop, the jar writes what it has.
        if process.stdin:
            with contextlib.suppress(OSError):
                process.stdin.write(b"\n")
        else:
            process.terminate()
        try:
            process.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
        raise
    finally:
        if bar:
            bar.close()
