"""Writes the data on which `umwelt fit` is timed."""

import subprocess
import sys
import time
from itertools import islice
from pathlib import Path

CASE = Path(__file__).resolve().parents[2] / "test" / "resources" / "fitting"
SCENARIO = CASE / "fit.conf"
FITS = 36
SHIPPED = Path(__file__).resolve().parents[3] / "scenarios" / "fitting"
PEOPLE = 24


def write_choices(folder: Path, copies: int) -> Path:
    """The twelve reference participants, each so many times under other names."""
    header, *rows = (CASE / "choices.csv").read_text().splitlines()
    path = folder / f"choices-{copies}.csv"
    path.write_text("\n".join([header, *(f"{n}-{row}" for n in range(copies) for row in rows)]))
    return path


def write_group(folder: Path, people: int) -> Path:
    """The simulated participants of the shipped data, repeated under other names."""
    header, *rows = (SHIPPED / "rivals.csv").read_text().splitlines()
    named = (f"{n}-{row}" for n in range(people // PEOPLE + 1) for row in rows)
    path = folder / f"group-{people}.csv"
    path.write_text("\n".join([header, *islice(named, people * len(rows) // PEOPLE)]))
    return path


def scipy_seconds(data: Path) -> float:
    """The five rivals by SciPy, as a whole command."""
    start = time.perf_counter()
    script = Path(__file__).with_name("scipy_rivals.py")
    subprocess.run([sys.executable, str(script), str(data)], check=True, capture_output=True)
    return time.perf_counter() - start
