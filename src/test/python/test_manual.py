"""The Python examples of each page run, in order."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


PAGES = [
    page
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    if "```python" in page.read_text(encoding="utf-8") and page.name != "fitting-tutorial.md"
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "scenarios", tmp_path / "scenarios")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    text = page.read_text(encoding="utf-8")
    for name, content in re.findall(r"```hocon (\S+)\n(.*?)```", text, re.DOTALL):
        Path(name).write_text(content, encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert examples
    names = {"__name__": "__main__"}
    for example in examples:
        exec(example, names)


def test_the_fitting_tutorial_gives_its_table_and_its_figure(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    text = (ROOT / "docs" / "fitting-tutorial.md").read_text(encoding="utf-8")
    printed = ""
    for language, block in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if language == "sh":
            for line in block.splitlines():
                command = ["java", "-jar", os.environ["UMWELT_JAR"], *shlex.split(line)[1:]]
                done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
                assert "warning" not in done.stderr
                printed = done.stdout
        elif language == "text":
            assert block in printed
        elif language == "python":
            exec(block, {})
        else:
            shipped = {"hocon": "bandit-fit.conf", "csv": "bandit-choices.csv"}[language]
            assert block in Path(shipped).read_text(encoding="utf-8")
    assert "forgetting" in Path("table.csv").read_text(encoding="utf-8")
    assert Path("figure.pdf").stat().st_size > 5000
