import os
import subprocess
import sys
from pathlib import Path

import pytest

from umwelt import _startup
from umwelt._jar import command_line, find_jar


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("UMWELT_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("JAVA_TOOL_OPTIONS", raising=False)
    return tmp_path / "cache"


def test_the_first_run_leaves_an_archive_from_which_later_commands_load(cache):
    assert not any("Archive" in word for word in command_line(find_jar(None), ["--version"]))
    command_line(find_jar(None), ["first.conf"])
    assert [file.suffix for file in cache.iterdir()] == [".jsa"]

    command = command_line(find_jar(None), ["--version"], ["-Xlog:class+load"])
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "umwelt.cli.Main source: shared objects file" in loaded


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for Java is a shell script")
def test_a_java_without_archives_is_asked_once_and_old_archives_go(cache, tmp_path):
    java = tmp_path / "java"
    java.write_text(f"#!/bin/sh\necho asked >> {tmp_path}/calls\nexit 1\n")
    java.chmod(0o755)
    cache.mkdir()
    for age, name in enumerate(["mine", *(f"{i:016x}" for i in range(4))]):
        Path(cache, f"{name}.jsa").touch()
        os.utime(cache / f"{name}.jsa", (age, age))

    assert [_startup.options(str(java), find_jar(None), ["run"]) for _ in range(2)] == [[], []]
    assert (tmp_path / "calls").read_text() == "asked\n"
    assert len(list(cache.iterdir())) == 4
    assert (cache / "mine.jsa").exists()


def test_a_cache_that_cannot_be_written_is_passed_over(cache):
    cache.write_text("a file, where a folder should be")
    assert command_line(find_jar(None), ["run"])[1] == "-jar"


def test_the_command_starts_without_pandas():
    program = "import sys, umwelt._console; print('pandas' in sys.modules)"
    said = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert said.stdout.strip() == b"False"
