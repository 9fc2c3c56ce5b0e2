"""Gets an environment from the caller into the process that serves it."""

import importlib
import pickle
import sys
from functools import reduce
from pathlib import Path
from typing import Any

from umwelt._jar import UmweltError

_SUFFIX = ".pickle"


def world_command(env: Any, scratch: Path) -> str:
    """Stores the environment in a private folder, and returns the command that serves it."""
    try:
        # Unlike pickle, it carries lambdas, and classes defined in a notebook or script.
        from cloudpickle import dumps
    except ImportError:
        dumps = pickle.dumps
    try:
        stored = dumps(env)
    except Exception as fault:
        raise UmweltError(
            f"cannot send the environment to its process: {fault}. "
            "Install cloudpickle, and pass a function that makes the environment"
        ) from fault
    file = scratch / f"world{_SUFFIX}"
    file.write_bytes(pickle.dumps(sys.path) + stored)
    # The package may be importable only through this process's sys.path.
    root = str(Path(__file__).parents[2])
    start = f"import sys, runpy; sys.path.append({root!a}); "
    start += "runpy.run_module('umwelt', run_name='__main__')"
    return " ".join(map(_quoted, [sys.executable, "-c", start, str(file)]))


def _quoted(word: str) -> str:
    return "'" + word.replace("'", "'\"'\"'") + "'"


def load(source: str) -> Any:
    """What MODULE:NAME names, or what `world_command` stored."""
    if source.endswith(_SUFFIX) and Path(source).is_file():
        with open(source, "rb") as file:
            sys.path[:] = pickle.load(file)
            return pickle.load(file)
    module, _, name = source.partition(":")
    if not name:
        raise ValueError(f"expected MODULE:NAME, such as gymnasium:make, not {source}")
    return reduce(getattr, name.split("."), importlib.import_module(module))
