"""Gymnasium environments."""

from collections.abc import Callable, Sequence
from typing import Any

import gymnasium
import numpy as np

from umwelt._serving.adapter import Message
from umwelt._serving.senses import Senses
from umwelt._serving.world import World

_MOST_ENTRIES = 4_000_000


class GymAdapter:
    def __init__(self, world: World, env: Any, make: Callable[[], Any]) -> None:
        self._world = world
        self._env = env
        self._make = make
        self._senses = Senses(world, env.observation_space, env.action_space)
        self._tabular = world.model is None and not len(world.rewards) and _is_tabular(env)

    def describe(self) -> Message:
        description = self._senses.describe()
        if self._tabular:
            description["model"] = _tabular_model(self._env.unwrapped, description["actions"])
        return description

    def another(self) -> "GymAdapter":
        return GymAdapter(self._world, self._make(), self._make)

    def reset(self, seed: int) -> Sequence[Message]:
        observation, info = self._env.reset(seed=seed)
        return self._reply(observation, 0, False, info)

    def step(self, actions: Sequence[Any]) -> Sequence[Message]:
        observation, reward, ended, cut, info = self._env.step(self._senses.action(actions[0]))
        return self._reply(observation, reward, ended or cut, info)

    def _reply(self, observation: Any, reward: Any, over: Any, info: Any) -> Sequence[Message]:
        reply = self._senses.reply(observation, reward, over, info)
        if self._tabular:
            reply["state"] = reply["observation"]
        return [reply]


def _is_tabular(env: Any) -> bool:
    """Whether it publishes its transitions, as the toy-text ones do, and no wrapper bends them."""
    while isinstance(env, gymnasium.Wrapper):
        if type(env).__name__ not in ("TimeLimit", "OrderEnforcing", "PassiveEnvChecker"):
            return False
        env = env.env
    return (
        hasattr(env, "P")
        and hasattr(env, "initial_state_distrib")
        and not getattr(env, "fickle_passenger", False)
        and len(env.P) ** 2 * env.action_space.n <= _MOST_ENTRIES
    )


def _tabular_model(env: Any, actions: list[str]) -> Message:
    states = len(env.P)
    transitions = np.zeros((states, states, len(actions)))
    for state, by_action in env.P.items():
        for action, arrivals in by_action.items():
            for probability, arrival, *_ in arrivals:
                transitions[arrival, state, action] += probability
    return {
        "labels": {"factors": ["state"], "modalities": ["observation"], "controls": [actions]},
        "A": [np.eye(states)],
        "B": [transitions],
        "D": [env.initial_state_distrib],
    }
