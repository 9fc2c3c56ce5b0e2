"""Lays the caller's labels over a model's own."""

from collections.abc import Mapping, Sequence
from typing import Any

_OWNERS = {"states": "factors", "controls": "factors", "outcomes": "modalities"}
_STEMS = {"factors": "factor", "modalities": "modality"}


def merged(own: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Whatever `given` leaves out stays as it was, also within one key."""
    labels = {**own, **given}
    for key, owner in _OWNERS.items():
        if not own.get(key):
            continue
        # The caller may speak of a variable by its old name or its new one.
        renamed = dict(zip(_names(own, owner, given), _names(labels, owner, own), strict=False))
        values = {}
        for source in (own, given):
            listed = source.get(key) or {}
            if not isinstance(listed, Mapping):
                if len(renamed) == 1 and isinstance(listed[0], str | int):
                    listed = [listed]
                if len(listed) != len(renamed):
                    raise ValueError(f"labels[{key!r}] needs {len(renamed)} lists")
                listed = dict(
                    zip(renamed if source is own else renamed.values(), listed, strict=True)
                )
            for name, value in listed.items():
                final = source is given and name in renamed.values()
                if value is not None:
                    values[name if final else renamed.get(name, name)] = value
        complete = set(values) == set(renamed.values())
        labels[key] = [values[name] for name in renamed.values()] if complete else values
    return labels


def _names(labels: Mapping[str, Any], owner: str, other: Mapping[str, Any]) -> Sequence[str]:
    """The names of the factors or modalities, or as many default ones as either side implies."""
    if labels.get(owner):
        return list(labels[owner])
    keys = [owner, *(key for key, of in _OWNERS.items() if of == owner)]
    count = max(len(side.get(key) or ()) for side in (labels, other) for key in keys)
    return [f"{_STEMS[owner]}{i}" for i in range(count)]
