"""A run folder as data frames."""

from __future__ import annotations

import json
import weakref
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from umwelt import _notebook, _plotting
from umwelt._jar import PathLike, UmweltError, call, find_jar

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Results:
    """A run folder. Each table is read when first used."""

    def __init__(self, folder: PathLike, *, jar: PathLike | None = None) -> None:
        self.folder = Path(folder).absolute()
        if not (self.folder / "run.json").is_file():
            raise UmweltError(f"{folder}: this is not a run folder; it has no run.json")
        self.log = ""
        """What the jar and the environment printed to standard error."""
        self._jar = jar
        self._world: list[str] = []

    @classmethod
    def _of_run(
        cls, folder: Path, jar: Path, log: str, scratch: TemporaryDirectory[str], world: list[str]
    ) -> Results:
        results = cls(folder, jar=jar)
        results.log = log
        results._world = world
        weakref.finalize(results, scratch.cleanup)
        return results

    def __repr__(self) -> str:
        return f"Results({str(self.folder)!r})"

    def _repr_html_(self) -> str:
        return _notebook.of_run(self)

    def plot(
        self,
        kind: str | None = None,
        *,
        measure: str | None = None,
        population: str | Sequence[str] | None = None,
        where: Mapping[str, object] | None = None,
        condition: int | Sequence[int] | None = None,
        split: str | None = None,
        episode: int | None = None,
        x: str | None = None,
        over_episodes: bool = False,
        smooth: int | None = None,
        steps: int | Sequence[int] | None = None,
        cells: str | None = None,
        world: int | None = None,
        replicate: int | None = None,
        title: str | None = None,
        x_label: str | None = None,
        y_label: str | None = None,
        x_limits: Sequence[float] | None = None,
        y_limits: Sequence[float] | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draws the learning curves with their 95% intervals, and returns Matplotlib's axes.

        `kind` may be "curves", "steps", "sweep" or "world". The arguments are the flags of
        `umwelt plot`.
        """
        return _plotting.plot(
            self.folder,
            self._jar,
            ax,
            kind=kind,
            measure=measure,
            population=population,
            where=where,
            condition=condition,
            split=split,
            episode=episode,
            x=x,
            over_episodes=over_episodes,
            smooth=smooth,
            steps=steps,
            cells=cells,
            world=world,
            replicate=replicate,
            title=title,
            x_label=x_label,
            y_label=y_label,
            x_limits=x_limits,
            y_limits=y_limits,
        )

    def animate(self, file: PathLike, **choices: Any) -> Path:
        """Writes a world's steps as a GIF file, and returns its path.

        The choices are those of `plot` for a world, and `rate`, `size` and `dpi`.
        """
        if Path(file).suffix.lower() != ".gif":
            raise UmweltError(f"{file}: the name of an animation must end in .gif")
        return _plotting.animate(self.folder, self._jar, file, **choices)

    @cached_property
    def episodes(self) -> pd.DataFrame:
        """A row for each agent and episode."""
        return self.table("episodes")

    @cached_property
    def worlds(self) -> pd.DataFrame:
        """A row for each shared world and episode: its shared measures and populations' sizes."""
        return self.table("worlds")

    @cached_property
    def lives(self) -> pd.DataFrame:
        """A row for each agent of a living world: its parent, birth, death and traits."""
        return self.table("lives")

    @cached_property
    def link_changes(self) -> pd.DataFrame:
        """A row for each link that was made, cut or given another weight."""
        return self.table("link-changes")

    @cached_property
    def curves(self) -> pd.DataFrame:
        """Each measure's mean by population and episode, with its 95% interval."""
        return self.table("curves")

    @cached_property
    def steps(self) -> pd.DataFrame:
        """A row for each step of each traced agent."""
        return self.table("steps")

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each condition, population and measure."""
        return self.table("summary")

    @cached_property
    def conditions(self) -> pd.DataFrame:
        """The swept values, to be merged on `condition`."""
        return self.table("conditions")

    def table(self, name: str) -> pd.DataFrame:
        """Reads NAME.csv."""
        # A process that only serves a world starts faster without pandas.
        from umwelt._tables import read_table, warn_if_changed

        file = self.folder / f"{name}.csv"
        if not file.is_file():
            advice = ". Set trace to record steps" if name == "steps" else ""
            raise UmweltError(f"this run has no {file.name}{advice}")
        warn_if_changed(file, self.folder / "run.json", "run")
        return read_table(file)

    def learned(
        self,
        population: str | None = None,
        *,
        agent: int | None = None,
        condition: int = 0,
        replicate: int = 0,
    ) -> dict[str, Any]:
        """The final model of one agent, or with the mean of all their counts, as in model.json."""
        arguments = [
            "export",
            *self._world,
            *self._subject(population, agent, condition, replicate),
        ]
        return dict(json.loads(call(find_jar(self._jar), arguments)[0]))

    def explain(
        self,
        population: str | None = None,
        *,
        episode: int,
        agent: int = 0,
        condition: int = 0,
        replicate: int = 0,
    ) -> dict[str, Any]:
        """Replays an episode, and returns what the agent believed, weighed and learned."""
        arguments = ["explain", "--json", f"--episode={episode}", *self._world]
        arguments += self._subject(population, agent, condition, replicate)
        return dict(json.loads(call(find_jar(self._jar), arguments)[0]))

    def _subject(
        self, population: str | None, agent: int | None, condition: int, replicate: int
    ) -> list[str]:
        return [
            str(self.folder),
            f"--condition={condition}",
            f"--replicate={replicate}",
            *([] if population is None else [f"--population={population}"]),
            *([] if agent is None else [f"--agent={agent}"]),
        ]
