"""The population settings that match a pymdp agent's."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from umwelt._arrays import AgentView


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
        "information-gain": "per-modality",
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
    if not agent.use_states_info_gain:
        differences.append("information gain about states cannot be switched off")
    if agent.use_param_info_gain:
        differences.append("novelty is weighed by the joint of outcome and state, not by marginals")
    if agent.use_inductive if view.is_jax else agent.I is not None:
        differences.append("there is no inductive inference; H is left out")
    return planning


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
    labels = model.get("labels", {})
    named = labels.get("controls") or {}
    if isinstance(named, Mapping):
        factors = labels.get("factors") or [f"factor{f}" for f in range(len(controls))]
        named = [named.get(factor) for factor in factors]
    moved = [f for f, table in enumerate(model["B"]) if table.shape[-1] > 1]
    return "+".join(str(named[f][controls[f]] if named[f] else controls[f]) for f in moved) or "0"


def _learning(view: AgentView, model: Mapping[str, Any], differences: list[str]) -> dict[str, Any]:
    agent = view.agent
    learned = [name for name in ("pA", "pB", "pD") if name in model]
    if view.is_jax:
        if learned and agent.learning_mode != "online":
            differences.append("learning at the episode's end uses smoothed beliefs")
            return {"when": "episode"}
        return {"when": "step"}
    rates = [float(getattr(agent, "lr_" + name)) for name in learned] or [1.0]
    if len(set(rates)) > 1:
        differences.append(f"all tables share one learning rate, here lr_{learned[0]}")
    return {"when": "step", "rate": rates[0]}
