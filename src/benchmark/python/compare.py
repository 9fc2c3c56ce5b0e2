"""Times whole runs of Umwelt beside pymdp and Mesa on the same models, and prints a table.

Exits with 1 if a run fails or the two sides' mean curves disagree. Run it on a quiet machine.
"""

import argparse
import os
import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import fitting
import living
import pymdp_side
from catalogue import GENERATED, NAMED, find
from measuring import MOST_STANDARD_ERRORS, BenchmarkError, Row, Run, log, widest_gap
from scale import Scale
from umwelt_side import MODES, Umwelt, write_crowd, write_scenario
from workloads import WORKLOADS, Size, Workload

SUSTAINED_SECONDS = 20
ALONE = ("threads", "population", "million", "growth", "cluster", "crowd", "start-up", "fit")
EXTRAS = (*ALONE, "large-world", "field", *living.NAMES)
T_MAZE = WORKLOADS["t-maze"]

METHOD = """\
A decision is one planning step, with its share of perception and learning. On both sides the
horizon shrinks as an episode ends. `matched` is pymdp's algorithm (mean-field, per-modality) and
`exact` is Umwelt's default. Umwelt computes in doubles and writes episodes.csv, and its rates
include JIT warm-up. pymdp computes in float32 and writes nothing; its rates exclude compilation.
Where it has fewer agents than Umwelt, it runs a subset of the batches, which would run in turn. Its
memory is summed over its processes. Whole-process times leave out the tuning, and include start-up
and compilation, which for pymdp covers one planner for each horizon."""


def _rate(rate: float | None) -> str:
    return "" if rate is None else f"{rate:,.0f}"


def _memory(run: Run | None) -> str:
    return f"{run.peak_bytes / 2**20:,.0f} MiB" if run else ""


def _seconds(run: Run | None) -> str:
    return f"{run.process_seconds:.1f} s" if run else ""


def _ratio(above: float | None, below: float | None) -> str:
    return f"{above / below:,.2f}×" if above and below else ""


