"""Episodes that terminate or are truncated, and the models that Gymnasium publishes."""

import warnings

import gymnasium
import numpy as np
import pytest

import umwelt

BEST = {"type": "backward", "action": "best", "precision": 16}


def lake(**options):
    return gymnasium.make("FrozenLake-v1", is_slippery=False, **options)


def late_means(results, after):
    return results.episodes.query(f"episode > {after}").groupby("population").reward.mean()


def table_env(table, start=0):
    """Follows a deterministic P of (next state, reward, terminated)."""

    class Table(gymnasium.Env):
        observation_space = gymnasium.spaces.Discrete(len(table))
        action_space = gymnasium.spaces.Discrete(2)
        initial_state_distrib = np.eye(len(table))[start]

        def __init__(self):
            self.P = [[[(1.0, *move)] for move in moves] for moves in table]

        def reset(self, *, seed=None, options=None):
            self.state = start
            return start, {}

        def step(self, action):
            self.state, reward, terminated = table[self.state][action]
            return self.state, reward, terminated, False, {}

    return Table()


def test_agents_learn_the_lake_from_nothing():
    planning = {"type": "backward", "precision": 8}
    agents = {"size": 6, "preferences.reward": {1: 4}, "planning": planning}
    scenario = {"episodes": 200, "steps": 20, "populations.a": agents}
    assert late_means(umwelt.run(scenario, env=umwelt.World(lake(), rewards=[1])), 150).a > 0.9


@pytest.mark.parametrize("model", ["learned", "published"])
def test_an_ending_pays_once_even_where_it_looks_like_any_other_step(model):
    # Stopping pays 2 and shows the same state. Two steps on pay 3.
    env = table_env([[(0, 2, True), (1, 0, False)], [(0, 0, True), (0, 3, True)]])
    agents = {"size": 4, "preferences.reward": {2: 8, 3: 12}, "planning": BEST}
    scenario = {"episodes": 60, "steps": 6, "populations.a": agents}
    results = umwelt.run(scenario, env=umwelt.World(env, rewards=[2, 3], model=model))
    assert late_means(results, 40).a > 2.9


def test_the_published_model_does_not_plan_through_an_ending():
    ways = [(1, 2), (4, 4), (3, 3), (4, 4), (4, 4)]
    env = table_env([[(to, float(to == 4), to in (1, 4)) for to in way] for way in ways])
    agents = {"size": 5, "preferences.observation": {4: 4}, "planning.action": "best"}
    episodes = umwelt.run({"steps": 5, "populations.a": agents}, env=env).episodes
    assert episodes[["reward", "length"]].mean().tolist() == [1, 3]


@pytest.mark.parametrize("limit", [None, 1])
def test_q_learning_expects_more_after_a_truncation(limit):
    # Ending pays 2. Going on pays 1, again and again, though the run never lets it.
    env = table_env([[(0, 2, True), (0, 1, False)]])
    env = gymnasium.wrappers.TimeLimit(env, limit) if limit else env
    agents = {"size": 5, "type": "q-learning", "q-learning": {"rate": 0.5, "epsilon": 0.2}}
    scenario = {"episodes": 150, "steps": 5 if limit else 2, "populations.a": agents}
    assert late_means(umwelt.run(scenario, env=env), 100).a < 1.25


def test_with_rewards_the_published_model_comes_near_the_optimum():
    env = gymnasium.make("CliffWalkingSlippery-v1")
    agents = {"size": 80, "preferences.reward": {-1: -1, -100: -100}, "planning": BEST}
    world = umwelt.World(env, rewards=[-1, -100], model="published")
    episodes = umwelt.run({"steps": 200, "populations.a": agents}, env=world).episodes
    assert abs(episodes.reward.mean() + 64.7) < 3 * episodes.reward.sem()
    assert (episodes.impossible == 0).all()


def test_only_a_wrapper_that_make_does_not_add_costs_the_published_model():
    agents = {"size": 5, "preferences.observation": {15: 4}, "planning": BEST}
    scenario = {"steps": 10, "populations.a": agents}
    wrapped = gymnasium.wrappers.RecordEpisodeStatistics(lake())
    with warnings.catch_warnings():
        warnings.simplefilter("error", umwelt.UmweltWarning)
        for env in (lake(render_mode="ansi_list"), umwelt.World(wrapped, model="published")):
            assert umwelt.run(scenario, env=env).episodes.reward.mean() == 1
    with pytest.warns(umwelt.UmweltWarning, match='RecordEpisodeStatistics.*model="published"'):
        umwelt.run({**scenario, "episodes": 2}, env=wrapped)


@pytest.mark.parametrize("overrides", [None, {"world.options.map_name": None}])
def test_none_reaches_the_environment(overrides):
    options = {"id": "FrozenLake-v1", "map_name": "4x4" if overrides else None}
    agents = {"size": 1, "learning.D.state": {"prior": "flat"}}
    scenario = {"episodes": 2, "steps": 2, "world.options": options, "populations.a": agents}
    assert len(umwelt.run(scenario, overrides, env=gymnasium.make).learned()["D"][0]) == 64


@pytest.mark.filterwarnings("ignore:.*calls impossible")
def test_a_mask_outlasts_the_steps_at_which_none_is_given():
    class Ledge(gymnasium.Env):
        """Action 1 is forbidden in state 1. The third observation, also there, has no mask."""

        observation_space = gymnasium.spaces.Discrete(3)
        action_space = gymnasium.spaces.Discrete(2)

        def __init__(self, third):
            self.third = third

        def reset(self, *, seed=None, options=None):
            self.moves = 0
            return 0, {}

        def step(self, action):
            self.moves += 1
            ending = self.third if self.moves == 2 else None
            return 1, 0.0, ending == "terminated", ending == "truncated", {}

        def action_masks(self):
            return [[1, 1], [1, 0], [0, 0], [0, 0]][self.moves]

    # The agents think that action 1 leads on to state 2, which they prefer.
    moves = np.stack([np.eye(3)[:, [1, 1, 2]], np.eye(3)[:, [1, 2, 2]]], axis=-1)
    model = {"A": [np.eye(3)], "B": [moves], "pB": [1e6 * moves], "C": [[0, 0, 10]]}
    scenario = {
        "episodes": 2,
        "steps": 4,
        "trace": 1,
        "populations.a": {"size": 1, "planning.horizon": 2},
        "sweep.world.options.third": ["terminated", "truncated", "ignored"],
    }
    world = umwelt.World(Ledge, model={**model, "D": [np.eye(3)[0]]})
    scores = umwelt.run(scenario, env=world).steps.query("step == 1").G_0
    np.testing.assert_allclose(scores, [10, 20] * 3, atol=0.01)
