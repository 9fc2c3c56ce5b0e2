"""Gymnasium's discrete spaces as modalities and actions."""

import itertools
import math
from functools import reduce
from typing import Any

import numpy as np
from gymnasium import spaces

MASK = "action_mask"

_MOST_ACTIONS = 100_000
_MOST_VALUES = 100_000


def without_mask(space: Any) -> Any:
    """An observation less its action mask. Only a `MultiBinary` mask is observed as well."""
    if isinstance(space, spaces.Dict) and isinstance(space.spaces.get(MASK), spaces.Box):
        return spaces.Dict([(key, part) for key, part in space.items() if key != MASK])
    return space


def allowed(space: Any, mask: Any) -> list[int]:
    """The numbers of the actions that a mask allows.

    It has an entry for each action, or one for each value of each number in an action.
    """
    sizes = [len(values) for _, values in variables(space, "action")]
    parts = mask if isinstance(mask, tuple) else (mask,)
    flags = np.concatenate([np.ravel(part) for part in parts]).astype(bool)
    if len(sizes) > 1 and len(flags) == sum(sizes) and np.ndim(parts[0]) <= 1:
        flags = reduce(np.logical_and.outer, np.split(flags, np.cumsum(sizes)[:-1])).ravel()
    if len(flags) != math.prod(sizes):
        raise ValueError(f"the {MASK} has {len(flags)} entries, which does not fit {space}")
    return [int(number) for number in np.flatnonzero(flags)]


def variables(space: Any, name: str) -> list[tuple[str, range]]:
    """The name and the values of each whole number in the space."""
    if isinstance(space, spaces.Tuple):
        return [v for i, part in enumerate(space) for v in variables(part, f"{name}{i}")]
    if isinstance(space, spaces.Dict):
        prefix = "" if name == "observation" else name + "_"
        return [v for key, part in space.items() for v in variables(part, f"{prefix}{key}")]
    lows, sizes = _bounds(space)
    return [
        (name if len(sizes) == 1 else f"{name}{i}", range(int(low), int(low) + int(size)))
        for i, (low, size) in enumerate(zip(lows, sizes, strict=True))
    ]


def _bounds(space: Any) -> tuple[Any, Any]:
    if isinstance(space, spaces.Discrete):
        return [space.start], [space.n]
    if isinstance(space, spaces.MultiDiscrete):
        return space.start.ravel(), space.nvec.ravel()
    if isinstance(space, spaces.MultiBinary):
        count = math.prod(space.shape)
        return [0] * count, [2] * count
    if isinstance(space, spaces.Box) and space.dtype.kind in "iub":
        lows = [int(low) for low in space.low.ravel()]
        sizes = [int(high) - low + 1 for low, high in zip(lows, space.high.ravel(), strict=True)]
        if not space.is_bounded() or max(sizes) > _MOST_VALUES:
            raise TypeError(f"{space} needs bounds that leave at most {_MOST_VALUES:,} values")
        return lows, sizes
    raise TypeError(f"{space} is not discrete. Wrap the environment so that it is")


def flatten(space: Any, value: Any) -> list[int]:
    """The value's numbers, in the order of `variables`."""
    if isinstance(space, spaces.Tuple):
        return [n for part, item in zip(space, value, strict=True) for n in flatten(part, item)]
    if isinstance(space, spaces.Dict):
        return [n for key, part in space.items() for n in flatten(part, value[key])]
    return [int(number) for number in np.ravel(value)]


def actions(space: Any) -> list[tuple[int, ...]]:
    """Every action's numbers, the last changing fastest."""
    values = [values for _, values in variables(space, "action")]
    if math.prod(map(len, values)) > _MOST_ACTIONS:
        raise ValueError(f"{space} has more than {_MOST_ACTIONS:,} actions")
    return list(itertools.product(*values))


def unflatten(space: Any, numbers: Any) -> Any:
    """Takes one value of the space from an iterator of numbers."""
    if isinstance(space, spaces.Tuple):
        return tuple(unflatten(part, numbers) for part in space)
    if isinstance(space, spaces.Dict):
        return {key: unflatten(part, numbers) for key, part in space.items()}
    if isinstance(space, spaces.Discrete):
        return next(numbers)
    return np.fromiter(numbers, space.dtype, math.prod(space.shape)).reshape(space.shape)
