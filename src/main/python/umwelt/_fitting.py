"""Fits agents to recorded behaviour, and tests whether they can be recovered."""

from __future__ import annotations

import json
import os
import tempfile
import weakref
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from umwelt import _notebook, _plotting
from umwelt._commands import Scenario, flags, scenario_arguments
from umwelt._jar import PathLike, UmweltError, call, find_jar

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_WRITTEN_BY = {
    "recovery": "recover",
    "confusion": "recover",
    "power": "recover with data.covariates or data.group",
    "group": "fit with data.covariates or data.group",
    "by-condition": "fit with data.condition",
    "held-out": "fit with data.held-out",
    "predictions": "fit with data.predictions",
    "checks": "fit with data.predictions",
}


class FitResults:
    """The folder of a fit or of a recovery. Each table is read when first used."""

    def __init__(self, folder: PathLike, *, jar: PathLike | None = None) -> None:
        self.folder = Path(folder).absolute()
        if not (self.folder / "fit.json").is_file():
            raise UmweltError(f"{folder}: this is not the folder of a fit; it has no fit.json")
        self._jar = jar
        self._world: list[str] = []

    def __repr__(self) -> str:
        return f"FitResults({str(self.folder)!r})"

    def _repr_html_(self) -> str:
        recovered = (self.folder / "recovery.csv").is_file()
        name = "recovery" if recovered else "comparison"
        table = self._table(name) if (self.folder / f"{name}.csv").is_file() else None
        facts = [
            "not finished"
            if table is None
            else f"{self.fits['participant'].nunique()} participants"
        ]
        more = f".plot(), .estimates, .fits and .{name}"
        return _notebook.page("Recovery" if recovered else "Fit", facts, table, more, self.folder)

    def plot(
        self,
        kind: str | None = None,
        *,
        measure: str | None = None,
        population: str | Sequence[str] | None = None,
        title: str | None = None,
        x_label: str | None = None,
        y_label: str | None = None,
        x_limits: Sequence[float] | None = None,
        y_limits: Sequence[float] | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draws the recorded choices beside the models', and returns Matplotlib's axes.

        `kind` may be "choices", "estimates", "comparison", "predictions", "group" or, after a
        recovery, "recovery". `measure` names the action or the free setting.
        """
        choices: dict[str, Any] = {"kind": kind, "measure": measure, "population": population}
        choices |= {"title": title, "x_label": x_label, "y_label": y_label}
        choices |= {"x_limits": x_limits, "y_limits": y_limits}
        return _plotting.plot(self.folder, self._jar, ax, **choices)

    @property
    def reading(self) -> list[str]:
        """What was understood of the data: the columns, and the rows that were passed over."""
        return list(json.loads((self.folder / "fit.json").read_bytes()).get("reading", []))

    @cached_property
    def fits(self) -> pd.DataFrame:
        """The likelihood and the evidence of each participant under each population."""
        return self._table("fits")

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """Each free setting's estimate, with its 95% interval."""
        return self._table("estimates")

    @cached_property
    def correlations(self) -> pd.DataFrame:
        """The posterior correlation of each pair of free settings."""
        return self._table("correlations")

    @cached_property
    def comparison(self) -> pd.DataFrame:
        """After a fit: the populations, compared as models of the group."""
        return self._table("comparison")

    @cached_property
    def trials(self) -> pd.DataFrame:
        """After a fit: each trial's values under the fitted settings."""
        return self._table("trials")

    @cached_property
    def recovery(self) -> pd.DataFrame:
        """After a recovery: how well each setting is recovered."""
        return self._table("recovery")

    @cached_property
    def confusion(self) -> pd.DataFrame:
        """After a recovery: how often each model wins on each one's agents."""
        return self._table("confusion")

    @cached_property
    def group(self) -> pd.DataFrame:
        """With a prior learned from the group: its means, spreads and effects."""
        return self._table("group")

    @cached_property
    def by_condition(self) -> pd.DataFrame:
        """Each setting that differs by condition, under each of them."""
        return self._table("by-condition")

    @cached_property
    def held_out(self) -> pd.DataFrame:
        """How well each fit predicts the choices that it has not seen."""
        return self._table("held-out")

    @cached_property
    def predictions(self) -> pd.DataFrame:
        """The recorded choices over time, beside those of agents drawn from the fits."""
        return self._table("predictions")

    @cached_property
    def checks(self) -> pd.DataFrame:
        """Statistics of the recorded choices, beside those of the same agents."""
        return self._table("checks")

    @cached_property
    def power(self) -> pd.DataFrame:
        """After a recovery of a group: how often each effect is found."""
        return self._table("power")

    def explain(
        self, participant: object, population: str | None = None, *, episode: int
    ) -> dict[str, Any]:
        """What the fitted agent believed, weighed and learned in one episode."""
        arguments = ["explain", "--json", str(self.folder), *self._world]
        arguments += flags(participant=participant, population=population, episode=episode)
        return dict(json.loads(call(find_jar(self._jar), arguments)[0]))

    def _table(self, name: str) -> pd.DataFrame:
        # A process that only serves a world starts faster without pandas.
        from umwelt._tables import read_fit_table

        file = self.folder / f"{name}.csv"
        if not file.is_file():
            maker = _WRITTEN_BY.get(name, "fit")
            raise UmweltError(f"there is no {file.name} here. A finished {maker} writes it")
        return read_fit_table(file, self.folder / "fit.json")


def fit(
    scenario: Scenario,
    data: pd.DataFrame | PathLike,
    overrides: Mapping[str, Any] | None = None,
    *,
    covariates: pd.DataFrame | PathLike | None = None,
    env: Any = None,
    out: PathLike | None = None,
    resume: bool = False,
    threads: int | None = None,
    jar: PathLike | None = None,
) -> FitResults:
    """Fits each population of a scenario to each participant, and compares them as models.

    `data` is a data frame, a file or a folder. A fault in a data frame is placed by its line in
    the frame's CSV form, where the header is line 1. `covariates` is a table with a row for each
    participant. The other arguments are as for `run`.
    """

    def arguments(scratch: Path) -> list[str]:
        file = _as_file(data, scratch / "data.csv")
        table = None if covariates is None else _as_file(covariates, scratch / "covariates.csv")
        own = scenario_arguments(scenario, overrides, env, scratch)
        return ["fit", *own, *flags(data=file, covariates=table, threads=threads)]

    return _execute(arguments, out, resume, jar)


def recover(
    scenario: Scenario,
    overrides: Mapping[str, Any] | None = None,
    *,
    participants: int | None = None,
    env: Any = None,
    out: PathLike | None = None,
    resume: bool = False,
    seed: int | None = None,
    threads: int | None = None,
    jar: PathLike | None = None,
) -> FitResults:
    """Simulates `participants` agents of each population, and fits every population to them."""

    def arguments(scratch: Path) -> list[str]:
        own = scenario_arguments(scenario, overrides, env, scratch)
        return ["recover", *own, *flags(participants=participants, seed=seed, threads=threads)]

    return _execute(arguments, out, resume, jar)


def _as_file(table: pd.DataFrame | PathLike, file: Path) -> Path:
    if isinstance(table, str | os.PathLike):
        return Path(table).absolute()
    named = any(name is not None and name not in table.columns for name in table.index.names)
    table.to_csv(file, index=named, encoding="utf-8")
    return file


def _execute(
    arguments: Callable[[Path], list[str]],
    out: PathLike | None,
    resume: bool,
    jar: PathLike | None,
) -> FitResults:
    found = find_jar(jar)
    scratch = tempfile.TemporaryDirectory(prefix="umwelt-")
    try:
        folder = Path(scratch.name, "fit") if out is None else Path(out).absolute()
        words = arguments(Path(scratch.name))
        call(found, [*words, *flags(out=folder), *(["--resume"] if resume else [])])
    except BaseException:
        scratch.cleanup()
        raise
    results = FitResults(folder, jar=found)
    results._world = [word for word in words if word.startswith("--world-")]
    weakref.finalize(results, scratch.cleanup)
    return results
