"""Times Umwelt alone: on more threads, with more agents, and on a cluster."""

import json
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from measuring import BenchmarkError, Row, log, peak_bytes
from umwelt_side import Umwelt, write_scenario
from workloads import WORKLOADS, Size

MAZE = """
steps = 3
world.type = t-maze
populations.subjects {
  preferences.reward { reward = 2, loss = -3 }
  planning.precision = 2
  learning.A.cue { prior = flat, strength = 0.25 }
}
"""

CROWD_MAP = json.dumps(["S" * 10, "." * 10, *(["..*....*..", "." * 10] * 4)])

CROWD = (
    """
steps = 20
world { type = grid, agents = 300, capacity = 30 }
populations.mappers {
  size = 300
  preferences.reward.reward = 2
  planning { horizon = 4, novelty = true }
  learning.B.location { prior = flat, strength = 0.01 }
}
world.map = """
    + CROWD_MAP
)

LARGER_CROWD = """
world { agents = 3000, capacity = 300 }
populations.mappers { size = 3000, planning.horizon = 2 }
"""


@dataclass(frozen=True)
class Usage:
    """Of one whole process."""

    cpu_seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Timing:
    rows: int
    seconds: float
    process_seconds: float
    coordinator: Usage
    workers: list[Usage]

    @property
    def microseconds(self) -> float:
        return 1e6 * self.seconds / self.rows


