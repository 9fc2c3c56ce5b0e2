"""What the releases promised to Python programs and to clients of the protocol."""

import inspect
import json
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import umwelt

FIRST = Path(__file__).parents[1] / "resources" / "released"
SECOND = FIRST / "second"


def lines(file):
    return file.read_text().splitlines()


def facts():
    """A line for each public name, and one for each argument."""
    for name in umwelt.__all__:
        value = getattr(umwelt, name)
        yield from facts_about(name, value)
        if inspect.isclass(value):
            yield from (f"{name} is a {parent.__name__}" for parent in value.__mro__[1:-1])
            for member in vars(value):
                if not member.startswith("_"):
                    yield from facts_about(f"{name}.{member}", getattr(value, member))


def facts_about(name, value):
    yield name
    if inspect.isfunction(value) or (inspect.isclass(value) and "__init__" in vars(value)):
        for position, argument in enumerate(inspect.signature(value).parameters.values()):
            place = "keyword" if argument.kind == argument.KEYWORD_ONLY else position
            default = "required" if argument.default is argument.empty else repr(argument.default)
            yield f"{name}({argument.name}) {place} {default}"


def test_every_released_name_and_argument_is_still_there():
    released = {*lines(FIRST / "python-api.txt"), *lines(SECOND / "python-api.txt")}
    current = set(facts())
    assert released - current == set()
    required = {f for f in current if f.endswith(" required") and f.split("(")[0] in released}
    assert required - released == set()


def test_results_and_errors_keep_their_attributes():
    results = umwelt.Results(FIRST / "runs" / "grid-finished")
    assert (results.folder.name, results.log) == ("grid-finished", "")
    assert (len(results.episodes), len(results.conditions)) == (144, 2)
    error = umwelt.UmweltError("why", 1, "all of it")
    assert (error.exit_code, error.log) == (1, "all of it")


@pytest.mark.filterwarnings("ignore::umwelt.UmweltWarning")
def test_a_released_program_gives_its_released_values(tmp_path):
    program = SECOND / "programs" / "analysis.py"
    values = runpy.run_path(str(program))["run"](SECOND, tmp_path)
    for value, released in zip(values, lines(program.with_suffix(".txt")), strict=True):
        assert str(value) == released or value == pytest.approx(float(released), abs=1e-4)


def includes(found, released):
    """An object may have gained keys; all else is the same."""
    if isinstance(released, dict):
        return all(key in found and includes(found[key], item) for key, item in released.items())
    if isinstance(released, list):
        return len(found) == len(released) and all(map(includes, found, released))
    return found == released


@pytest.mark.parametrize(
    ("release", "env"), [(FIRST, "gymnasium:make"), (SECOND, "corridor:world")]
)
def test_the_server_gives_the_released_replies(release, env, tmp_path):
    shutil.copy(SECOND / "programs" / "corridor.py", tmp_path)
    said = [line[2:] for line in lines(release / "protocol.txt")]
    command = [sys.executable, "-m", "umwelt", env]
    with subprocess.Popen(command, stdin=-1, stdout=-1, text=True, cwd=tmp_path) as server:
        for request, reply in zip(said[::2], said[1::2], strict=True):
            print(request, file=server.stdin, flush=True)
            assert includes(json.loads(server.stdout.readline()), json.loads(reply))
