"""pymdp's environments, of both back ends."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from umwelt._arrays import as_list
from umwelt._serving import labels as labelling
from umwelt._serving.adapter import Message, close
from umwelt._serving.world import World

_PLACES = ["center", "right", "left", "cue"]
_T_MAZE = {
    "labels": {
        "factors": ["location", "context"],
        "states": [_PLACES, ["right", "left"]],
        "controls": [_PLACES, ["wait"]],
        "modalities": ["location", "reward", "cue"],
        "outcomes": [_PLACES, ["none", "reward", "loss"], ["right", "left"]],
    },
    "D": [[1, 0, 0, 0], [0.5, 0.5]],
}


class Tables:
    """An environment's model. It also tells what actions and outcomes mean."""

    def __init__(self, world: World, own: Callable[[], Message]) -> None:
        if len(world.rewards) or world.measures:
            raise TypeError("a pymdp environment has no rewards or info; leave those out")
        if world.model == "learned":
            raise TypeError("a pymdp environment needs its model; name the tables under learning")
        self.model = dict(world.model if isinstance(world.model, Mapping) else own())
        own_labels = self.model.get("labels", {})
        labels = labelling.merged(own_labels, world.labels or {})
        moves = self.model["B"]
        given = self.model.get("B_dependencies") or [[f] for f in range(len(moves))]
        self._controls = [
            np.shape(table)[-1] if np.ndim(table) == len(factors) + 2 else 1
            for table, factors in zip(moves, given, strict=True)
        ]
        # Other names for the outcomes do not change what the environment pays.
        self._worth = _worth(labels) or _worth(own_labels)

    def describe(self) -> Message:
        unpaid = (
            "the measure reward is always 0, because no outcome of this environment has a worth. "
            "Name a modality reward, with the outcomes reward and loss, in World(env, labels=...)"
        )
        return {"model": self.model, "warnings": [] if self._worth else [unpaid]}

    def controls(self, action: int) -> list[int]:
        return [int(control) for control in np.unravel_index(action, self._controls)]

    def reply(self, outcomes: list[int]) -> Message:
        reward = sum(self._worth.get(pair, 0) for pair in enumerate(outcomes))
        return {"observation": outcomes, "reward": reward}


def _worth(labels: Mapping[str, Any]) -> dict[tuple[int, int], int]:
    """By modality and outcome: in a modality named reward, reward is worth 1 and loss -1."""
    names, outcomes = list(labels.get("modalities", [])), labels.get("outcomes")
    if "reward" not in names or not outcomes:
        return {}
    m = names.index("reward")
    own = outcomes.get("reward") if isinstance(outcomes, Mapping) else outcomes[m]
    worth = {"reward": 1, "loss": -1}
    return {(m, o): worth[label] for o, label in enumerate(own or []) if label in worth}


class LegacyAdapter:
    """These draw from NumPy's global generator, which the server seeds before every call."""

    def __init__(self, tables: Tables, env: Any, make: Callable[[], Any]) -> None:
        self._tables = tables
        self._env = env
        self._make = make

    def describe(self) -> Message:
        model = self._tables.model
        factors = model.get("labels", {}).get("factors")
        factors = factors or [f"factor{f}" for f in range(len(model["B"]))]
        guessed = [] if "D" in model else [f"D[{f}]" for f in factors]
        return {**self._tables.describe(), "approximate": guessed}

    def another(self) -> "LegacyAdapter":
        return LegacyAdapter(self._tables, self._make(), self._make)

    def reset(self, seed: int) -> Sequence[Message]:
        return self._reply(self._env.reset())

    def step(self, actions: Sequence[Any]) -> Sequence[Message]:
        controls = self._tables.controls(actions[0])
        # The grid worlds take a bare number.
        return self._reply(self._env.step(controls if len(controls) > 1 else controls[0]))

    def close(self) -> None:
        close(self._env)

    def warnings(self) -> list[str]:
        return []

    def _reply(self, observation: Any) -> Sequence[Message]:
        return [self._tables.reply([int(outcome) for outcome in np.ravel(observation)])]


def legacy_model(env: Any) -> Message:
    if not hasattr(env, "get_likelihood_dist") or not hasattr(env, "get_transition_dist"):
        raise TypeError(
            f"{type(env).__name__} is not a Gymnasium or PettingZoo environment, nor a pymdp one "
            "that shows its tables. If it is pymdp's, pass World(env, model=...)"
        )
    model = {"A": as_list(env.get_likelihood_dist()), "B": as_list(env.get_transition_dist())}
    is_t_maze = any(kind.__name__ == "TMazeEnv" for kind in type(env).__mro__)
    return {**model, **_T_MAZE} if is_t_maze else model


class JaxAdapter:
    """These hold no state, so all worlds share one, and it is compiled once."""

    def __init__(self, tables: Tables, env: Any, shows_state: bool) -> None:
        self._tables = tables
        self._env = env
        self._shows_state = shows_state
        self._state: Any = None
        self._seed = self._step = 0

    def describe(self) -> Message:
        return self._tables.describe()

    def another(self) -> "JaxAdapter":
        return JaxAdapter(self._tables, self._env, self._shows_state)

    def reset(self, seed: int) -> Sequence[Message]:
        self._seed, self._step = seed, 0
        return self._reply(*self._env.reset(self._key()))

    def step(self, actions: Sequence[Any]) -> Sequence[Message]:
        self._step += 1
        controls = np.array(self._tables.controls(actions[0]), dtype=np.int32)
        return self._reply(*self._env.step(self._key(), self._state, controls))

    def close(self) -> None:
        """The environment holds nothing to close."""

    def warnings(self) -> list[str]:
        return []

    def _key(self) -> Any:
        return np.array([self._seed, self._step], dtype=np.uint32)

    def _reply(self, observation: Any, state: Any) -> Sequence[Message]:
        self._state = state
        one_hot = getattr(self._env, "categorical_obs", False)
        arrays = [np.asarray(outcome) for outcome in observation]
        reply = self._tables.reply([int(a.argmax() if one_hot else a.item()) for a in arrays])
        if self._shows_state:
            reply["state"] = [int(np.asarray(factor).item()) for factor in state]
        return [reply]


def jax_model(env: Any) -> Message:
    keys = ("A", "B", "D", "A_dependencies", "B_dependencies")
    if any(getattr(env, key, None) is None for key in keys):
        raise TypeError(f"{type(env).__name__} holds no A, B and D. Pass World(env, model=...)")
    return {key: list(getattr(env, key)) for key in keys}
