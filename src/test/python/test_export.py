import json
import warnings

import jax.numpy as jnp
import numpy as np
import pytest
from pymdp.agent import Agent
from pymdp_agents import Jax, Legacy, random_model

import umwelt

pytestmark = pytest.mark.filterwarnings("ignore:not matched")


def learner(back_end):
    model = random_model(1)
    model |= {"pA": [2 * a for a in model["A"]], "pB": [2 * b for b in model["B"]]}
    return back_end(model, **({"learn_A": True, "learn_B": True} if back_end is Jax else {})).agent


@pytest.mark.parametrize("back_end", [Legacy, Jax])
def test_counts_make_the_round_trip(back_end, tmp_path):
    agent = learner(back_end)
    population = umwelt.export_agent(agent, tmp_path / "before.json")
    world = {"type": "model", "file": population["model"]}
    scenario = {
        "episodes": 5,
        "steps": 4,
        "world": world,
        "populations.a": {"size": 2, **population},
    }
    learned = umwelt.run(scenario).learned(agent=1)
    loaded = umwelt.load_counts(agent, learned)

    # Five episodes have 20 observations and 15 transitions.
    for key, added in (("pA", 20), ("pB", 15)):
        for old, new in zip(getattr(agent, key), getattr(loaded, key), strict=True):
            assert float(new.sum() - old.sum()) == pytest.approx(added, abs=1e-4)
    umwelt.export_agent(loaded, tmp_path / "after.json")
    again = json.loads((tmp_path / "after.json").read_text())
    assert again["A_dependencies"] == learned["A_dependencies"]
    for key in ("A", "pA", "B", "pB"):
        for found, wanted in zip(again[key], learned[key], strict=True):
            np.testing.assert_allclose(found, wanted, rtol=1e-6)


def test_counts_of_another_shape_are_refused():
    with pytest.raises(ValueError, match=r"D\[0\] has shape \(1,\)"):
        umwelt.load_counts(learner(Legacy), {"D": [[1], None], "pD": [[1], None]})


def test_jax_takes_the_mean_of_counts_that_it_cannot_hold():
    agent = learner(Jax)
    start = np.eye(agent.num_states[1])[0]
    with pytest.warns(umwelt.UmweltWarning, match="cannot hold these pD"):
        loaded = umwelt.load_counts(agent, {"D": [None, start], "pD": [None, 5 * start]})
    np.testing.assert_array_equal(loaded.D[1], [start])
    np.testing.assert_array_equal(loaded.D[0], agent.D[0])


def test_counts_that_pymdp_does_not_learn_are_left_out(tmp_path):
    agent = learner(Legacy)
    agent.modalities_to_learn = [1]
    umwelt.export_agent(agent, tmp_path / "model.json")
    counts = json.loads((tmp_path / "model.json").read_text())["pA"]
    assert [table is not None for table in counts] == [False, True, False]


def test_one_agent_of_a_batch_is_exported_without_warnings(tmp_path):
    tables = {"A": [jnp.eye(2)], "B": [jnp.ones((2, 2, 2)) / 2]}
    agent = Agent(**tables, batch_size=2, gamma=jnp.array([1.0, 8.0]), E=jnp.array([0.25, 0.75]))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        population = umwelt.export_agent(
            agent, tmp_path / "model.json", batch=1, labels={"controls": [["stay", "go"]]}
        )
    assert population["planning"]["precision"] == 8
    assert population["planning"]["policies"][1] == {"actions": ["go"], "weight": 0.75}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"use_param_info_gain": True}, "novelty"),
        ({"inference_algo": "MMP"}, "MMP"),
        ({"sophisticated": True}, "sophisticated"),
        ({"sampling_mode": "full", "policy_len": 2}, "whole policy"),
    ],
)
def test_what_cannot_be_matched_is_said(settings, words, tmp_path):
    with pytest.warns(umwelt.UmweltWarning, match=words):
        umwelt.export_agent(Legacy(random_model(1), **settings).agent, tmp_path / "model.json")


def test_each_table_keeps_its_learning_rate(tmp_path):
    agent = learner(Legacy)
    agent.lr_pA, agent.lr_pB = 2.0, 0.25
    population = umwelt.export_agent(agent, tmp_path / "model.json")
    assert population["learning"]["rates"] == {"A": 2.0, "B": 0.25}


@pytest.mark.parametrize("back_end", [Legacy, Jax])
def test_learned_habits_become_e(back_end, tmp_path):
    agent = back_end(random_model(1)).agent
    population = umwelt.export_agent(agent, tmp_path / "model.json")
    population["learning"]["E"] = {"strength": 1}
    world = {"type": "model", "file": population["model"]}
    scenario = {
        "episodes": 4,
        "steps": 4,
        "world": world,
        "populations.a": {"size": 1, **population},
    }
    learned = umwelt.run(scenario).learned()

    habits = np.ravel(umwelt.load_counts(agent, learned).E)

    assert sum(learned["pE"]) == 6 + 12
    np.testing.assert_allclose(habits, np.array(learned["pE"]) / 18, rtol=1e-6)
