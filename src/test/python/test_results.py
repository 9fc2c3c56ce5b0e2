"""Running scenarios, and reading what they write."""

import duckdb
import pandas as pd
import pytest

import umwelt

NAMES = ["=1+1", "'=2", "NA", "007", "@x", 'naïve, "so"']
MAZE = {"episodes": 2, "steps": 3, "trace": 2, "world": {"type": "t-maze"}}


@pytest.fixture(scope="module")
def results():
    agents = {"size": 5, "preferences.reward.reward": 2, "learning.D.context.prior": "flat"}
    sweep = {"populations.a.planning.precision": [0.1, 4], "world.arms": ["open", "absorbing"]}
    return umwelt.run({**MAZE, "populations": {"a": agents, "b": agents}, "sweep": sweep})


def test_tables_have_a_row_for_everything(results):
    assert len(results.episodes) == 4 * 2 * 10
    assert len(results.steps) == 4 * 2 * 4 * 3
    assert sorted(set(results.conditions["populations.a.planning.precision"])) == [0.1, 4]
    assert set(results.summary.population) == {"a", "b"}


def test_a_replay_agrees_with_the_table(results):
    row = results.episodes.query("condition == 1 and population == 'b' and agent == 3").iloc[1]
    replay = results.explain("b", agent=3, episode=2, condition=1)
    assert replay["measures"]["surprise"] == row.surprise


def test_every_file_loads_into_pandas_and_duckdb_with_no_options(results):
    whole = {"condition", "replicate", "episode", "agent", "world", "step", "n", "visits"}
    real = {"surprise", "model_error", "mean", "sd", "ci_low", "q50", "final", "p_cue", "G_cue"}
    text = {"population", "measure", "action", "location", "belief", "world.arms"}
    seen = set()
    for file in results.folder.glob("*.csv"):
        frame, relation = pd.read_csv(file), duckdb.sql(f"from '{file}'")
        assert (relation.columns, relation.shape) == (list(frame.columns), frame.shape)
        types = dict(zip(relation.columns, map(str, relation.types), strict=True))
        for names, kind, sql in (
            (whole, "i", "BIGINT"),
            (real, "f", "DOUBLE"),
            (text, "O", "VARCHAR"),
        ):
            for name in names & set(types):
                assert (frame[name].dtype.kind, types[name]) == (kind, sql), (file.name, name)
                seen.add(name)
    assert seen == whole | real | text


def test_names_stay_as_typed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.json").write_text(
        '{"labels": {"modalities": ["-m"], "outcomes": [["None", "+1"]], "controls": [["0", "1"]]},'
        ' "A": [[[0.5], [0.5]]], "B": [[[[1, 1]]]]}'
    )
    populations = {name: {"size": 2} for name in NAMES}
    world = {"type": "model", "file": "m.json"}
    results = umwelt.run({**MAZE, "world": world, "populations": populations}, out="a run")
    for table in (results.episodes, results.curves, results.steps, results.summary):
        assert set(table.population) == set(NAMES)
    assert set(results.steps["-m"]) == {"None", "+1"}
    assert set(results.steps.action.dropna()) == {"0", "1"}
    assert umwelt.Results("a run").episodes.equals(results.episodes)


def test_bad_input_raises_the_jars_message():
    with pytest.raises(umwelt.UmweltError, match=r"Did you mean.*episodes") as refusal:
        umwelt.run({**MAZE, "populations.a.size": 1}, {"episods": 3})
    assert refusal.value.exit_code == 2


def test_the_jar_is_the_one_named(tmp_path, monkeypatch):
    with pytest.raises(umwelt.UmweltError, match=r"absent\.jar: there is no such jar"):
        umwelt.run(MAZE, jar=tmp_path / "absent.jar")
    monkeypatch.delenv("UMWELT_JAR")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "target").mkdir()
    (tmp_path / "target" / "umwelt.jar").write_text("not a jar")
    with pytest.raises(umwelt.UmweltError, match=f"corrupt jarfile .*{tmp_path.name}"):
        umwelt.run(MAZE)


def test_a_finished_run_outlives_a_java_that_dies_in_its_report(monkeypatch):
    call = umwelt._commands.call

    def killed_at_the_end(jar, arguments):
        call(jar, arguments)
        raise umwelt.UmweltError("java ended with code -9", -9)

    monkeypatch.setattr(umwelt._commands, "call", killed_at_the_end)
    with pytest.warns(umwelt.UmweltWarning, match="the run is complete"):
        results = umwelt.run({**MAZE, "populations.a.size": 2}, {"episodes": 3})
    assert len(results.episodes) == 6


def test_a_table_that_was_saved_again_gets_a_warning():
    results = umwelt.run({"steps": 2, "world.type": "t-maze", "populations.a.size": 2})
    file = results.folder / "episodes.csv"
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    with pytest.warns(umwelt.UmweltWarning, match="episodes.csv is no longer as the run wrote it"):
        assert len(results.episodes) == 2


def test_lives_and_link_changes_keep_their_long_numbers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.world").write_text(
        "actions: go\nthe agent is replaced by a child\n"
        "the agent links to drawn(seat over strangers)\nreward is 1"
    )
    world = {"type": "rules", "file": "a.world", "agents": 3, "network": "none"}
    populations = {"007": {"size": 15, "type": "random"}}
    results = umwelt.run({"episodes": 1, "steps": 4, "world": world, "populations": populations})
    lives = results.lives
    assert set(lives.population) == {"007"}
    assert len(results.episodes.merge(lives, on=["world", "population", "agent"])) == len(lives)
    assert lives.parent.isna().sum() == lives.died_step.isna().sum() == 15
    last = lives.loc[lives.agent.idxmax()]
    assert last.agent == 5_000_000_009
    assert results.explain(agent=last.parent, episode=1)["first_step"] == 3
    assert len(results.link_changes.query("weight == 1")) == 6
