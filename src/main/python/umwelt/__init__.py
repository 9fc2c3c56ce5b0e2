"""Runs Umwelt from Python. The jar does all the mathematics."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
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
_MODULES = ("_jar", "_results", "_commands", "_fitting", "_counts", "_export", "_serving.world")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Imports on first use, so that the command `umwelt` does not wait for pandas."""
        for module in _MODULES if name in __all__ else ():
            if found := getattr(import_module(f"umwelt.{module}"), name, None):
                globals()[name] = found
                return found
        raise AttributeError(f"module 'umwelt' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*__all__, *(name for name in globals() if name.startswith("_"))})
