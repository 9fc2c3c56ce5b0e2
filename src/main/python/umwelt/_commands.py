"""The jar's commands as functions."""

import json
import os
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from umwelt._arrays import to_json
from umwelt._hocon import hocon
from umwelt._jar import PathLike, UmweltError, UmweltWarning, call, find_jar
from umwelt._results import Results
from umwelt._serving.launch import world_command

Scenario = PathLike | Mapping[str, Any]


def run(
    scenario: Scenario,
    overrides: Mapping[str, Any] | None = None,
    *,
    env: Any = None,
    out: PathLike | None = None,
    seed: int | None = None,
    threads: int | None = None,
    timeout: float | None = None,
    jar: PathLike | None = None,
) -> Results:
    """Runs a scenario file, or a dict with the same keys.

    `overrides` maps dotted keys to values. `env` becomes the world: an environment, a function
    that makes one from `world.options`, or a `World`; it may take `timeout` seconds to answer.
    Without `out`, the run folder is temporary and lasts as long as the result.
    """
    found = find_jar(jar)
    scratch = tempfile.TemporaryDirectory(prefix="umwelt-")
    try:
        folder = Path(scratch.name, "run") if out is None else Path(out).absolute()
        arguments = scenario_arguments(scenario, overrides, env, Path(scratch.name))
        arguments += flags(out=folder, seed=seed, threads=threads, world_timeout=timeout)
        log = _run_to_end(found, arguments, folder)
    except BaseException:
        scratch.cleanup()
        raise
    world = [word for word in arguments if word.startswith("--world-")]
    return Results._of_run(folder, found, log, scratch, world)


def _run_to_end(jar: Path, arguments: list[str], folder: Path) -> str:
    """Returns the log. Java may be killed while it draws the report, and the run is still whole."""
    earlier = _has_finished(folder)
    try:
        return call(jar, ["run", *arguments])[1]
    except UmweltError as error:
        if earlier or not _has_finished(folder):
            raise
        warnings.warn(f"the run is complete, but has no report: {error}", UmweltWarning, 3)
        return error.log


def _has_finished(folder: Path) -> bool:
    try:
        return bool(json.loads((folder / "run.json").read_bytes())["status"] == "finished")
    except (OSError, ValueError, KeyError, TypeError):
        return False


def explain(
    scenario: Scenario,
    history: PathLike | Mapping[str, Any],
    overrides: Mapping[str, Any] | None = None,
    *,
    population: str | None = None,
    env: Any = None,
    jar: PathLike | None = None,
) -> dict[str, Any]:
    """Feeds a history to a new agent, and returns what it believed, weighed and learned."""
    with tempfile.TemporaryDirectory(prefix="umwelt-") as scratch:
        if isinstance(history, Mapping):
            file = Path(scratch, "history.json")
            file.write_text(to_json(history), encoding="utf-8")
            history = file
        arguments = scenario_arguments(scenario, overrides, env, Path(scratch))
        arguments += flags(history=os.fspath(history), population=population)
        output, _ = call(find_jar(jar), ["explain", "--json", *arguments])
    return dict(json.loads(output))


def scenario_arguments(
    scenario: Scenario, overrides: Mapping[str, Any] | None, env: Any, scratch: Path
) -> list[str]:
    if isinstance(scenario, Mapping):
        file = scratch / "scenario.conf"
        file.write_text(hocon(scenario), encoding="utf-8")
        scenario = file
    arguments = [os.path.abspath(scenario)]
    if env is not None:
        arguments += [
            "--set=world.type=external",
            *flags(world_command=world_command(env, scratch)),
        ]
    for key, value in (overrides or {}).items():
        if value is None and key.startswith("world.options."):
            # A bare null would take the option away, and the environment would use its default.
            key, _, option = key.rpartition(".")
            value = {option: None}
        arguments.append(f"--set={key}={hocon(value, '.' + key)}")
    return arguments


def flags(**values: object) -> list[str]:
    return [
        f"--{name.replace('_', '-')}={value}" for name, value in values.items() if value is not None
    ]