@dataclass(frozen=True)
class Scale:
    umwelt: Umwelt
    quick: bool

    def threads(self) -> Iterator[Row]:
        for episodes in (2,) if self.quick else (100, 1_000):
            one, two = (self._maze(10_000, episodes, threads=threads) for threads in (1, 2))
            about = (
                f"10,000 agents × {episodes:,} episodes: {one.seconds:.1f} s, {two.seconds:.1f} s"
            )
            yield "threads", "two against one", "", "", f"{one.seconds / two.seconds:.2f}×", about

    def population(self) -> Iterator[Row]:
        large, episodes = (40_000, 2) if self.quick else (500_000, 10)
        few, many = self._maze(10_000, episodes * large // 10_000), self._maze(large, episodes)
        ratio = f"{many.seconds / few.seconds:.2f}×"
        about = (
            f"{large:,} agents against 10,000 ({few.microseconds:.1f} µs), {few.rows:,} rows each"
        )
        yield "population", "cost of a row", f"{many.microseconds:.1f} µs", "", ratio, about

    def million(self) -> Iterator[Row]:
        agents = 40_000 if self.quick else 1_000_000
        run = self._maze(agents, 6, jvm=["-Xmx3g"])
        about = f"{agents:,} agents × 6 episodes, -Xmx3g"
        yield "million", "peak memory", _mebibytes(run), "", "", about
        yield "million", "whole process", f"{run.process_seconds:.1f} s", "", "", about

    def growth(self) -> Iterator[Row]:
        """The heap is fixed, since the JVM otherwise takes memory that it does not need."""
        agents, episodes = (100, 4) if self.quick else (4_000, 100)
        sweep = f"sweep.populations.subjects.planning.precision={list(range(1, 11))}"
        jvm = ["-Xmx512m"]
        usual = self._maze(agents, episodes, jvm=jvm)
        larger = {
            "agents": self._maze(10 * agents, episodes, jvm=jvm),
            "episodes": self._maze(agents, 10 * episodes, jvm=jvm),
            "replicates": self._maze(agents, episodes, "replicates=10", jvm=jvm),
            "conditions": self._maze(agents, episodes, sweep, jvm=jvm),
        }
        for name, run in larger.items():
            times = run.seconds / usual.seconds
            memory = run.coordinator.peak_bytes / usual.coordinator.peak_bytes
            about = f"against {agents:,} agents × {episodes} episodes, -Xmx512m"
            seconds = f"{run.seconds:.1f} s"
            yield "growth", f"time, 10× the {name}", seconds, "", f"{times:.2f}×", about
            yield "growth", f"memory, 10× the {name}", _mebibytes(run), "", f"{memory:.2f}×", about

    def cluster(self) -> Iterator[Row]:
        size = Size(16, 1) if self.quick else Size(128, 90)
        grid = write_scenario(self.umwelt.folder, WORKLOADS["grid"], "exact", size)
        yield self._against_local(grid, f"grid, {size}")[1]

        episodes = 1 if self.quick else 30
        crowd = self._write(CROWD, f"episodes={episodes}")
        run, row = self._against_local(crowd, f"one world, 300 agents × {episodes} episodes")
        yield row
        seconds = [worker.cpu_seconds for worker in run.workers]
        share = f"{min(seconds) / sum(seconds):.0%}"
        yield "cluster", "the smaller worker's share of processor time", share, "", "", "one world"
        yield from self._coordinator_costs()

    def _coordinator_costs(self) -> Iterator[Row]:
        """With cheap agents, so that the coordinator's idle time counts for little."""
        crowd = CROWD + LARGER_CROWD
        episodes = 1 if self.quick else 24
        yield self._coordinator_cost("an agent's step in a spread world", crowd, episodes, 19)
        maze = MAZE + "populations.subjects.size = 10000\n"
        yield self._coordinator_cost("a row", maze, 3 if self.quick else 450, 1)

    def _against_local(self, scenario: Path, about: str) -> tuple[Timing, Row]:
        local, run = self._run(scenario), self._run(scenario, workers=2)
        about += f": {local.seconds:.1f} s, {run.seconds:.1f} s"
        measure = "two one-thread workers against two threads"
        return run, ("cluster", measure, "", "", f"{local.seconds / run.seconds:.0%}", about)

    def _coordinator_cost(self, what: str, text: str, episodes: int, per_row: int) -> Row:
        """The difference between two runs leaves out start-up and most of the compilation."""
        short, long = (
            self._run(self._write(text, f"episodes={count}"), workers=2)
            for count in (max(1, episodes // 3), episodes + 1)
        )
        seconds = long.coordinator.cpu_seconds - short.coordinator.cpu_seconds
        cost = f"{1e6 * seconds / (long.rows - short.rows) / per_row:.2f} µs"
        return "cluster", f"the coordinator's processor time for {what}", cost, "", "", ""

    def _maze(
        self, agents: int, episodes: int, *more: str, threads: int = 2, jvm: Sequence[str] = ()
    ) -> Timing:
        size = f"populations.subjects.size={agents}"
        return self._run(self._write(MAZE, size, f"episodes={episodes}", *more), threads, jvm)

    def _write(self, *lines: str) -> Path:
        path = self.umwelt.folder / "scale.conf"
        path.write_text("\n".join(lines))
        return path

    def _run(
        self, scenario: Path, threads: int = 2, jvm: Sequence[str] = (), workers: int = 0
    ) -> Timing:
        with tempfile.TemporaryDirectory(dir=self.umwelt.folder) as scratch:
            out, said = Path(scratch, "run"), Path(scratch, "log")
            arguments = ["run", str(scenario), f"--out={out}", f"--threads={threads}"]
            arguments += ["--listen=127.0.0.1:0", f"--workers={workers}"] if workers else []
            start = time.perf_counter()
            processes = [self._start(jvm, arguments, said)]
            for _ in range(workers):
                join = ["worker", "--threads=1", f"--join={_address(processes[0], said)}"]
                processes.append(self._start(jvm, join, said))
            coordinator = _finish(processes[0], said)
            seconds = time.perf_counter() - start
            others = [_finish(process, said) for process in processes[1:]]
            timings = json.loads((out / "run.json").read_text())["timings"]
        log(f"  {timings['rows']:,} rows in {timings['simulating']:.1f} s; {coordinator}, {others}")
        return Timing(timings["rows"], timings["simulating"], seconds, coordinator, others)

    def _start(
        self, jvm: Sequence[str], arguments: Sequence[str], said: Path
    ) -> subprocess.Popen[bytes]:
        with said.open("ab") as output:
            command = ["java", *jvm, "-jar", str(self.umwelt.jar), *arguments]
            return subprocess.Popen(command, stdout=output, stderr=output)


def _address(coordinator: subprocess.Popen[bytes], said: Path) -> str:
    while not (found := re.search(r"--join (\S+)\s", said.read_text())):
        if coordinator.poll() is not None:
            raise BenchmarkError(said.read_text()[-2000:])
        time.sleep(0.1)
    return found[1]


def _finish(process: subprocess.Popen[bytes], said: Path) -> Usage:
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise BenchmarkError(f"exit code {process.returncode}:\n{said.read_text()[-2000:]}")
    return Usage(round(usage.ru_utime + usage.ru_stime, 1), peak_bytes(usage))


def _mebibytes(run: Timing) -> str:
    return f"{run.coordinator.peak_bytes / 2**20:,.0f} MiB"
