"""Gymnasium environments."""

from collections.abc import Callable, Sequence
from copy import copy
from typing import Any

from umwelt._serving import published
from umwelt._serving.adapter import Message, close
from umwelt._serving.senses import Senses
from umwelt._serving.world import World


class GymAdapter:
    def __init__(self, world: World, env: Any, make: Callable[[], Any]) -> None:
        self._env = env
        self._make = make
        self._senses = Senses(world, env.observation_space, env.action_space)
        self._warnings: list[str] = []
        wanted = world.model == "published"
        if world.model is None and not len(world.rewards) and published.publishes(env):
            doubt = published.doubt(env)
            wanted = doubt is None
            if doubt:
                self._warnings.append(
                    f"the environment publishes its transitions in P, but {doubt}. So the agents "
                    "must learn the transitions. To give them P, pass "
                    'World(env, model="published"); to go on without this warning, '
                    'World(env, model="learned")'
                )
        self._model = published.PublishedModel(env, self._senses) if wanted else None

    def describe(self) -> Message:
        description = self._senses.describe()
        if self._model:
            description |= self._model.describe(description)
        return {**description, "warnings": self._warnings} if self._warnings else description

    def another(self) -> "GymAdapter":
        other = copy(self)
        other._env = self._make()
        return other

    def reset(self, seed: int) -> Sequence[Message]:
        observation, info = self._env.reset(seed=seed)
        return self._reply(observation, 0, False, False, info)

    def step(self, actions: Sequence[Any]) -> Sequence[Message]:
        return self._reply(*self._env.step(self._senses.action(actions[0])))

    def close(self) -> None:
        close(self._env)

    def warnings(self) -> list[str]:
        return self._senses.warnings()

    def _reply(
        self, observation: Any, reward: Any, terminated: Any, truncated: Any, info: Any
    ) -> Sequence[Message]:
        # Stable-Baselines3 asks the environment for its mask, in place of reading info.
        if not (terminated or truncated) and (ask := self._mask_method()):
            info = {"action_mask": ask(), **info}
        reply = self._senses.reply(observation, reward, terminated, truncated, info)
        state = self._model.state(reply, bool(terminated)) if self._model else None
        return [reply if state is None else {**reply, "state": [state]}]

    def _mask_method(self) -> Callable[[], Any] | None:
        env = self._env
        while env is not None and not callable(getattr(env, "action_masks", None)):
            env = vars(env).get("env")
        return None if env is None else env.action_masks
