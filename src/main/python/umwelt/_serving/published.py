"""The model of a Gymnasium environment that publishes its transitions as `P`."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import gymnasium
import numpy as np

from umwelt._serving.adapter import Message
from umwelt._serving.senses import Senses

_MOST_DENSE_ENTRIES = 4_000_000
_ADDED_BY_MAKE = {
    "TimeLimit",
    "OrderEnforcing",
    "PassiveEnvChecker",
    "RenderCollection",
    "HumanRendering",
}


class _State(NamedTuple):
    """A state of `P`, the outcome of the reward that came with it, and whether it is final."""

    place: int
    reward: int | None
    ended: bool


def publishes(env: Any) -> bool:
    return hasattr(getattr(env, "unwrapped", env), "P")


def doubt(env: Any) -> str | None:
    """Why `P` may not be the truth about this environment, if there is a reason."""
    while isinstance(env, gymnasium.Wrapper):
        if type(env).__name__ not in _ADDED_BY_MAKE:
            return f"the wrapper {type(env).__name__} may change what happens"
        env = env.env
    if getattr(env, "fickle_passenger", False):
        return "a fickle passenger does not follow it"
    if not hasattr(env, "initial_state_distrib"):
        return "it does not say where episodes start, in initial_state_distrib"
    return None


class PublishedModel:
    """A terminated state holds the agent, and pays nothing more.

    With rewards, a state of `P` is split by the reward of arriving there. A state is also split if
    some arrivals end the episode and others do not.
    """

    def __init__(self, env: Any, senses: Senses) -> None:
        if not publishes(env):
            raise TypeError('model="published" needs an environment with transitions in P')
        inner = getattr(env, "unwrapped", env)
        self._table = inner.P
        self._senses = senses
        places = len(self._table)
        if env.observation_space != gymnasium.spaces.Discrete(places):
            raise TypeError(
                f'model="published" needs the {places} states of P as observations, '
                f"not {env.observation_space}"
            )
        self._unpaid = senses.reward_outcome(0)
        self._knows_start = hasattr(inner, "initial_state_distrib")
        start = inner.initial_state_distrib if self._knows_start else self._guessed_start()
        self._start = {_State(s, self._unpaid, False): float(p) for s, p in enumerate(start) if p}
        self._numbers = {state: i for i, state in enumerate(self._states())}

    def state(self, reply: Message, terminated: bool) -> int | None:
        """None for a state that `P` does not lead to."""
        place, *reward = reply["observation"]
        return self._numbers.get(_State(place, reward[0] if reward else None, terminated))

    def describe(self, vocabulary: Message) -> Message:
        """`vocabulary` gives the modalities and actions."""
        count, actions = len(self._numbers), vocabulary["actions"]
        modalities = vocabulary["modalities"]
        labels = {
            "factors": ["state"],
            "modalities": [modality["name"] for modality in modalities],
            "controls": [actions],
        }
        start = [self._start.get(state, 0.0) for state in self._numbers]
        moves = [
            (number, action, self._number(arrival), probability)
            for state, number in self._numbers.items()
            for action in range(len(actions))
            for probability, arrival in self._moves(state, action)
        ]
        description: Message = {} if self._knows_start else {"approximate": ["D[state]"]}
        plain = self._unpaid is None and count == len(self._table)
        if plain and count**2 * len(actions) <= _MOST_DENSE_ENTRIES:
            transitions = np.zeros((count, count, len(actions)))
            for number, action, arrival, probability in moves:
                transitions[arrival, number, action] += probability
            model = {"labels": labels, "A": [np.eye(count)], "B": [transitions], "D": [start]}
            return {**description, "model": model}
        labels["outcomes"] = [modality["outcomes"] for modality in modalities]
        labels["states"] = [[self._label(state, modalities) for state in self._numbers]]
        shows = [[s.place] if s.reward is None else [s.place, s.reward] for s in self._numbers]
        mdp = {"labels": labels, "shows": shows, "start": start, "moves": moves}
        if self._unpaid is not None:
            mdp["rewards"] = self._senses.rewards
        return {**description, "mdp": mdp}

    def _states(self) -> list[_State]:
        reached, waiting = set(self._start), list(self._start)
        while waiting:
            state = waiting.pop()
            for action in range(self._senses.action_count):
                new = {arrival for _, arrival in self._moves(state, action)} - reached
                reached |= new
                waiting += new
        if self._unpaid is not None:
            return sorted(reached)
        # The states of P keep their numbers, also those that cannot be reached.
        live = {state.place for state in reached if not state.ended}
        ends = {state.place for state in reached if state.ended}
        own = [_State(s, None, s in ends and s not in live) for s in range(len(self._table))]
        return own + [_State(s, None, True) for s in sorted(live & ends)]

    def _number(self, arrival: _State) -> int:
        """Only a state that cannot be reached leads to one that has no number of its own."""
        return self._numbers.get(arrival, arrival.place)

    def _moves(self, state: _State, action: int) -> Iterator[tuple[float, _State]]:
        if state.ended:
            yield 1.0, state._replace(reward=self._unpaid)
            return
        for probability, place, reward, ended in self._table[state.place][
            self._senses.action(action)
        ]:
            if probability > 0:
                yield (
                    probability,
                    _State(int(place), self._senses.reward_outcome(reward), bool(ended)),
                )

    def _guessed_start(self) -> list[float]:
        """Any state that no move ends the episode in."""
        places = range(len(self._table))
        final = {
            arrival.place
            for place in places
            for action in range(self._senses.action_count)
            for _, arrival in self._moves(_State(place, None, False), action)
            if arrival.ended
        }
        starts = set(places) - final or set(places)
        return [(place in starts) / len(starts) for place in places]

    def _label(self, state: _State, modalities: list[Message]) -> str:
        paid = "" if state.reward is None else " for " + modalities[-1]["outcomes"][state.reward]
        return f"{state.place}{paid}{' ended' if state.ended else ''}"
