"""Measures what agents learn, from nothing, in environments of Gymnasium and PettingZoo.

It prints the table in docs/python.md. Arguments pick environments by the start of their names.
"""

import sys
from dataclasses import dataclass, field
from typing import Any

import gymnasium
from pettingzoo.classic.rps.rps import parallel_env

import umwelt


@dataclass
class Study:
    name: str
    world: umwelt.World
    episodes: int
    steps: int
    preferences: dict[int, float]
    planning: dict[str, Any]
    more: dict[str, Any] = field(default_factory=dict)


def studies() -> list[Study]:
    lake = umwelt.World(gymnasium.make("FrozenLake-v1", is_slippery=False), rewards=[1])
    cliff = umwelt.World(gymnasium.make("CliffWalking-v1"), rewards=[-1, -100])
    cards = umwelt.World(gymnasium.make("Blackjack-v1"), rewards=[-1, 1])
    hands = umwelt.World(parallel_env, rewards=[-1, 1])
    # The opponent plays rock three times in five.
    opponent = {"size": 10, "planning": {"horizon": 1, "precision": 0, "habits": {0: 3}}}
    opponents = {
        "world.agents": [{"learners": 1, "first": 1}, {"random": 1, "second": 1}],
        "populations.first": opponent,
        "populations.second": opponent,
    }
    backward = {"type": "backward", "precision": 8}
    one_step = {"horizon": 1, "precision": 4}
    return [
        Study("FrozenLake, precision 8", lake, 200, 20, {1: 4}, backward),
        Study("FrozenLake, precision 2", lake, 200, 20, {1: 4}, {**backward, "precision": 2}),
        Study("FrozenLake, precision 1", lake, 200, 20, {1: 4}, {**backward, "precision": 1}),
        Study("CliffWalking", cliff, 160, 31, {-1: -1, -100: -3}, {**backward, "horizon": 16}),
        Study("Blackjack", cards, 2000, 8, {-1: -16, 1: 16}, one_step),
        Study("Rock paper scissors", hands, 40, 16, {-1: -4, 1: 4}, one_step, opponents),
    ]


def measure(study: Study) -> str:
    learners = {"size": 10, "preferences.reward": study.preferences, "planning": study.planning}
    scenario = {
        "episodes": study.episodes,
        "steps": study.steps,
        "populations.learners": learners,
        "populations.random": {"size": 10, "type": "random"},
        **study.more,
    }
    rows = umwelt.run(scenario, env=study.world).episodes
    own, random = (rows[rows.population == name] for name in ("learners", "random"))
    first = own[own.episode <= study.episodes // 20].reward.mean()
    last = own[own.episode > study.episodes * 3 // 4].reward.mean()
    figures = " | ".join(f"{mean:.2f}" for mean in (first, last, random.reward.mean()))
    return f"| {study.name} | {study.episodes:,} | {figures} |"


if __name__ == "__main__":
    for study in studies():
        if study.name.startswith(tuple(sys.argv[1:]) or ""):
            print(measure(study), flush=True)
