"""PettingZoo's parallel environments. Seats follow `possible_agents`."""

from collections.abc import Callable, Sequence
from copy import copy
from typing import Any

from umwelt._serving.adapter import Message, close
from umwelt._serving.senses import Senses
from umwelt._serving.world import World


class ZooAdapter:
    def __init__(self, world: World, env: Any, make: Callable[[], Any]) -> None:
        if hasattr(env, "agent_iter"):
            raise TypeError("agents act together here; use the environment's parallel form")
        if world.model == "published":
            raise TypeError("a PettingZoo environment publishes no model; leave model= out")
        self._env = env
        self._make = make
        self._names = list(env.possible_agents)
        self._senses = [
            Senses(world, env.observation_space(name), env.action_space(name))
            for name in self._names
        ]

    def describe(self) -> Message:
        first, *others = (senses.describe() for senses in self._senses)
        if any(other != first for other in others):
            raise TypeError("all agents must have the same observation and action spaces")
        return {**first, "agents": len(self._names)}

    def another(self) -> "ZooAdapter":
        other = copy(self)
        other._env = self._make()
        return other

    def reset(self, seed: int) -> Sequence[Message | None]:
        observations, infos = self._env.reset(seed=seed)
        if absent := [name for name in self._names if name not in observations]:
            raise ValueError(f"all agents must be there from the start, but {absent} are not")
        return self._replies(self._names, observations, {}, {}, {}, infos)

    def step(self, actions: Sequence[Any]) -> Sequence[Message | None]:
        moves = {
            name: senses.action(action)
            for name, senses, action in zip(self._names, self._senses, actions, strict=True)
            if action is not None
        }
        return self._replies(list(moves), *self._env.step(moves))

    def close(self) -> None:
        close(self._env)

    def warnings(self) -> list[str]:
        """A measure that only some seats report is no mistake."""
        first, *others = (senses.warnings() for senses in self._senses)
        return first if all(others) else []

    def _replies(
        self, present: list[Any], observations: Any, rewards: Any, ended: Any, cut: Any, infos: Any
    ) -> Sequence[Message | None]:
        return [
            senses.reply(
                observations[name],
                rewards.get(name, 0),
                ended.get(name),
                cut.get(name),
                infos.get(name, {}),
            )
            if name in present
            else None
            for name, senses in zip(self._names, self._senses, strict=True)
        ]
