"""The command `umwelt`, which hands its arguments to the jar."""

import os
import signal
import subprocess
import sys

from umwelt._jar import UmweltError, command_line, find_jar


def main() -> int:
    try:
        command = command_line(find_jar(None), sys.argv[1:])
    except UmweltError as error:
        print(f"error: {error}", file=sys.stderr)
        return error.exit_code
    if os.name == "posix":
        # Java takes this process's place, so that signals and the exit code are its own.
        os.execv(command[0], command)
    with subprocess.Popen(command) as process:
        # Java gets Ctrl-C too, and needs time to write a checkpoint.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        return process.wait()
