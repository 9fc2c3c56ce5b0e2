"""Environments that are awkward or broken."""

import json
import os
import subprocess
import sys
import time

import gymnasium
import numpy as np
import pytest
from gymnasium import spaces

import umwelt

SCENARIO = {"steps": 3, "trace": "all", "populations.a": {"size": 12, "type": "random"}}


def echo(misbehave=lambda: None):
    """Shows the last action. The class is local, so like a notebook's it cannot be imported."""

    class Echo(gymnasium.Env):
        action_space = spaces.MultiDiscrete([2, 3], start=[0, 5])
        observation_space = spaces.Dict(
            move=spaces.Tuple([spaces.Discrete(2), spaces.Discrete(3, start=5)]),
            lamp=spaces.MultiBinary(1),
        )

        def reset(self, *, seed=None, options=None):
            return {"move": (0, 5), "lamp": np.array([0])}, {}

        def step(self, action):
            assert action in self.action_space
            misbehave()
            return {"move": tuple(action), "lamp": [1]}, 0.5, False, False, {"depth": action[1]}

    return Echo()


def test_nested_spaces_keep_their_values_and_prints_do_no_harm():
    def chatter():
        print("from Python")
        os.write(1, b"from native code\n")

    results = umwelt.run(SCENARIO, env=umwelt.World(echo(chatter), measures=["depth"]))
    first, second, last = (results.steps[results.steps.step == n] for n in (1, 2, 3))
    assert first.action.nunique() > 2
    assert first.action.tolist() == (second.move0 + "+" + second.move1).tolist()
    assert results.episodes.depth.tolist() == last.move1.astype(int).tolist()
    assert (results.episodes.reward == 1).all()
    assert "from Python" in results.log and "from native code" in results.log


@pytest.mark.parametrize(
    ("misbehave", "words"),
    [(lambda: 1 / 0, "ZeroDivisionError.*in <lambda>, line"), (lambda: os._exit(7), "exit code 7")],
)
def test_a_broken_environment_fails_the_run(misbehave, words):
    with pytest.raises(umwelt.UmweltError, match=words) as failure:
        umwelt.run(SCENARIO, env=echo(misbehave))
    assert failure.value.exit_code == 1


def test_a_stalled_environment_fails_the_run():
    with pytest.raises(umwelt.UmweltError, match="no answer in 4 s"):
        umwelt.run(SCENARIO, env=echo(lambda: time.sleep(600)), timeout=4)


def test_a_stuck_server_ends_when_its_input_does():
    request = {"id": 1, "type": "describe", "protocol": 1, "setup": 0, "options": {}}
    command = [sys.executable, "-m", "umwelt", "signal:pause"]
    ended = subprocess.run(command, input=json.dumps(request) + "\n", text=True, timeout=120)
    assert ended.returncode == 1


def test_an_external_run_is_explained_if_its_episodes_repeat():
    results = umwelt.run(SCENARIO, {"populations.a.type": "active-inference"}, env=echo())
    steps = results.explain(episode=1, agent=3)["steps"]
    traced = results.steps.query("agent == 3 and step == 1").filter(like="p_").iloc[0]
    assert steps[0]["action_probabilities"] == traced.tolist()


def test_every_copy_is_closed_however_long_that_takes(tmp_path):
    def make():
        env = echo()
        file = tmp_path / str(len(list(tmp_path.iterdir())))
        file.write_text("open")
        env.close = lambda: (time.sleep(1.2), file.write_text("closed"))
        return env

    umwelt.run(SCENARIO, {"populations.a.size": 1}, env=make)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["closed", "closed"]


def test_a_misspelt_measure_names_the_likely_one():
    with pytest.warns(umwelt.UmweltWarning, match="never held dpeth.*Did you mean depth"):
        umwelt.run(SCENARIO, env=umwelt.World(echo(), measures=["dpeth"]))


@pytest.mark.parametrize("where", ["observation", "info", "method"])
def test_integer_boxes_run_and_action_masks_are_honoured(where):
    class Walk(gymnasium.Env):
        """The mask keeps a walker on a line of three cells."""

        action_space = spaces.Box(-1, 1, (1,), int)
        observation_space = spaces.Dict(
            at=spaces.Box(1, 3, (1,), int), action_mask=spaces.Box(0, 1, (3,), np.int8)
        )

        def reset(self, *, seed=None, options=None):
            self.at = 1
            return self.step(np.array([0]))[::4]

        def step(self, action):
            self.at += action[0]
            assert 1 <= self.at <= 3
            self.mask = {"action_mask": np.array([self.at > 1, 1, self.at < 3], np.int8)}
            seen = {"at": [self.at], **(self.mask if where == "observation" else {})}
            return seen, 0.0, False, False, self.mask if where == "info" else {}

    if where == "method":
        Walk.action_masks = lambda self: self.mask["action_mask"]
    populations = {kind: {"size": 5, "type": kind} for kind in ("random", "active-inference")}
    scenario = {"episodes": 3, "steps": 6, "trace": "all", "populations": populations}
    steps = umwelt.run(scenario, env=Walk).steps
    assert set(steps["at"]) == {"1", "2", "3"}
    assert (steps[steps["at"] == "3"].p_1.dropna() == 0).all()


def test_what_was_learned_in_an_external_world_is_exported():
    results = umwelt.run(SCENARIO, {"populations.a.type": "active-inference"}, env=echo())
    # Each of 12 x 6 columns starts with a count of 1, and an episode has two transitions.
    assert np.sum(results.learned()["pB"][0]) == pytest.approx(12 * 6 + 2)
