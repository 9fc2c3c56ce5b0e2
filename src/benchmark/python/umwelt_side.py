"""Writes Umwelt's scenarios and runs the jar. As a script, it only writes them, into a folder."""

import argparse
import csv
import json
import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from catalogue import NAMED, find
from measuring import BenchmarkError, Curves, Point, Run, log, wait_for_peak
from workloads import REWARD, REWARD_OUTCOMES, Size, Workload

# Each mode's inference.type and planning.information-gain. The first is pymdp's algorithm.
MODES = {"matched": ("mean-field", "per-modality"), "exact": ("exact", "per-step")}


def write_scenario(folder: Path, workload: Workload, mode: str, size: Size) -> Path:
    model = workload.model
    arrays = {
        "labels": {
            "factors": model.factors,
            "modalities": model.modalities,
            "outcomes": [
                REWARD_OUTCOMES if name == REWARD else [str(o) for o in range(len(table))]
                for name, table in zip(model.modalities, model.A, strict=True)
            ],
        },
        "A_dependencies": model.A_dependencies,
        "B_dependencies": model.moved_by,
        **{name: [table.tolist() for table in getattr(model, name)] for name in "ABCD"},
    }
    model_file = folder / f"{workload.name}.json"
    model_file.write_text(json.dumps(arrays))

    inference, information_gain = MODES[mode]
    population: dict[str, Any] = {
        "size": size.agents,
        "inference": {"type": inference},
        "planning": {
            "horizon": workload.horizon,
            "precision": {"uniform": workload.precisions}
            if workload.precision_spread
            else workload.precision,
            "information-gain": information_gain,
            "action": "sample",
            "novelty": workload.novelty,
        },
    }
    if learned := workload.learned:
        name = (model.modalities if learned.kind == "A" else model.factors)[learned.index]
        prior = {"prior": "flat", "strength": learned.strength}
        population["learning"] = {learned.kind: {name: prior}, "when": "step"}
    world = {"type": "model", "file": model_file.name}
    path = folder / f"{workload.name}-{mode}.conf"
    return _write(path, size.episodes, workload.steps, world, population)


def write_crowd(folder: Path, size: Size, steps: int) -> Path:
    """All agents forage in one 100×100 grid, whose cells hold two each."""
    rows = [
        "".join("*" if row % 5 == column % 5 == 2 else "." for column in range(100))
        for row in range(100)
    ]
    world = {"type": "grid", "agents": size.agents, "capacity": 2, "map": rows}
    population = {
        "size": size.agents,
        "preferences": {REWARD: {"reward": 3}},
        "planning": {"horizon": 2},
    }
    return _write(folder / f"crowd-{size.agents}.conf", size.episodes, steps, world, population)


def _write(
    path: Path, episodes: int, steps: int, world: dict[str, Any], population: dict[str, Any]
) -> Path:
    scenario = {
        "episodes": episodes,
        "steps": steps,
        "world": world,
        "populations": {"agents": population},
    }
    path.write_text(json.dumps(scenario, indent=2) + "\n")  # JSON is valid HOCON
    return path


@dataclass(frozen=True)
class Umwelt:
    jar: Path
    folder: Path
    keep_runs: bool

    def command(
        self, *arguments: str, jvm: Sequence[str] = (), until: Callable[[], None] | None = None
    ) -> tuple[float, int]:
        """Runs the jar, or stops it once `until` returns. Gives its seconds and its peak bytes."""
        command = ["java", *jvm, "-jar", str(self.jar), *arguments]
        with tempfile.TemporaryFile("w+") as output:
            start = time.perf_counter()
            process = subprocess.Popen(command, stdout=output, stderr=output, text=True)
            if until:
                threading.Thread(target=_stop, args=(process.pid, until), daemon=True).start()
            peak = wait_for_peak(process)
            seconds = time.perf_counter() - start
            # A stopped run ends with its own code or with the JVM's, whichever comes first.
            if process.returncode not in ((130, 128 + signal.SIGTERM) if until else (0,)):
                output.seek(0)
                raise BenchmarkError(
                    f"{' '.join(command)} ended with code {process.returncode}:\n"
                    + output.read()[-2000:]
                )
        return seconds, peak

    def run(
        self,
        scenario: Path,
        steps: int,
        threads: int = 2,
        jvm: Sequence[str] = (),
        limit: float = 0,
    ) -> Run:
        """With a `limit`, the run is interrupted after so many seconds of simulating."""
        with tempfile.TemporaryDirectory(prefix=f"{scenario.stem}-", dir=self.folder) as scratch:
            out = Path(scratch) / "run"
            arguments = ["run", str(scenario), "--out", str(out), "--threads", str(threads)]
            until = partial(_wait_for_rows, out, limit) if limit else None
            seconds, peak = self.command(*arguments, jvm=jvm, until=until)
            timings = json.loads((out / "run.json").read_text())["timings"]
            curves = _curves(out / "curves.csv")
            if self.keep_runs:
                out.rename(f"{scratch}-run")
        run = Run(timings["rows"] * (steps - 1), timings["simulating"], seconds, peak, curves)
        log(f"  {scenario.stem}: {run.rate:,.0f} decisions/s over {run.simulating_seconds:.1f} s")
        return run

    def run_workload(
        self, workload: Workload, mode: str, size: Size, threads: int = 2, jvm: Sequence[str] = ()
    ) -> Run:
        scenario = write_scenario(self.folder, workload, mode, size)
        return self.run(scenario, workload.steps, threads, jvm)

    def sustained(self, workload: Workload, mode: str, seconds: float) -> tuple[Run, Size]:
        """Runs the whole population for `seconds`, and to the end of the episodes under way."""
        agents = (workload.exact_population if mode == "exact" else None) or workload.population
        scenario = write_scenario(self.folder, workload, mode, Size(agents, 10**6))
        run = self.run(scenario, workload.steps, limit=seconds)
        return run, Size(agents, run.decisions // (agents * len(workload.horizons)))


def _stop(pid: int, until: Callable[[], None]) -> None:
    until()
    os.kill(pid, signal.SIGTERM)


def _wait_for_rows(out: Path, seconds: float) -> None:
    while not (out / "run.json").exists():
        time.sleep(0.05)
    time.sleep(seconds)
    while (out / "episodes.csv").stat().st_size < 1000:
        time.sleep(0.05)


def _curves(path: Path) -> Curves:
    with path.open(newline="") as file:
        return {
            (row["measure"], int(row["episode"])): Point(
                int(row["n"]), float(row["mean"]), float(row["sd"] or 0)
            )
            for row in csv.DictReader(file)
            if row["mean"]
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("workloads", nargs="*", default=list(NAMED))
    args = parser.parse_args()
    folder = args.folder
    folder.mkdir(parents=True, exist_ok=True)
    for workload in map(find, args.workloads):
        size = Size(workload.population, workload.ordinary.episodes)
        for mode in MODES:
            print(write_scenario(folder, workload, mode, size))
    for agents in (1_000, 10_000):
        print(write_crowd(folder, Size(agents, 5), steps=21))


if __name__ == "__main__":
    main()
