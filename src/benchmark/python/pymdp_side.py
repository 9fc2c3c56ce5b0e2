"""Runs and tunes pymdp. JAX is imported only by the workers, so that their memory is their own."""

import json
import math
import os
import subprocess
import sys
import time
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from measuring import BenchmarkError, Curves, Point, Run, log, wait_for_peak
from workloads import Batching, Size, Workload

WORKER = Path(__file__).with_name("pymdp_worker.py")
TRIAL_SECONDS = 1.5
RUN_SECONDS = 4
LARGEST_BATCH = 10_000


@dataclass(frozen=True)
class Setup:
    batching: Batching
    processes: int

    def __str__(self) -> str:
        tables = ", fixed tables shared" if self.batching.shared else ""
        cores = f"{self.processes} processes" if self.processes > 1 else "XLA's threads"
        return f"batches of {self.batching.size:,}{tables}, {cores}"


def tune(workload: Workload) -> Setup:
    """The fastest setup in short trials, with further batch sizes for as long as the last one wins.

    The trials keep one horizon throughout, to compile sooner. Two run at a time, one on each core.
    """
    rates: dict[Setup, float] = {}
    size = Size(1, workload.trial_episodes)

    def attempt(*batchings: Batching, processes: int = 2) -> None:
        setups = [Setup(batching, processes) for batching in (batchings * 2)[:processes]]
        results, _ = _run_workers(workload, setups, size, trial=True)
        for setup, result in zip(setups, results, strict=True):
            rates[setup] = processes * _rate(workload, size, result)
            log(f"  pymdp trial, {setup}: {rates[setup]:,.0f} decisions/s")

    for first in range(0, len(workload.batchings), 2):
        attempt(*workload.batchings[first : first + 2])
    while True:
        fastest = max(rates, key=rates.__getitem__).batching
        sizes = [setup.batching.size for setup in rates]
        if fastest.size == max(sizes) < LARGEST_BATCH:
            attempt(*(Batching(fastest.size * times, fastest.shared) for times in (2, 4)))
        elif fastest.size == min(sizes) >= 4:
            attempt(*(Batching(max(1, fastest.size // parts), fastest.shared) for parts in (4, 16)))
        else:
            break
        if not workload.thorough:
            break
    if workload.thorough:
        # XLA splits only large operations among its threads, so they get the largest batch.
        attempt(Batching(max(sizes), fastest.shared), processes=1)
    return max(rates, key=rates.__getitem__)


def run(workload: Workload, setup: Setup, size: Size) -> Run:
    """Runs whole batches until `size` is reached, and for long enough to time. Memory is summed."""
    start = time.perf_counter()
    results, peak = _run_workers(workload, [setup] * setup.processes, size, trial=False)
    seconds = time.perf_counter() - start - min(result["extra"] for result in results)
    decisions = size.agents * size.episodes * len(workload.horizons)
    # Rates are added, so that a worker which ends early does not count as idle.
    rate = sum(_rate(workload, size, result) for result in results)
    return Run(decisions, decisions / rate, seconds, peak, _curves(results))


def _rate(workload: Workload, size: Size, result: dict[str, Any]) -> float:
    return float(size.episodes * len(workload.horizons) * result["agents"] / result["seconds"])


def _run_workers(
    workload: Workload, setups: list[Setup], size: Size, trial: bool
) -> tuple[list[dict[str, Any]], int]:
    with ExitStack() as stack:
        workers = [
            stack.enter_context(_start(workload, setup, size, trial, number))
            for number, setup in enumerate(setups)
        ]
        # No worker is timed while another still compiles.
        for worker in workers:
            _read(worker)
        for worker in workers:
            print("go", file=worker.stdin, flush=True)
        results = [json.loads(_read(worker)) for worker in workers]
        return results, sum(wait_for_peak(worker) for worker in workers)


def _start(
    workload: Workload, setup: Setup, size: Size, trial: bool, number: int
) -> subprocess.Popen[str]:
    command = [
        sys.executable,
        str(WORKER),
        workload.name,
        f"--batch={setup.batching.size}",
        f"--episodes={size.episodes}",
        f"--agents={math.ceil(size.agents / setup.processes)}",
        *(["--trial"] if trial else []),
        f"--seconds={TRIAL_SECONDS if trial else RUN_SECONDS}",
        f"--seed={number}",
        *(["--shared"] if setup.batching.shared else []),
    ]
    pin = None
    if setup.processes > 1 and sys.platform == "linux":
        # XLA sizes its thread pool by the cores it may use; two full pools would contend.
        cores = sorted(os.sched_getaffinity(0))
        pin = partial(os.sched_setaffinity, 0, cores[number :: setup.processes] or cores)
    pipe = subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, preexec_fn=pin)


def _read(worker: subprocess.Popen[str]) -> str:
    line = worker.stdout.readline() if worker.stdout else ""
    if not line:
        raise BenchmarkError(f"a pymdp worker ended with code {worker.wait()}")
    return line


def _curves(results: list[dict[str, Any]]) -> Curves:
    agents = [result["agents"] for result in results]
    curves: Curves = {}
    for measure in results[0]["moments"]:
        moments = [result["moments"][measure] for result in results]
        means, squares = np.average(moments, axis=0, weights=agents)
        for episode, (mean, square) in enumerate(zip(means, squares, strict=True), 1):
            curves[measure, episode] = Point(sum(agents), mean, math.sqrt(max(0, square - mean**2)))
    return curves
