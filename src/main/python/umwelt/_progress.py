"""Shows how far the jar has come, from the lines that it prints for that purpose."""

import re
import sys
from pathlib import Path
from typing import Any

LINE = re.compile(r"^progress: ([0-9]+) ([0-9]+) (\w+)\r?\n", re.MULTILINE)

# A run that is over sooner than this shows no bar.
_QUIET_SECONDS = 2


def is_watched() -> bool:
    """Whether this is a notebook or a terminal, and not a batch job or a pipe."""
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class ProgressBar:
    """Follows the file that takes the jar's standard error."""

    def __init__(self, log: Path) -> None:
        self._log = log
        self._bar: Any = None

    def update(self) -> None:
        with self._log.open("rb") as file:
            file.seek(max(0, self._log.stat().st_size - 4096))
            lines = LINE.findall(file.read().decode(errors="replace"))
        if not lines:
            return
        done, total, unit = int(lines[-1][0]), int(lines[-1][1]), " " + lines[-1][2]
        if self._bar is None or (self._bar.total, self._bar.unit) != (total, unit):
            self._begin(done, total, unit)
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _begin(self, done: int, total: int, unit: str) -> None:
        from tqdm import tqdm

        self.close()
        self._bar = tqdm(
            initial=done,
            total=total,
            unit=unit,
            unit_scale=total > 10_000,
            delay=_QUIET_SECONDS,
            # A notebook shows standard error as if something had gone wrong.
            file=sys.stdout if "ipykernel" in sys.modules else sys.stderr,
        )
