"""A pymdp agent as a model file and a population's settings."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from umwelt._arrays import AgentView, Array, to_json
from umwelt._jar import PathLike, UmweltWarning
from umwelt._settings import settings


def export_agent(
    agent: Any, file: PathLike, *, labels: Mapping[str, Any] | None = None, batch: int = 0
) -> dict[str, Any]:
    """Writes the agent's model to `file`, and returns a population like it, lacking only `size`.

    `labels` is model.json's. `batch` picks one agent of a JAX batch. Each setting that Umwelt
    cannot match gives an `UmweltWarning`.
    """
    view = AgentView(agent, batch)
    differences: list[str] = []
    model: dict[str, Any] = {"labels": dict(labels)} if labels else {}
    for name in "ABD":
        model[name] = view.tables(name)
        counts = _learned_counts(view, name, differences)
        if any(table is not None for table in counts):
            model["p" + name] = counts
    model["A_dependencies"] = view.dependencies("A")
    model["B_dependencies"] = view.dependencies("B")
    if agent.use_utility:
        model["C"] = [_preferences(view, view.array(table), differences) for table in agent.C]
    population = settings(view, model, differences)
    Path(file).write_text(to_json(model) + "\n", encoding="utf-8")
    for difference in dict.fromkeys(differences):
        warnings.warn(f"not matched: {difference}", UmweltWarning, stacklevel=2)
    return {"model": str(Path(file).absolute()), **population}


def _learned_counts(view: AgentView, name: str, differences: list[str]) -> list[Array | None]:
    """Counts in a model file mean "learn this", so those that pymdp leaves alone are left out."""
    chosen: Any
    if view.is_jax:
        chosen = "all" if getattr(view.agent, "learn_" + name) else []
    else:
        chosen = view.agent.modalities_to_learn if name == "A" else view.agent.factors_to_learn
    learned: list[Array | None] = []
    for i, (table, counts) in enumerate(
        zip(view.tables(name), view.tables("p" + name), strict=True)
    ):
        if counts is None or table is None or not (isinstance(chosen, str) or i in chosen):
            learned.append(None)
            continue
        if not np.allclose(table * counts.sum(axis=0), counts, rtol=1e-4, atol=0):
            differences.append(f"{name}[{i}] is not the mean of p{name}[{i}], which replaces it")
        learned.append(counts)
    return learned


def _preferences(view: AgentView, table: Array, differences: list[str]) -> Array:
    if table.ndim == 1:
        return table
    by_step = table.T if view.is_jax else table
    if np.ptp(by_step, axis=1).any():
        differences.append(
            "pymdp counts C's steps from each decision, Umwelt from the episode's start, "
            "so only the first decision agrees"
        )
    # Step 1 is the observation before that decision.
    return np.concatenate([by_step[:, :1], by_step], axis=1)
