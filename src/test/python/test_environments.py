"""Agents in the real environments of pymdp, Gymnasium and PettingZoo."""

import gymnasium
import numpy as np
import pytest
from pettingzoo.classic.rps.rps import parallel_env
from pymdp.envs import TMaze
from pymdp.legacy.envs import GridWorldEnv, TMazeEnv

import umwelt

T_MAZE = {
    "episodes": 6,
    "steps": 3,
    "world": {"type": "external"},
    "populations.a": {
        "size": 500,
        "preferences.reward": {"reward": 2, "loss": -4},
        "planning.precision": 4,
        "learning.A.cue": {"prior": "flat", "strength": 0.25},
    },
}


def test_the_legacy_t_maze_gives_the_curves_of_ours_with_open_arms():
    def curves(results):
        table = results.curves.set_index(["measure", "episode"])
        return table.loc[["reward", "surprise", "information_gain", "model_error"]]

    def distance(one, other):
        error = np.sqrt(one.sd**2 / one.n + other.sd**2 / other.n)
        return ((one["mean"] - other["mean"]).abs() / (error + 1e-9)).max(skipna=False)

    theirs = curves(umwelt.run(T_MAZE, env=TMazeEnv()))
    maze = {"world.type": "t-maze", "sweep.world.arms": ["open", "absorbing"]}
    ours = curves(umwelt.run(T_MAZE, maze, seed=2))
    assert distance(theirs, ours[ours.condition == 0]) < 3.5
    assert distance(theirs, ours[ours.condition == 1]) > 7


def test_global_draws_give_the_same_bytes_on_any_number_of_threads():
    small = {"populations.a.size": 60, "trace": "all"}
    one, four = (umwelt.run(T_MAZE, small, env=TMazeEnv, threads=n) for n in (1, 4))
    for name in ("episodes.csv", "steps.csv"):
        assert (one.folder / name).read_bytes() == (four.folder / name).read_bytes()
    assert set(one.steps.reward) == {"none", "reward", "loss"}


@pytest.mark.parametrize(
    ("labels", "column", "label"),
    [
        ({"factors": ["where", "what"]}, "reward", "loss"),
        ({"modalities": ["place", "pay", "hint"], "outcomes": {"hint": ["r", "l"]}}, "hint", "l"),
        ({"outcomes": [None, ["-", "yes", "no"], None]}, "reward", "yes"),
    ],
)
def test_partial_labels_are_laid_over_the_environments_own(labels, column, label):
    scenario = {"steps": 3, "trace": "all", "populations.a": {"size": 30, "type": "random"}}
    results = umwelt.run(scenario, env=umwelt.World(TMazeEnv(), labels=labels))
    assert {-1, 1} <= set(results.episodes.reward)
    assert label in set(results.steps[column])
    assert "cue" in set(results.steps.action)


@pytest.mark.filterwarnings("ignore:the measure reward is always 0")
def test_a_legacy_grid_takes_bare_actions():
    agents = {"size": 20, "planning.precision": 16, "preferences.modality0": {3: 4}}
    scenario = {"steps": 4, "trace": "all", "populations.a": agents}
    steps = umwelt.run(scenario, env=GridWorldEnv(shape=[2, 2])).steps
    assert steps[steps.step == 1].modality0.nunique() == 4
    assert set(steps[steps.step == 4].modality0) == {"3"}


def test_agents_follow_the_cue_in_the_jax_t_maze():
    labels = {
        "modalities": ["location", "reward", "cue"],
        "outcomes": {"reward": ["none", "reward", "loss"]},
    }
    agents = {
        "size": 30,
        "preferences.reward": {"reward": 2, "loss": -8},
        "planning.action": "best",
    }
    scenario = {"steps": 5, "trace": "all", "populations.a": agents}
    overrides = {"populations.a.planning.type": "sophisticated"}
    results = umwelt.run(
        scenario, overrides, env=umwelt.World(TMaze(cue_validity=1.0), labels=labels)
    )
    assert (results.episodes.reward >= 1).all()
    assert (results.episodes.impossible == 0).all()
    assert set(results.steps.true_factor1) == {"0", "1"}


def test_agents_cross_the_frozen_lake_and_stop_at_the_goal():
    agents = {
        "size": 40,
        "preferences.observation": {15: 4},
        "planning": {"type": "backward", "precision": 16, "action": "best"},
    }
    scenario = {
        "steps": 60,
        "world.options.id": "FrozenLake-v1",
        "populations": {"a": agents, "b": {"size": 40, "type": "random"}},
        "sweep": {"world.options.is_slippery": [False, True]},
    }
    results = umwelt.run(scenario, env=gymnasium.make)
    episodes = results.episodes.merge(results.conditions)
    means = episodes.groupby(["population", "world.options.is_slippery"]).mean()
    assert means.loc[("a", False), ["reward", "length"]].tolist() == [1, 6]
    assert 0.4 < means.reward["a", True] < 1
    assert means.reward["b"].max() < 0.15


def test_agents_learn_to_beat_a_habit_at_rock_paper_scissors():
    scenario = {
        "episodes": 4,
        "steps": 30,
        "world": {"agents": {"learner": 1, "rock": 1}, "options": {"max_cycles": 20}},
        "populations": {
            "learner": {
                "size": 8,
                "preferences.reward": {-1: -3, 1: 3},
                "planning": {"horizon": 1, "precision": 4},
            },
            "rock": {"size": 8, "planning": {"horizon": 1, "policies": [[0]]}},
        },
    }
    episodes = umwelt.run(scenario, env=umwelt.World(parallel_env, rewards=[-1, 1])).episodes
    assert (episodes.length == 20).all()
    assert (episodes.groupby(["episode", "world"]).reward.sum() == 0).all()
    curve = episodes[episodes.population == "learner"].groupby("episode").reward.mean()
    assert curve[1] < 5 and curve[4] > 15


def test_a_continuous_space_is_refused():
    with pytest.raises(umwelt.UmweltError, match="is not discrete") as refusal:
        umwelt.run({"steps": 2, "populations.a.size": 1}, env=gymnasium.make("CartPole-v1"))
    assert refusal.value.exit_code == 2
