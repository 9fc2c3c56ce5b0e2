"""An environment, with what Umwelt cannot find out by itself."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class World:
    """Wraps an environment, or a function that makes one from `world.options`.

    `model` is the true model, as in model.json; or "published" for a Gymnasium environment's `P`;
    or "learned" for the default model. `labels` are laid over the model's own. For Gymnasium and
    PettingZoo, `rewards` lists every possible reward, which agents then observe, and `measures`
    names entries of `info` to record.
    """

    env: Any
    _: KW_ONLY
    model: Mapping[str, Any] | Literal["published", "learned"] | None = None
    labels: Mapping[str, Any] | None = None
    rewards: Sequence[float] = ()
    measures: Sequence[str] = ()

    def __post_init__(self) -> None:
        if isinstance(self.model, str) and self.model not in ("published", "learned"):
            raise ValueError(f'model is a dict, "published" or "learned", not {self.model!r}')
        if isinstance(self.measures, str):
            raise TypeError(f"measures is a list of names: [{self.measures!r}]")


def make_env(world: World, options: Mapping[str, Any]) -> Any:
    """An environment that shares no state with any other."""
    if isinstance(world.env, type) or not hasattr(world.env, "step"):
        if not callable(world.env):
            raise TypeError(f"a {type(world.env).__name__} is not an environment")
        return world.env(**options)
    if options:
        raise TypeError("world.options needs a function that makes the environment")
    return copy.deepcopy(world.env)
