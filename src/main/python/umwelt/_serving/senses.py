"""Translates between one agent's Gymnasium spaces and the protocol."""

import math
from collections.abc import Mapping
from typing import Any

from umwelt._serving import spaces
from umwelt._serving.adapter import Message
from umwelt._serving.world import World


class Senses:
    def __init__(self, world: World, observation_space: Any, action_space: Any) -> None:
        self._world = world
        self._observation_space = observation_space
        self._action_space = action_space
        self._variables = spaces.variables(observation_space, "observation")
        self._actions = spaces.actions(action_space)
        # The first observation comes with a reward of 0.
        self._rewards = sorted({0.0, *map(float, world.rewards)}) if len(world.rewards) else []

    def describe(self) -> Message:
        modalities = [
            {"name": name, "outcomes": [str(value) for value in values]}
            for name, values in self._variables
        ]
        if self._rewards:
            labels = [repr(reward).removesuffix(".0") for reward in self._rewards]
            modalities.append({"name": "reward", "outcomes": labels})
        return {
            "modalities": modalities,
            "actions": ["+".join(map(str, action)) for action in self._actions],
            "measures": list(self._world.measures),
        }

    def action(self, number: int) -> Any:
        return spaces.unflatten(self._action_space, iter(self._actions[number]))

    def reply(self, observation: Any, reward: Any, over: Any, info: Mapping[str, Any]) -> Message:
        numbers = spaces.flatten(self._observation_space, observation)
        outcomes = [n - v.start for n, (_, v) in zip(numbers, self._variables, strict=True)]
        if self._rewards:
            outcomes.append(self._reward_outcome(float(reward)))
        reply = {"observation": outcomes, "reward": float(reward), "over": bool(over)}
        if measures := {name: info[name] for name in self._world.measures if name in info}:
            reply["measures"] = {name: _measure(value) for name, value in measures.items()}
        return reply

    def _reward_outcome(self, reward: float) -> int:
        nearest = min(self._rewards, key=lambda listed: abs(listed - reward))
        # The tolerance allows for rewards in single precision.
        if not math.isclose(nearest, reward, rel_tol=1e-6):
            raise ValueError(f"the reward {reward} is not among rewards={self._rewards}")
        return self._rewards.index(nearest)


def _measure(value: Any) -> float | None:
    return None if value is None or math.isnan(value) else float(value)
