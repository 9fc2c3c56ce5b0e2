"""Translates between one agent's Gymnasium spaces and the protocol."""

import difflib
import math
from collections.abc import Mapping
from typing import Any

from umwelt._serving import spaces
from umwelt._serving.adapter import Message
from umwelt._serving.world import World


class Senses:
    def __init__(self, world: World, observation_space: Any, action_space: Any) -> None:
        self._world = world
        self._observation_space = spaces.without_mask(observation_space)
        self._action_space = action_space
        self._variables = spaces.variables(self._observation_space, "observation")
        self._actions = spaces.actions(action_space)
        self.action_count = len(self._actions)
        # The first observation comes with a reward of 0.
        self.rewards = sorted({0.0, *map(float, world.rewards)}) if len(world.rewards) else []
        self._info_keys: set[Any] = set()
        self._stepped = False

    def describe(self) -> Message:
        modalities = [
            {"name": name, "outcomes": [str(value) for value in values]}
            for name, values in self._variables
        ]
        if self.rewards:
            labels = [repr(reward).removesuffix(".0") for reward in self.rewards]
            modalities.append({"name": "reward", "outcomes": labels})
        return {
            "modalities": modalities,
            "actions": ["+".join(map(str, action)) for action in self._actions],
            "measures": list(self._world.measures),
        }

    def action(self, number: int) -> Any:
        return spaces.unflatten(self._action_space, iter(self._actions[number]))

    def reply(
        self,
        observation: Any,
        reward: Any,
        terminated: Any,
        truncated: Any,
        info: Mapping[str, Any],
    ) -> Message:
        numbers = spaces.flatten(self._observation_space, observation)
        outcomes = [n - v.start for n, (_, v) in zip(numbers, self._variables, strict=True)]
        if (paid := self.reward_outcome(reward)) is not None:
            outcomes.append(paid)
        over = bool(terminated or truncated)
        reply = {"observation": outcomes, "reward": float(reward), "over": over}
        if truncated and not terminated:
            reply["truncated"] = True
        holder = observation if isinstance(observation, Mapping) else {}
        mask = holder.get(spaces.MASK, info.get(spaces.MASK))
        # PettingZoo gives an empty mask to an agent whose action it is going to ignore.
        if mask is not None:
            reply["allowed"] = spaces.allowed(self._action_space, mask)
        self._stepped = True
        self._info_keys.update(info if self._world.measures else ())
        if measures := {name: info[name] for name in self._world.measures if name in info}:
            reply["measures"] = {name: _measure(value) for name, value in measures.items()}
        return reply

    def reward_outcome(self, reward: Any) -> int | None:
        """None if rewards are not observed."""
        if not self.rewards:
            return None
        nearest = min(self.rewards, key=lambda listed: abs(listed - float(reward)))
        # The tolerance allows for rewards in single precision.
        if not math.isclose(nearest, reward, rel_tol=1e-6):
            raise ValueError(f"the reward {float(reward)} is not among rewards={self.rewards}")
        return self.rewards.index(nearest)

    def warnings(self) -> list[str]:
        """One for each measure that no `info` ever held."""
        held = sorted(map(str, self._info_keys))
        warnings = []
        for name in self._world.measures:
            if self._stepped and name not in self._info_keys:
                close = difflib.get_close_matches(name, held, n=1)
                advice = f"Did you mean {close[0]}?" if close else f"It held {held or 'nothing'}."
                warnings.append(
                    f"measures: info never held {name}, so that column is empty. {advice}"
                )
        return warnings


def _measure(value: Any) -> float | None:
    return None if value is None or math.isnan(value) else float(value)
