"""What a run of either side yields, and whether two runs agree."""

import math
import os
import resource
import subprocess
import sys
from dataclasses import dataclass

# Up to some 130 points are compared at once, some of them from a few dozen skewed values.
MOST_STANDARD_ERRORS = 4.5
FLOAT32_ERROR = 1e-5


class BenchmarkError(Exception):
    """A side failed to run."""


@dataclass(frozen=True)
class Point:
    n: int
    mean: float
    sd: float


# Benchmark, measure, Umwelt, pymdp or Mesa, ratio, conditions.
Row = tuple[str, str, str, str, str, str]

# By measure and episode, counted from 1.
Curves = dict[tuple[str, int], Point]


@dataclass(frozen=True)
class Run:
    decisions: int
    simulating_seconds: float
    process_seconds: float
    peak_bytes: int
    curves: Curves

    @property
    def rate(self) -> float:
        return self.decisions / self.simulating_seconds


def wait_for_peak(process: subprocess.Popen[str]) -> int:
    """Waits for a process to end, and returns its peak resident memory in bytes."""
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return peak_bytes(usage)


def peak_bytes(usage: resource.struct_rusage) -> int:
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def widest_gap(ours: Curves, theirs: Curves) -> tuple[float, str]:
    """The largest difference, in standard errors, over the points of `theirs`, and where it is."""
    gaps = []
    for (measure, episode), their in theirs.items():
        # A slow run may have been stopped after fewer episodes.
        if episode > 1 and (measure, episode) not in ours:
            continue
        our = ours[measure, episode]
        # A small sample that missed a rare reward understates the spread, so take the larger.
        error = max(our.sd, their.sd) * math.sqrt(1 / our.n + 1 / their.n)
        gap = abs(our.mean - their.mean) / max(error, FLOAT32_ERROR)
        where = f"{measure} in episode {episode}: {our.mean:.4g} against {their.mean:.4g}"
        gaps.append((gap if math.isfinite(gap) else math.inf, where))
    return max(gaps)


def log(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
