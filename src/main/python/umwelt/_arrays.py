"""Reads the arrays of either pymdp back end, without importing it."""

import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def to_json(value: Any) -> str:
    """JSON for data that may hold NumPy or JAX values."""
    return json.dumps(value, default=_plain, allow_nan=False, separators=(",", ":"))


def _plain(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise TypeError(f"a {type(value).__name__} cannot be written as JSON")
    return value.tolist()


def as_list(tables: Any) -> list[Any]:
    """The NumPy back end accepts one bare array in place of a list of one."""
    bare = isinstance(tables, np.ndarray) and tables.dtype != object
    return [tables] if bare else list(tables)


class AgentView:
    """One agent of either back end, without JAX's leading batch axis."""

    def __init__(self, agent: Any, batch: int = 0) -> None:
        self.is_jax = hasattr(agent, "batch_size")
        if not (self.is_jax or hasattr(agent, "A_factor_list")):
            raise TypeError(f"expected a pymdp Agent, not a {type(agent).__name__}")
        size = agent.batch_size if self.is_jax else 1
        if not 0 <= batch < size:
            raise ValueError(f"batch must lie between 0 and {size - 1}")
        self.agent = agent
        self.batch = batch

    def array(self, values: Any) -> Array:
        return np.asarray(values[self.batch] if self.is_jax else values, dtype=np.float64)

    def tables(self, name: str) -> list[Array | None]:
        """A, pA and so on. Counts that the agent lacks are None."""
        tables = getattr(self.agent, name, None)
        if tables is None:
            return [None] * len(getattr(self.agent, name[-1]))
        return [None if table is None else self.array(table) for table in as_list(tables)]

    def dependencies(self, name: str) -> list[list[int]]:
        lists = getattr(self.agent, name + ("_dependencies" if self.is_jax else "_factor_list"))
        return [[int(factor) for factor in factors] for factors in lists]
