"""How results show themselves in a notebook."""

from __future__ import annotations

import html
import json
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

    from umwelt._results import Results

_MOST_ROWS = 24


def of_run(results: Results) -> str:
    """The main measure of each population and condition, with its interval."""
    plan = json.loads((results.folder / "plan.json").read_bytes())
    status = json.loads((results.folder / "run.json").read_bytes())
    measure, conditions = plan["focus"]["measure"], plan["conditions"]
    counts = {
        "condition": [len(conditions)],
        "agent": [sum(group["size"] for group in each["populations"]) for each in conditions],
        "episode": [each["episodes"] for each in conditions],
        "replicate": [each["replicates"] for each in conditions],
    }
    facts = [f"{_span(values)} {noun}s" for noun, values in counts.items() if max(values) > 1]
    table = None
    if (results.folder / "summary.csv").is_file():
        rows = results.summary[results.summary["measure"] == measure]
        table = results.conditions.set_index("condition").loc[rows["condition"]].reset_index()
        table = table.iloc[:, 1:].assign(
            **{
                "population": rows["population"].to_numpy(),
                f"{measure}, last episode": rows["final"].to_numpy(),
                "95% low": rows["final_low"].to_numpy(),
                "95% high": rows["final_high"].to_numpy(),
                "all episodes": rows["area"].to_numpy(),
            }
        )
    more = ".plot(), .curves, .episodes and .summary"
    return page(plan["name"], [*facts, status["status"]], table, more, results.folder)


def page(title: str, facts: list[str], table: pd.DataFrame | None, more: str, folder: Path) -> str:
    shown = (
        ""
        if table is None
        else table.to_html(
            index=False, max_rows=_MOST_ROWS, na_rep="", float_format="{:.4g}".format
        )
    )
    # The class keeps a notebook from reading dollar signs in names as formulas.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<p><b>{html.escape(title)}</b>: {html.escape(', '.join(facts))}</p>{shown}"
        f"<p>See {more}, or the report at <code>{html.escape(str(folder / 'report.html'))}</code>."
        "</p></div>"
    )


def _span(values: list[int]) -> str:
    return " to ".join(f"{end:,}" for end in sorted({min(values), max(values)}))
