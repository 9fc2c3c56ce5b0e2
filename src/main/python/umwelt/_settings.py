"""The population settings that match a pymdp agent's."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from umwelt._arrays import AgentView

# JAX's back end clips what it takes the logarithm of.
_LEAST_IN_A_LOG = float(np.finfo(float).eps)
# Umwelt leaves a column as it is if its sum is within half of this of 1.
_ROUNDING = 2e-9


def settings(view: AgentView, model: Mapping[str, Any], differences: list[str]) -> dict[str, Any]:
    """Adds what cannot be matched to `differences`."""
    return {
        "inference": {"type": _inference(view, differences)},
        "planning": _planning(view, model, differences),
        "learning": _learning(view, model, differences),
    }


def _inference(view: AgentView, differences: list[str]) -> str:
    algorithm = view.agent.inference_algo
    if algorithm == "exact":
        return "exact"
    if algorithm not in ("fpi", "VANILLA"):
        differences.append(f"inference_algo {algorithm} becomes mean-field filtering")
    if getattr(view.agent, "categorical_obs", False) or getattr(view.agent, "preprocess_fn", None):
        differences.append("an observation is one outcome for each modality, never a distribution")
    return "mean-field"


def _planning(view: AgentView, model: Mapping[str, Any], differences: list[str]) -> dict[str, Any]:
    agent = view.agent
    policies = np.asarray(agent.policies.policy_arr if view.is_jax else agent.policies, dtype=int)
    horizon = policies.shape[1]
    planning: dict[str, Any] = {
        "horizon": horizon,
        "precision": float(view.array(agent.gamma)),
        "information-gain": "per-modality" if agent.use_states_info_gain else "none",
        "novelty": bool(agent.use_param_info_gain),
        **_selection(view, horizon, differences),
    }
    weights = view.array(agent.E)
    complete = len(np.unique(policies, axis=0)) == math.prod(agent.num_controls) ** horizon
    if not complete or np.ptp(weights) > 0:
        planning["policies"] = [
            {"actions": [_action(step, model) for step in policy], "weight": float(weight)}
            for policy, weight in zip(policies, weights, strict=True)
        ]
        planning["rolling"] = True
    if getattr(agent, "sophisticated", False):
        planning.update(type="sophisticated", horizon=int(agent.si_horizon), precision=1.0)
        planning.pop("rolling", None)
        if planning.pop("policies", None):
            differences.append("sophisticated search takes no list of policies, and no E")
        differences.append("sophisticated search is not pruned, and predicts modalities jointly")
    if not agent.use_utility:
        planning["utility"] = False
    if agent.use_param_info_gain:
        differences.append("novelty is weighed by the joint of outcome and state, not by marginals")
    if agent.I is not None and (agent.use_inductive if view.is_jax else True):
        if planning.get("type") == "sophisticated":
            differences.append("sophisticated search has no inductive cost; H is left out")
        else:
            planning["inductive"] = _inductive(view, model, differences)
    return planning


def _inductive(view: AgentView, model: Mapping[str, Any], differences: list[str]) -> dict[str, Any]:
    """The first row of each I is H, and its number of rows is the depth."""
    agent = view.agent
    reaching = [view.array(table) for table in agent.I]
    goals = {
        _factor(model, f): [_label(model, "states", f, s) for s in np.flatnonzero(table[0])]
        for f, table in enumerate(reaching)
        if table[0].any()
    }
    if not all(np.isin(table[0], (0, 1)).all() for table in reaching):
        differences.append("each state is a goal or is not; the weights in H are left out")
    if not view.is_jax:
        differences.append(
            "paths to a goal follow moves towards it, as in JAX, and the threshold is taken "
            "to be the default of 1/16"
        )
    elif agent.H is None:
        differences.append("I is computed again from its first row and B")
    theirs = (
        np.asarray(agent.inductive_threshold)[view.batch] if view.is_jax else np.float64(1 / 16)
    )
    steered = [f for f, table in enumerate(reaching) if table[0].any()]
    inductive = {
        "goals": goals,
        "depth": len(reaching[0]),
        "threshold": _threshold(theirs, steered, model, differences),
    }
    if view.is_jax:
        inductive["epsilon"] = max(float(view.array(agent.inductive_epsilon)), _LEAST_IN_A_LOG)
    return inductive


def _threshold(
    theirs: Any, factors: list[int], model: Mapping[str, Any], differences: list[str]
) -> float:
    """A threshold that passes the same moves in Umwelt as `theirs` does in pymdp.

    pymdp compares B as it stands, mostly in single precision. Umwelt first scales each column to a
    sum of 1 in doubles, which can carry a probability at the threshold to its other side.
    """
    precision = np.float64 if theirs.dtype == np.float64 else np.float32
    theirs = precision(theirs)
    # All that rounds to their threshold is dropped, also among the means that are learned later.
    ours = float(theirs) + float(np.spacing(theirs)) / 2
    lowest, highest = 0.0, math.inf
    for f in factors:
        table = model["B"][f]
        counts = model["pB"][f] if "pB" in model and model["pB"][f] is not None else table
        scaled = counts / counts.sum(axis=0)
        near = np.isclose(table, ours, rtol=1e-3, atol=0) & np.isclose(scaled, table, rtol=1e-3)
        passed = table.astype(precision) > theirs
        lowest = scaled[near & ~passed].max(initial=lowest)
        highest = scaled[near & passed].min(initial=highest)
    lowest, highest = lowest * (1 + _ROUNDING), highest * (1 - _ROUNDING)
    if lowest > highest:
        differences.append(
            "moves whose probability is within rounding of the inductive threshold may count "
            "otherwise. Move the threshold away from them"
        )
    return float(min(max(ours, lowest), highest, 1))


def _selection(view: AgentView, horizon: int, differences: list[str]) -> dict[str, Any]:
    agent = view.agent
    sampled = agent.action_selection == "stochastic"
    alpha = float(view.array(agent.alpha))
    if agent.sampling_mode == "full":
        if horizon > 1 and not (sampled and alpha == 1):
            differences.append("the next action comes from its marginal, not from a whole policy")
    elif sum(controls > 1 for controls in agent.num_controls) > 1:
        differences.append("all factors' controls are chosen together, not each from its marginal")
    return {"action": "sample", "action-precision": alpha} if sampled else {"action": "best"}


def _action(controls: Any, model: Mapping[str, Any]) -> str:
    """An action's label. Its number could be mistaken for another's label."""
    moved = [f for f, table in enumerate(model["B"]) if table.shape[-1] > 1]
    return "+".join(_label(model, "controls", f, controls[f]) for f in moved) or "0"


def _factor(model: Mapping[str, Any], factor: int) -> str:
    names = model.get("labels", {}).get("factors")
    return str(names[factor]) if names else f"factor{factor}"


def _label(model: Mapping[str, Any], key: str, factor: int, index: Any) -> str:
    """That of one of a factor's states or controls."""
    named = model.get("labels", {}).get(key) or {}
    labels = named.get(_factor(model, factor)) if isinstance(named, Mapping) else named[factor]
    return str(labels[index] if labels else index)


def _learning(view: AgentView, model: Mapping[str, Any], differences: list[str]) -> dict[str, Any]:
    agent = view.agent
    learned = [name for name in ("pA", "pB", "pD") if name in model]
    if view.is_jax:
        if learned and agent.learning_mode != "online":
            differences.append("learning at the episode's end uses smoothed beliefs")
            return {"when": "episode"}
        return {"when": "step"}
    rates = {name[1]: float(getattr(agent, "lr_" + name)) for name in learned}
    if len(set(rates.values())) > 1:
        return {"when": "step", "rates": rates}
    return {"when": "step", "rate": next(iter(rates.values()), 1.0)}
