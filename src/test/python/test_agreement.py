"""Beliefs and policy probabilities, against pymdp's own."""

import warnings

import numpy as np
import pytest
from pymdp.legacy.agent import Agent
from pymdp_agents import Jax, Legacy, random_model

import umwelt

pytestmark = pytest.mark.filterwarnings("ignore:not matched")

# JAX computes in single precision, and the NumPy back end adds exp(-16) inside a logarithm.
TOLERANCE = 2e-5
STEPS = 3


def random_history(model, seed):
    rng = np.random.default_rng(seed)
    return {
        "observations": [[int(rng.integers(len(a))) for a in model["A"]] for _ in range(STEPS)],
        "actions": [[int(rng.integers(b.shape[-1])) for b in model["B"]] for _ in range(STEPS)],
    }


def explain(population, history):
    scenario = {
        "steps": STEPS + 2,
        "world": {"type": "model", "file": population["model"]},
        "populations": {"a": {"size": 1, **population}},
    }
    return umwelt.explain(scenario, history)


def compare(back_end, model, population, history, settings):
    """Compares until pymdp's iteration first fails to converge; returns how many steps that is."""
    theirs, longer = back_end(model, **settings), back_end(model, 201, **settings)
    controls = [b.shape[-1] for b in model["B"]]
    for t, ours in enumerate(explain(population, history)["steps"]):
        beliefs = np.concatenate(theirs.observe(history["observations"][t]))
        if (
            np.abs(beliefs - np.concatenate(longer.observe(history["observations"][t]))).max()
            > 1e-6
        ):
            return t
        np.testing.assert_allclose(np.concatenate(ours["belief"]), beliefs, atol=TOLERANCE, rtol=0)
        policies, probabilities = theirs.policies()
        numbers = np.ravel_multi_index(np.moveaxis(policies, -1, 0), controls)
        assert [policy["actions"] for policy in ours["policies"]] == numbers.tolist()
        found = [policy["probability"] for policy in ours["policies"]]
        np.testing.assert_allclose(found, probabilities, atol=TOLERANCE, rtol=0)
        theirs.act(history["actions"][t])
        longer.act(history["actions"][t])
    return STEPS


@pytest.mark.parametrize(
    ("back_end", "seed"), [*((Legacy, s) for s in range(5)), *((Jax, s) for s in range(5, 7))]
)
def test_the_preset_gives_pymdps_numbers(back_end, seed, tmp_path):
    model, settings = random_model(seed), {"gamma": 1.0}
    exported = umwelt.export_agent(back_end(model, **settings).agent, tmp_path / "model.json")
    preset = {"include": "pymdp", "model": exported["model"]}
    assert compare(back_end, model, preset, random_history(model, seed), settings) > 0


@pytest.mark.parametrize(
    ("back_end", "settings"),
    [
        (Legacy, {"policy_len": 2}),
        (Legacy, {"gamma": 3.0, "use_utility": False, "E": np.arange(1, 7) / 21}),
        (Legacy, {"policies": [np.array([[2, 1], [0, 0]]), np.array([[1, 0], [1, 1]])]}),
        (Jax, {"policy_len": 2, "gamma": 4.0}),
    ],
)
def test_exported_settings_give_pymdps_numbers(back_end, settings, tmp_path):
    model = random_model(1)
    population = umwelt.export_agent(back_end(model, **settings).agent, tmp_path / "model.json")
    assert compare(back_end, model, population, random_history(model, 1), settings) == STEPS


@pytest.mark.parametrize("steps", [2, 3, 4])
def test_exported_policies_mean_the_same_in_an_episode_of_any_length(steps, tmp_path):
    habits = np.array([0.01, 0.97, 0.01, 0.01])
    choice = {"action_selection": "stochastic", "alpha": 1.0}
    agent = Agent(A=np.eye(2), B=np.ones((2, 2, 2)) / 2, policy_len=2, E=habits, **choice)
    population = umwelt.export_agent(agent, tmp_path / "model.json")
    world = {"type": "model", "file": population["model"]}
    scenario = {"steps": steps, "world": world, "populations.a": {"size": 1, **population}}
    history = {"observations": [[0]] * (steps - 1), "actions": [0] * (steps - 2)}
    found = [step["action_probabilities"] for step in umwelt.explain(scenario, history)["steps"]]
    np.testing.assert_allclose(found, [[0.98, 0.02]] * (steps - 1))


def test_preferences_by_step_agree_at_the_first_decision(tmp_path):
    model = random_model(1)
    model["C"][0] = np.random.default_rng(0).normal(size=(len(model["A"][0]), 2))
    theirs = Legacy(model, policy_len=2, gamma=1.0)
    with pytest.warns(umwelt.UmweltWarning, match="only the first decision"):
        population = umwelt.export_agent(theirs.agent, tmp_path / "model.json")
    history = random_history(model, 1)
    theirs.observe(history["observations"][0])
    found = [p["probability"] for p in explain(population, history)["steps"][0]["policies"]]
    np.testing.assert_allclose(found, theirs.policies()[1], atol=TOLERANCE, rtol=0)


