"""Writes the data on which `umwelt fit` is timed."""

from pathlib import Path

CASE = Path(__file__).resolve().parents[2] / "test" / "resources" / "fitting"
SCENARIO = CASE / "fit.conf"
FITS = 36


def write_choices(folder: Path, copies: int) -> Path:
    """The twelve reference participants, each so many times under other names."""
    header, *rows = (CASE / "choices.csv").read_text().splitlines()
    path = folder / f"choices-{copies}.csv"
    path.write_text("\n".join([header, *(f"{n}-{row}" for n in range(copies) for row in rows)]))
    return path
