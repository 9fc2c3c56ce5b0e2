"""Writes Python values as scenario text."""

import json
import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

_DOTTED = re.compile(r"[A-Za-z][\w-]*(\.[\w-]+)+")
_FILE_KEY = re.compile(r".*\.(model|file|map|maps\.[^.]+)")


def hocon(value: Any, path: str = "") -> str:
    """File names become absolute, because the jar reads them relative to the scenario's file."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        # An include comes first, so that the keys beside it override it.
        keys = sorted(value, key=lambda key: key != "include")
        return "{\n" + "".join(_field(str(key), value[key], path) + "\n" for key in keys) + "}"
    if isinstance(value, list | tuple | range):
        return "[" + ", ".join(hocon(item, path) for item in value) + "]"
    if isinstance(value, os.PathLike) or (isinstance(value, str) and _names_file(value, path)):
        value = os.path.abspath(value)
    return json.dumps(value, allow_nan=False)


def _field(key: str, value: Any, path: str) -> str:
    if key == "include":
        return f"include {json.dumps(value)}"
    parts = key.split(".") if _DOTTED.fullmatch(key) else [key]
    return ".".join(map(json.dumps, parts)) + " = " + hocon(value, f"{path}.{key}")


def _names_file(text: str, path: str) -> bool:
    return bool(_FILE_KEY.fullmatch(path)) and ".options." not in path and os.path.isfile(text)
