"""Reads the run folder's CSV files, keeping every name as it was typed."""

import csv
import re
from pathlib import Path
from typing import Any

import pandas as pd

# The jar puts an apostrophe before text that a spreadsheet would run as a formula.
_GUARDED = re.compile(r"'('*[ \t\n\x0b\f\r]*[-=+@\uff1d\uff0b\uff0d\uff20]|'*[\t\r])")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_NAMES = {"population", "measure", "unit", "baseline_population", "location"}
# Before 3.1, pandas reads the last digit right only if asked; from then on, asking is deprecated.
_VERSION = tuple(int(part) for part in pd.__version__.split(".")[:2])
_EXACT: dict[str, Any] = {"float_precision": "round_trip"} if _VERSION < (3, 1) else {}


def read_table(file: Path) -> pd.DataFrame:
    with file.open(encoding="utf-8", newline="") as lines:
        columns = next(csv.reader(lines))
    texts = _text_columns(file.stem, columns)
    frame: pd.DataFrame = pd.read_csv(
        file,
        dtype=dict.fromkeys(texts, str),
        keep_default_na=False,
        na_values=[""],
        **_EXACT,
    )
    for column in texts:
        cells = list(frame[column].dropna().unique())
        if file.stem == "conditions" and all(_NUMBER.fullmatch(cell) for cell in cells):
            frame[column] = frame[column].map(_number)
        elif file.stem == "conditions" and set(cells) <= {"true", "false"}:
            frame[column] = frame[column] == "true"
        elif guarded := {cell: cell[1:] for cell in cells if _GUARDED.match(cell)}:
            frame[column] = frame[column].replace(guarded)
    return frame.rename(columns=lambda name: name[1:] if _GUARDED.match(name) else name)


def _number(cell: object) -> float:
    """pandas' own conversion from text can be off in the last digit."""
    text = str(cell)
    return int(text) if text.lstrip("-").isdigit() else float(text)


def _text_columns(table: str, columns: list[str]) -> list[str]:
    if table == "episodes":
        return ["population"]
    if table == "conditions":
        return columns[1:]
    if table == "steps":
        labels = columns[columns.index("action") : columns.index("payoff")]
        return ["population", *labels, *(c for c in columns if c in ("belief", "stocked"))]
    return [column for column in columns if column in _NAMES]
