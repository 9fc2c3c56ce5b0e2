"""Draws with Matplotlib the figures that the jar describes."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from umwelt._jar import PathLike, call, find_jar
from umwelt._world_plotting import draw_world

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_INCHES = (4.7, 3.0)
_MOST_TICKS = 30


def plot(folder: Path, jar: PathLike | None, ax: Axes | None, **choices: Any) -> Axes:
    """Each choice is a flag of `umwelt plot`. A list or a dict repeats the flag."""
    figure = json.loads(call(find_jar(jar), [*_arguments(folder, choices), "--describe"])[0])
    if "panels" in figure:
        if ax is None:
            _keep_text()
        return draw_world(figure, ax, _text)

    ax = _new_axes() if ax is None else ax
    handles = [_draw(line, ax) for line in figure["lines"]]
    _scale(figure, ax)
    for episode in figure["changes"]:
        ax.axvline(episode, color="0.6", linewidth=0.6, zorder=0)
    ax.set(xlabel=_text(figure["xLabel"]), ylabel=_text(textwrap.fill(figure["yLabel"], 28)))
    ax.spines[["top", "right"]].set_visible(False)
    _ticks(figure, ax)
    rows = _legend(handles, [line["label"] for line in figure["lines"]], ax)
    if heading := "\n".join(filter(None, (figure["title"], figure["selection"]))):
        ax.set_title(_text(heading), fontsize="medium", pad=6 + 15 * rows)
    return ax


def animate(folder: Path, jar: PathLike | None, file: PathLike, **choices: Any) -> Path:
    out = Path(file).absolute()
    call(find_jar(jar), _arguments(folder, {"kind": "world", "out": str(out), **choices}))
    return out


def _arguments(folder: Path, choices: Mapping[str, Any]) -> list[str]:
    arguments = ["plot", str(folder)]
    for name, chosen in choices.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(chosen, Mapping):
            arguments += [f"{flag}={key}={_word(value)}" for key, value in chosen.items()]
        elif isinstance(chosen, bool):
            arguments += [flag] * chosen
        elif chosen is not None and name.endswith("_limits"):
            arguments.append(f"{flag}={','.join(str(float(end)) for end in chosen)}")
        elif chosen is not None:
            arguments += [f"{flag}={value}" for value in np.atleast_1d(chosen)]
    return arguments


def _new_axes() -> Axes:
    import matplotlib.pyplot as plt

    _keep_text()
    return plt.subplots(figsize=_INCHES, layout="constrained")[1]


def _keep_text() -> None:
    import matplotlib

    # These are read when a figure is saved. Only Matplotlib's defaults are replaced.
    for key, as_text in (("svg.fonttype", "none"), ("pdf.fonttype", 42)):
        if matplotlib.rcParams[key] == matplotlib.rcParamsDefault[key]:  # type: ignore[index]
            matplotlib.rcParams[key] = as_text  # type: ignore[index]


def _scale(figure: Mapping[str, Any], ax: Axes) -> None:
    for axis in "xy":
        if figure[f"{axis}Log"]:
            ax.set(**{f"{axis}scale": "log"})
    if figure["flat"] and not figure["yLog"]:
        ax.update_datalim([(0, 0)], updatex=False)
        ax.autoscale_view()
    for axis in "xy":
        if limits := figure[f"{axis}Limits"]:
            ax.set(**{f"{axis}lim": limits})


def _draw(line: Mapping[str, Any], ax: Axes) -> Any:
    x, y, low, high = (
        np.array([float(point[key]) for point in line["points"]])
        for key in ("x", "y", "low", "high")
    )
    style, drawn = line["style"], line["drawn"]
    if drawn == "CURVE":
        ax.fill_between(x, low, high, color=style["colour"], alpha=0.22, linewidth=0)
    else:
        ax.vlines(x, low, high, color=style["colour"], linewidth=0.8)
    dashes = (0, tuple(style["dashes"])) if style["dashes"] else "-"
    return ax.plot(
        x,
        y,
        color=style["colour"],
        linestyle="" if drawn == "APART" else dashes,
        marker="" if drawn == "CURVE" else style["marker"],
        markersize=3 if len(x) > 40 else 4.5,
        label=_text(line["label"]),
    )[0]


def _ticks(figure: Mapping[str, Any], ax: Axes) -> None:
    from matplotlib.ticker import MaxNLocator

    if ticks := figure["ticks"]:
        shown = ticks[:: 1 + (len(ticks) - 1) // _MOST_TICKS]
        crowded = len(shown) * max(len(tick["label"]) + 1 for tick in shown) > 10 * _width(ax)
        labels = [_text(tick["label"]) for tick in shown]
        ax.set_xticks([tick["x"] for tick in shown], labels, rotation=90 if crowded else 0)
        margin = (ticks[-1]["x"] - ticks[0]["x"]) / max(1, len(ticks) - 1) / 2 or 0.5
        if figure["xLog"]:
            ax.set_xticks([], minor=True)
        else:
            ax.set_xlim(ticks[0]["x"] - margin, ticks[-1]["x"] + margin)
    elif not figure["xLog"] and all(
        point["x"] % 1 == 0 for line in figure["lines"] for point in line["points"]
    ):
        ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))


def _legend(handles: Sequence[Any], labels: Sequence[str], ax: Axes) -> int:
    """It stands above the axes, where it hides nothing. Returns its rows."""
    named = [(handle, label) for handle, label in zip(handles, labels, strict=True) if label]
    widest = max((len(label) for _, label in named), default=0) + 8
    columns = max(1, int(15 * _width(ax) / widest))
    if named:
        ax.legend(
            [handle for handle, _ in named],
            [_text(label) for _, label in named],
            loc="lower center",
            bbox_to_anchor=(0.5, 1),
            ncols=columns,
            fontsize="small",
            frameon=False,
            handlelength=2.8,
            columnspacing=1.2,
        )
    return -(-len(named) // columns)


def _width(ax: Axes) -> float:
    """In inches."""
    return float(ax.bbox.width / ax.figure.dpi)


def _word(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _text(label: str) -> str:
    """Matplotlib would read what stands between two dollar signs as a formula."""
    return label.replace("$", r"\$")