def test_learning_gives_pymdps_counts(tmp_path):
    model = random_model(1)
    model |= {"pA": [3 * a for a in model["A"]], "pB": [3 * b for b in model["B"]]}
    theirs = Legacy(model, lr_pA=0.5, lr_pB=0.5)
    history = random_history(model, 1)
    ours = explain(umwelt.export_agent(theirs.agent, tmp_path / "model.json"), history)["counts"]
    for observation, action in zip(history["observations"], history["actions"], strict=True):
        theirs.observe(observation, learn=True)
        theirs.act(action)
    for found, wanted in zip(
        ours["A"] + ours["B"], [*theirs.agent.pA, *theirs.agent.pB], strict=True
    ):
        np.testing.assert_allclose(found, wanted, atol=1e-7, rtol=0)


@pytest.mark.parametrize("back_end", [Legacy, Jax])
def test_planning_without_information_gain_gives_pymdps_numbers(back_end, tmp_path):
    model, settings = random_model(5), {"gamma": 2.0, "use_states_info_gain": False}
    population = umwelt.export_agent(back_end(model, **settings).agent, tmp_path / "model.json")
    assert compare(back_end, model, population, random_history(model, 5), settings) > 0


def test_inductive_planning_gives_pymdps_numbers(tmp_path):
    """The first factor is a ring that turns only one way, so the direction of paths matters."""
    model = random_model(6)
    states = [len(start) for start in model["D"]]
    turned = np.roll(np.eye(states[0]), 1, axis=0)
    still = np.eye(states[0])
    model["B"][0] = np.stack([still, 0.7 * turned + 0.3 * still, 0.05 * turned + 0.95 * still], -1)
    model["B"][1], model["B_dependencies"][1] = model["B"][1][:, 0], [1]
    plain = dict(model)
    model["H"] = [np.eye(size)[0] * (f == 0) for f, size in enumerate(states)]
    settings = {"policy_len": 2, "inductive_depth": 4, "inductive_epsilon": 0.05}
    settings["use_inductive"] = True
    population = umwelt.export_agent(Jax(model, **settings).agent, tmp_path / "model.json")
    history = random_history(plain, 6)

    assert compare(Jax, model, population, history, settings) > 0
    costs = {policy["inductive"] for policy in explain(population, history)["steps"][0]["policies"]}
    assert len(costs) > 1


def corridor(slide, threshold, **settings):
    """Going on slides two cells with a probability that lies at the threshold."""
    cells, slide = np.eye(5, dtype=np.float32), np.float32(slide)
    on = (1 - slide) * cells[:, [1, 2, 3, 4, 4]] + slide * cells[:, [2, 3, 4, 4, 4]]
    moves = np.stack([cells, on], axis=-1)
    model = {"A": [cells], "B": [moves], "D": [cells[0]], "H": [cells[4]]}
    inductive = {"use_inductive": True, "inductive_depth": 6, "inductive_threshold": threshold}
    return model, inductive | settings


@pytest.mark.filterwarnings("ignore:.*no outcome has a worth")
def test_a_move_at_the_inductive_threshold_counts_as_in_pymdp(tmp_path):
    above = np.nextafter(np.float32(0.3), np.float32(1))
    cases = [corridor(p, p) for p in (0.1, 0.7)]
    cases += [corridor(above, 0.3), corridor(0, 1), corridor(0.1, 0, inductive_epsilon=0.0)]
    model, settings = corridor(0.1, 0.1, learn_B=True)
    cases.append(({**model, "pB": [10 * model["B"][0]]}, settings))
    populations, wanted = {}, []
    for i, (model, settings) in enumerate(cases):
        theirs = Jax(model, 2, **settings)
        with warnings.catch_warnings():
            warnings.simplefilter("error", umwelt.UmweltWarning)
            populations[f"p{i}"] = {
                "size": 1,
                **umwelt.export_agent(theirs.agent, tmp_path / f"{i}.json"),
            }
        populations[f"p{i}"]["planning"]["action"] = "sample"
        theirs.observe([0])
        wanted.append(theirs.policies()[1])
    world = {"type": "model", "file": populations["p0"]["model"]}
    steps = umwelt.run({"steps": 2, "trace": 1, "world": world, "populations": populations}).steps
    found = steps.query("step == 1")[["p_0", "p_1"]]
    np.testing.assert_allclose(found, wanted, atol=TOLERANCE, rtol=0)


def test_moves_that_no_threshold_parts_as_pymdp_does_are_warned_of(tmp_path):
    model, settings = corridor(0.1, 0.1)
    # The first slide passes in pymdp, but scaled by its column's sum it is below the others.
    model["B"][0][1:3, 0, 1] = 0.900001, np.nextafter(np.float32(0.1), np.float32(1))
    with pytest.warns(umwelt.UmweltWarning, match="inductive threshold"):
        umwelt.export_agent(Jax(model, **settings).agent, tmp_path / "model.json")
