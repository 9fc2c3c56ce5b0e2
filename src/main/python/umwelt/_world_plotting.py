"""Draws with Matplotlib a world that the jar describes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from umwelt._jar import UmweltError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ACROSS = 3
_PANEL_INCHES = 2.2


def draw_world(figure: Mapping[str, Any], ax: Axes | None, text: Callable[[str], str]) -> Axes:
    """Returns the axes of the first panel. `text` keeps a label from being read as a formula."""
    import matplotlib.pyplot as plt

    panels = figure["panels"]
    heading = text("\n".join(filter(None, (figure["title"], figure["selection"]))))
    handles, names = _key(figure)
    labels = [text(name) for name in names]
    style: dict[str, Any] = {
        "ncols": 4 if len(panels) > 2 else 2,
        "fontsize": "small",
        "frameon": False,
    }
    if ax is not None:
        if len(panels) > 1:
            raise UmweltError("one ax holds one step of a world. Choose it, as in steps=10")
        _panel(figure, panels[0], ax, text)
        ax.set_title("\n".join(filter(None, (heading, panels[0]["label"]))), fontsize="medium")
        ax.legend(handles, labels, loc="upper center", bbox_to_anchor=(0.5, -0.1), **style)
        return ax

    across = min(_MOST_ACROSS, len(panels))
    down = -(-len(panels) // across)
    size = (max(4.0, _PANEL_INCHES * across), _PANEL_INCHES * down + 1.1)
    page, grid = plt.subplots(down, across, figsize=size, layout="constrained", squeeze=False)
    for spare in grid.flat[len(panels) :]:
        spare.set_visible(False)
    for panel, axes in zip(panels, grid.flat, strict=False):
        _panel(figure, panel, axes, text)
    page.suptitle(heading, fontsize="medium")
    page.legend(handles, labels, loc="outside lower center", **style)
    first: Axes = grid[0, 0]
    return first


def _panel(
    figure: Mapping[str, Any], panel: Mapping[str, Any], ax: Axes, text: Callable[[str], str]
) -> None:
    from matplotlib.collections import EllipseCollection, LineCollection
    from matplotlib.colors import to_rgba_array

    # A colour of -1 is none, which is the last entry here.
    palette = to_rgba_array([*figure["palette"], "none"])
    if panel["cells"]:
        cells = np.reshape(panel["cells"], (-1, figure["columns"]))
        ax.imshow(palette[cells], origin="lower", interpolation="nearest")
    points = np.column_stack([panel["xs"], panel["ys"]])
    links = np.reshape(panel["links"], (-1, 2)).astype(int)
    width = min(0.6, 8 / np.sqrt(2 * len(links) + 1))
    ax.add_collection(LineCollection(list(points[links]), colors="#9aa2ab", linewidths=width))
    if len(points):
        size = 2 * figure["radius"]
        colours = palette[panel["colours"]]
        dots = EllipseCollection(
            size,
            size,
            0,
            units="xy",
            offsets=points,
            offset_transform=ax.transData,
            facecolors=colours,
            zorder=3,
        )
        ax.add_collection(dots)
    view = figure["view"]
    ax.set(xlim=view[:2], ylim=view[2:], aspect="equal")
    ax.set(xlabel=text(figure["xLabel"]), ylabel=text(figure["yLabel"]))
    ax.set_title(panel["label"], fontsize="medium")
    if not figure["framed"]:
        ax.set(xticks=[], yticks=[], frame_on=False)


def _key(figure: Mapping[str, Any]) -> tuple[list[Any], list[str]]:
    """A scale is shown by its two ends."""
    from matplotlib.lines import Line2D

    handles, labels = [], []
    for key in figure["keys"]:
        colours = [key["colours"][0], key["colours"][-1]] if key["scale"] else key["colours"]
        for label, colour in zip(key["labels"], colours, strict=True):
            marker = "s" if key["ofCells"] else "o"
            handles.append(
                Line2D(
                    [],
                    [],
                    linestyle="",
                    marker=marker,
                    color=figure["palette"][colour],
                    mec="0.6",
                    mew=0.4,
                )
            )
            labels.append(f"{key['name']}: {label}" if key["name"] else label)
    return handles, labels
