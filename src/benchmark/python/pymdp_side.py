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
TRIAL_SECONDS = 2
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
    """The fastest setup in short trials, with larger batches for as long as the largest wins.

    The trials keep one horizon throughout, to compile sooner.
    """
    rates: dict[Setup, float] = {}

    def attempt(setup: Setup) -> None:
        rates[setup] = run(workload, setup, Size(1, workload.trial_episodes), trial=True).rate
        log(f"  pymdp trial, {setup}: {rates[setup]:,.0f} decisions/s")

    for batching in workload.batchings:
        attempt(Setup(batching, processes=2))
    while True:
        fastest = max(rates, key=rates.__getitem__).batching
        largest = max((setup.batching for setup in rates), key=lambda batching: batching.size)
        if fastest != largest or largest.size >= LARGEST_BATCH:
            break
        attempt(Setup(Batching(4 * largest.size, largest.shared), processes=2))
    # XLA splits only large operations among its threads, so the largest batch gets a trial too.
    for batching in dict.fromkeys([fastest, largest]):
        attempt(Setup(batching, processes=1))
    return max(rates, key=rates.__getitem__)


def run(workload: Workload, setup: Setup, size: Size, trial: bool = False) -> Run:
    """Runs whole batches until `size` is reached, and in a trial its time too. Memory is summed."""
    start = time.perf_counter()
    with ExitStack() as stack:
        workers = [
            stack.enter_context(_start(workload, setup, size, trial, number))
            for number in range(setup.processes)
        ]
        # No worker is timed while another still compiles.
        for worker in workers:
            _read(worker)
        for worker in workers:
            print("go", file=worker.stdin, flush=True)
        results = [json.loads(_read(worker)) for worker in workers]
        peak = sum(wait_for_peak(worker) for worker in workers)
    per_agent = size.episodes * len(workload.horizons)
    decisions = per_agent * sum(result["agents"] for result in results)
    # Rates are added, so that a worker which ends early does not count as idle.
    rate = per_agent * sum(result["agents"] / result["seconds"] for result in results)
    return Run(decisions, decisions / rate, time.perf_counter() - start, peak, _curves(results))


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
        *(["--trial", f"--seconds={TRIAL_SECONDS}"] if trial else []),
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
