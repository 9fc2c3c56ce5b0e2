"""Puts what Umwelt's agents learned back into a pymdp agent."""

import copy
import json
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from umwelt._arrays import AgentView, Array
from umwelt._jar import PathLike, UmweltWarning

Agent = TypeVar("Agent")


def load_counts(agent: Agent, model: PathLike | Mapping[str, Any]) -> Agent:
    """Returns a copy of the agent, with the learned counts and their tables in place of its own.

    `model` is what `Results.learned` returns, or a file from `umwelt export`. Every agent of a
    JAX batch gets the same values.
    """
    if not isinstance(model, Mapping):
        model = dict(json.loads(Path(model).read_text(encoding="utf-8")))
    if model.get("endings"):
        note = "pymdp has no place for what was learned about where episodes end; it is left out"
        warnings.warn(note, UmweltWarning, stacklevel=2)
    view = AgentView(agent)
    changes: dict[str, list[Any]] = {}
    for name in "ABD":
        counts = model.get("p" + name) or []
        learned = [i for i, table in enumerate(counts) if table is not None]
        if not learned:
            continue
        if len(counts) != len(view.tables(name)):
            raise ValueError(f"the model's {name} has {len(counts)} tables; the agent's differs")
        for key in (name, "p" + name):
            own = getattr(agent, key, None)
            tables = [None] * len(counts) if own is None else _own(view, key)
            for i in learned:
                tables[i] = _fitted(view, model, key, i)
            if hasattr(agent, key) and all(table is not None for table in tables):
                changes[key] = tables
            else:
                note = f"the agent cannot hold these {key}, so only its {name} is replaced"
                warnings.warn(note, UmweltWarning, stacklevel=2)
    if not changes and "pE" not in model:
        raise ValueError("the model has no counts: nothing was learned")
    changed = _jax_copy(agent, changes) if view.is_jax else _legacy_copy(agent, changes)
    return _with_habits(changed, view, model) if "pE" in model else changed


def _with_habits(agent: Any, view: AgentView, model: Mapping[str, Any]) -> Any:
    """E becomes the mean of the counts. Habits over actions multiply along a policy."""
    own = np.asarray(agent.policies.policy_arr if view.is_jax else agent.policies, dtype=int)
    actions = np.ravel_multi_index(tuple(np.moveaxis(own, -1, 0)), tuple(agent.num_controls))
    counts = np.asarray(model["pE"], dtype=np.float64)
    if "pE_policies" in model:
        listed = dict(zip(map(tuple, model["pE_policies"]), counts, strict=True))
        weights = np.array([listed.get(tuple(policy), 0) for policy in actions.tolist()])
    else:
        weights = (counts / counts.sum())[actions].prod(axis=1)
    if not weights.any():
        raise ValueError("the model's habits allow none of the agent's policies")
    habits = weights / weights.sum()
    if not view.is_jax:
        agent.E = habits
        return agent
    import equinox
    import jax.numpy as jnp

    return equinox.tree_at(lambda tree: tree.E, agent, jnp.broadcast_to(habits, agent.E.shape))


def _own(view: AgentView, key: str) -> list[Any]:
    return list(getattr(view.agent, key) if view.is_jax else view.tables(key))


def _fitted(view: AgentView, model: Mapping[str, Any], key: str, i: int) -> Array:
    """A table with its axes in the agent's order."""
    name = key[-1]
    table = np.asarray(model[key][i], dtype=np.float64)
    if name != "D":
        wanted = view.dependencies(name)[i]
        lists = model.get(name + "_dependencies")
        given = lists[i] if lists else wanted
        if sorted(given) != sorted(wanted):
            raise ValueError(f"{key}[{i}] depends on factors {given}, but the agent's on {wanted}")
        axes = [1 + given.index(factor) for factor in wanted]
        table = table.transpose(0, *axes, *range(1 + len(axes), table.ndim))
    shape = view.array(getattr(view.agent, name)[i]).shape
    if table.shape != shape:
        raise ValueError(f"{key}[{i}] has shape {table.shape}, but the agent's has {shape}")
    return table


def _legacy_copy(agent: Agent, changes: Mapping[str, list[Any]]) -> Agent:
    changed = copy.deepcopy(agent)
    for key, tables in changes.items():
        objects = np.empty(len(tables), dtype=object)
        for i, table in enumerate(tables):
            objects[i] = table.copy()
        setattr(changed, key, objects)
    return changed


def _jax_copy(agent: Agent, changes: Mapping[str, list[Any]]) -> Agent:
    import equinox
    import jax.numpy as jnp

    if not changes:
        return agent
    batched = [
        [
            jnp.broadcast_to(jnp.asarray(new, dtype=old.dtype), old.shape)
            for new, old in zip(tables, getattr(agent, key[-1]), strict=True)
        ]
        for key, tables in changes.items()
    ]
    changed: Agent = equinox.tree_at(
        lambda tree: [getattr(tree, key) for key in changes],
        agent,
        batched,
        is_leaf=lambda node: node is None,
    )
    return changed
