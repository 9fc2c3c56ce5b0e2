"""Runs Umwelt from Python. The jar does all the mathematics."""

from umwelt._commands import explain, run
from umwelt._counts import load_counts
from umwelt._export import export_agent
from umwelt._fitting import FitResults, fit, recover
from umwelt._jar import UmweltError, UmweltWarning
from umwelt._results import Results
from umwelt._serving.world import World

__all__ = [
    "FitResults",
    "Results",
    "UmweltError",
    "UmweltWarning",
    "World",
    "explain",
    "export_agent",
    "fit",
    "load_counts",
    "recover",
    "run",
]