@dataclass
class Comparison:
    umwelt: Umwelt
    side: str | None
    quick: bool
    seconds: float
    rounds: int
    failures: list[str] = field(default_factory=list)
    long_runs: dict[tuple[str, str], tuple[Run, Size]] = field(default_factory=dict)
    ratios: dict[str, float] = field(default_factory=dict)
    ordinary_runs: dict[str, Run] = field(default_factory=dict)

    def rows(self, name: str) -> Iterator[Row]:
        if name not in EXTRAS:
            return self.workload(find(name))
        worlds = living.Living(self.umwelt, self.quick, self.rounds)
        if name in living.NAMES:
            return worlds.beside_mesa(name, with_mesa=self.side != "umwelt")
        scale = Scale(self.umwelt, self.quick)
        of_scale = (scale.threads, scale.population, scale.million, scale.growth, scale.cluster)
        extras = (*of_scale, self.crowd, self.start_up, self.fit, worlds.large_world, worlds.field)
        return extras[EXTRAS.index(name)]()

    def size(self, workload: Workload) -> Size:
        return workload.quick if self.quick else workload.ordinary

    def ordinary(self, workload: Workload) -> Run:
        if workload.name not in self.ordinary_runs:
            run = self.umwelt.run_workload(workload, "matched", self.size(workload))
            self.ordinary_runs[workload.name] = run
        return self.ordinary_runs[workload.name]

    def long(self, workload: Workload, mode: str) -> tuple[Run, Size]:
        key = workload.name, mode
        if key in self.long_runs:
            return self.long_runs[key]
        size = self.size(workload)
        if self.quick and mode == "matched":
            result = self.ordinary(workload), size
        elif self.quick:
            result = self.umwelt.run_workload(workload, mode, size), size
        else:
            result = self.umwelt.sustained(workload, mode, self.seconds)
        self.long_runs[key] = result
        return result

    def workload(self, workload: Workload) -> Iterator[Row]:
        name, size = workload.name, self.size(workload)
        peer, peer_rate = None, None
        if workload.about:
            yield name, "model", "", "", "", workload.about
        if self.side != "umwelt":
            untuned = pymdp_side.Setup(workload.batchings[0], processes=1)
            setup = untuned if self.quick else pymdp_side.tune(workload)
            peer = pymdp_side.run(workload, setup, size)
            peer_rate = peer.rate
            if self.side == "pymdp":
                yield name, "decisions/s", "", _rate(peer_rate), "", f"{size}, {setup}"
                yield name, "peak memory", "", _memory(peer), "", str(size)
                yield name, "whole process", "", _seconds(peer), "", str(size)
                return

        for mode in MODES:
            run, long_size = self.long(workload, mode)
            about = f"{long_size} in {run.simulating_seconds:.1f} s"
            about += f"; pymdp: {size}, {setup}" if peer and mode == "matched" else ""
            ratio = _ratio(run.rate, peer_rate)
            yield name, f"decisions/s, {mode}", _rate(run.rate), _rate(peer_rate), ratio, about
            yield name, f"peak memory, {mode}", _memory(run), _memory(peer), "", "the same runs"

        matched, exact = (self.long(workload, mode)[0].rate for mode in MODES)
        yield name, "cost of exact against matched", "", "", _ratio(matched, exact), ""

        if not name.startswith(GENERATED):
            ours = self.ordinary(workload)
            ratio = _ratio(peer.process_seconds if peer else None, ours.process_seconds)
            about = str(size)
            about += f"; pymdp simulates for {peer.simulating_seconds:.1f} s of it" if peer else ""
            yield name, "whole process, matched", _seconds(ours), _seconds(peer), ratio, about
        if peer:
            self.ratios[name] = self.long(workload, "matched")[0].rate / peer.rate
            gap, where = widest_gap(self.long(workload, "matched")[0].curves, peer.curves)
            about = f"widest gap {gap:.1f} standard errors (limit {MOST_STANDARD_ERRORS}), {where}"
            agree = gap <= MOST_STANDARD_ERRORS
            if not agree:
                self.failures.append(f"{name}: the curves disagree: {about}")
            yield name, "curves agree" if agree else "CURVES DISAGREE", "", "", "", about

    def summary(self) -> Iterator[Row]:
        ratios = {name: ratio for name, ratio in self.ratios.items() if name.startswith(GENERATED)}
        if ratios:
            worst, best = (pick(ratios, key=ratios.__getitem__) for pick in (min, max))
            mean = statistics.geometric_mean(ratios.values())
            yield "generated", "worst", "", "", _ratio(ratios[worst], 1), worst
            yield "generated", "geometric mean", "", "", _ratio(mean, 1), f"of {len(ratios)}"
            yield "generated", "best", "", "", _ratio(ratios[best], 1), best

    def crowd(self) -> Iterator[Row]:
        # Both crowds take as many agent-steps, so that warm-up weighs on them alike.
        steps, agent_episodes = (3, 10_000) if self.quick else (21, 50_000)
        first = None
        for agents in (1_000, 10_000):
            size = Size(agents, agent_episodes // agents)
            cost = 1e6 / self.umwelt.run(write_crowd(self.umwelt.folder, size, steps), steps).rate
            about = f"{size} of {steps} steps, in one 100×100 grid of capacity 2"
            yield "crowd", "cost of an agent-step", f"{cost:.1f} µs", "", _ratio(cost, first), about
            first = cost

    def fit(self) -> Iterator[Row]:
        first = None
        for copies in (1,) if self.quick else (1, 10):
            with tempfile.TemporaryDirectory(dir=self.umwelt.folder) as scratch:
                data = fitting.write_choices(Path(scratch), copies)
                arguments = [str(fitting.SCENARIO), f"--data={data}", f"--out={scratch}/fit"]
                seconds, _ = self.umwelt.command("fit", *arguments)
            about = f"{copies * fitting.FITS} fits"
            yield "fit", "whole process", f"{seconds:.1f} s", "", _ratio(seconds, first), about
            first = seconds

        ours, data = self._fit_shipped("rivals", fitting.PEOPLE)
        peer = fitting.scipy_seconds(data)
        about = "120 fits; the peer is SciPy"
        yield "fit", "rivals", f"{ours:.1f} s", f"{peer:.1f} s", _ratio(peer, ours), about
        first = None
        for people in (fitting.PEOPLE,) if self.quick else (fitting.PEOPLE, 500):
            seconds, _ = self._fit_shipped("groups", people)
            yield "fit", "a group", f"{seconds:.1f} s", "", _ratio(seconds, first), f"of {people}"
            first = seconds

    def _fit_shipped(self, name: str, people: int) -> tuple[float, Path]:
        data = fitting.write_group(self.umwelt.folder, people)
        with tempfile.TemporaryDirectory(dir=self.umwelt.folder) as scratch:
            arguments = [str(fitting.SHIPPED / f"{name}.conf"), f"--data={data}"]
            return self.umwelt.command("fit", *arguments, f"--out={scratch}/fit")[0], data

    def start_up(self) -> Iterator[Row]:
        scenario = write_scenario(self.umwelt.folder, T_MAZE, "exact", T_MAZE.ordinary)
        repeats = 1 if self.quick else 5
        for arguments in (["--help"], ["check", str(scenario)]):
            seconds = statistics.median(self.umwelt.command(*arguments)[0] for _ in range(repeats))
            yield (
                "start-up",
                f"`{arguments[0]}`",
                f"{seconds:.2f} s",
                "",
                "",
                f"median of {repeats}",
            )


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    jar = Path(__file__).resolve().parents[3] / "target" / "umwelt.jar"
    parser.add_argument("--jar", type=Path, default=jar, help="default: target/umwelt.jar")
    parser.add_argument("--only", action="append", choices=[*NAMED, *EXTRAS], help="repeatable")
    parser.add_argument(
        "--generated",
        type=int,
        nargs=2,
        metavar=("SEED", "COUNT"),
        help="run so many generated models, from this seed on",
    )
    parser.add_argument(
        "--seconds", type=float, default=SUSTAINED_SECONDS, help="how long Umwelt's runs last"
    )
    parser.add_argument(
        "--rounds", type=int, default=living.ROUNDS, help="how long the runs beside Mesa last"
    )
    parser.add_argument("--quick", action="store_true", help="a smoke test: tiny sizes, no tuning")
    parser.add_argument("--side", choices=["umwelt", "pymdp"], help="run one side alone")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep scenarios and runs here")
    args = parser.parse_args()
    if args.side != "pymdp" and not args.jar.is_file():
        parser.error(f"there is no jar at {args.jar}; build it, or name one with --jar")
    if args.generated:
        seed, count = args.generated
        args.only = [*(args.only or []), *(f"{GENERATED}{seed + n}" for n in range(count))]
    if args.side == "pymdp":
        args.only = [name for name in args.only or NAMED if name not in EXTRAS]
        if not args.only:
            parser.error(f"pymdp runs only {', '.join(NAMED)}")
    return args


def main() -> int:
    args = _arguments()
    load = os.getloadavg()[0]
    rows: list[Row] = []
    with tempfile.TemporaryDirectory(prefix="umwelt-benchmark-") as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        umwelt = Umwelt(args.jar, folder, bool(args.keep))
        comparison = Comparison(umwelt, args.side, args.quick, args.seconds, args.rounds)
        for name in args.only or [*NAMED, *EXTRAS]:
            log(name)
            try:
                rows.extend(comparison.rows(name))
            except BenchmarkError as error:
                comparison.failures.append(f"{name}: {error}")
                rows.append((name, "FAILED", "", "", "", ""))
        rows.extend(comparison.summary())

    print("| Benchmark | Measure | Umwelt | pymdp or Mesa | Ratio | Conditions |")
    print("| --- | --- | ---: | ---: | ---: | --- |")
    for row in rows:
        print(f"| {' | '.join(row)} |")
    print(f"\n{METHOD}\n\n{os.cpu_count()} cores; load average {load:.1f} at the start.")
    if args.quick:
        print(
            "With --quick, pymdp is untuned and warm-up dominates: these figures are not results."
        )
    for failure in comparison.failures:
        log(failure)
    return 1 if comparison.failures else 0


if __name__ == "__main__":
    sys.exit(main())
