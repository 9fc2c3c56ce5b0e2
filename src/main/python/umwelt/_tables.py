"""Reads the run folder's CSV files, keeping every name as it was typed."""

import csv
import json
import re
import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from umwelt._jar import UmweltWarning

# The jar puts an apostrophe before text that a spreadsheet would run as a formula.
_GUARDED = re.compile(r"'('*[ \t\n\x0b\f\r]*[-=+@\uff1d\uff0b\uff0d\uff20]|'*[\t\r])")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_NAMES = {"population", "measure", "unit", "baseline_population", "location"}
_NAMES |= {"participant", "true_population", "setting", "other_setting", "problem"}
_NAMES |= {"term", "statistic", "action"}
# Before 3.1, pandas reads the last digit right only if asked; from then on, asking is deprecated.
_VERSION = tuple(int(part) for part in pd.__version__.split(".")[:2])
_EXACT: dict[str, Any] = {"float_precision": "round_trip"} if _VERSION < (3, 1) else {}


def read_table(file: Path) -> pd.DataFrame:
    with file.open(encoding="utf-8", newline="") as lines:
        columns = next(csv.reader(lines))
    texts = _text_columns(file.stem, columns)
    # As floats, a parent's number could not be passed to explain().
    gapped = ["parent", "died_episode", "died_step"] if file.stem == "lives" else []
    types: dict[str, Any] = {**dict.fromkeys(texts, str), **dict.fromkeys(gapped, "Int64")}
    frame: pd.DataFrame = pd.read_csv(
        file,
        dtype=types,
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


def read_fit_table(file: Path, status: Path) -> pd.DataFrame:
    """Participants and episodes that are all plain whole numbers become numbers, to merge on."""
    warn_if_changed(file, status, "fit")
    frame = read_table(file)
    for column in {"participant", "episode"} & set(frame.columns):
        if frame[column].dropna().str.fullmatch(r"0|-?[1-9][0-9]{0,17}").all():
            frame[column] = frame[column].astype("Int64" if frame[column].hasnans else "int64")
    return frame


def warn_if_changed(file: Path, status_file: Path, command: str) -> None:
    """Other line ends, encodings and added rows all change a file's length."""
    try:
        status = json.loads(status_file.read_bytes())
        written = status["files"][file.name]["length"]
    except (OSError, ValueError, KeyError):
        return
    if status["status"] != "running" and file.stat().st_size != written:
        command = status.get("command", command)
        remedy = f"To write it again: umwelt {command} {file.parent} --resume"
        note = f"{file} is no longer as the run wrote it. {remedy}"
        warnings.warn(note, UmweltWarning, stacklevel=3)


def _number(cell: object) -> float:
    """pandas' own conversion from text can be off in the last digit."""
    text = str(cell)
    return int(text) if text.lstrip("-").isdigit() else float(text)


def _text_columns(table: str, columns: list[str]) -> list[str]:
    if table in ("episodes", "lives"):
        return ["population"]
    if table == "by-condition":
        return ["participant", "population", "setting", "condition"]
    if table == "worlds":
        return []
    if table == "agents":
        return [column for column in columns if column in ("population", "id")]
    if table == "split-curves":
        return ["population", "trait", "group", "measure"]
    if table == "conditions":
        return columns[1:]
    if table == "steps":
        labels = columns[columns.index("action") : columns.index("payoff")]
        return ["population", *labels, *(c for c in columns if c in ("belief", "stocked"))]
    if table == "trials":
        labels = columns[columns.index("action") : columns.index("probability")]
        return ["participant", "population", "episode", *labels, "belief"]
    return [column for column in columns if column in _NAMES]
