"""Figures, and what a notebook shows."""

import matplotlib
import pytest

import umwelt
from umwelt import _progress

matplotlib.use("agg")

NAME = "<b>$a$"
SCENARIO = {
    "name": NAME,
    "episodes": 6,
    "steps": 3,
    "world": {"type": "t-maze", "changes": [{"episode": 4, "right-probability": 0.1}]},
    "populations": {NAME: {"size": 30, "preferences.reward.reward": 2}, "_plain": {"size": 30}},
    "sweep.world.cue-validity": [0.6, 0.9],
}


@pytest.fixture(scope="module")
def results():
    return umwelt.run(SCENARIO)


def test_the_curves_are_those_of_the_table(results, tmp_path):
    axes = results.plot(measure="success", where={"cue-validity": 0.9})

    rows = results.curves.query("measure == 'success' and condition == 1 and population == @NAME")
    assert list(axes.lines[0].get_ydata()) == pytest.approx(list(rows["mean"]))
    band = axes.collections[0].get_paths()[0].vertices[:, 1]
    assert (band.min(), band.max()) == pytest.approx((rows.ci_low.min(), rows.ci_high.max()))
    assert axes.lines[0].get_linestyle() != axes.lines[1].get_linestyle()
    axes.figure.savefig(tmp_path / "figure.svg")
    drawn = (tmp_path / "figure.svg").read_text(encoding="utf-8")
    assert all(f">{text}</text>" in drawn for text in ("Episode", "&lt;b&gt;$a$", "_plain"))


def test_a_flat_curve_is_drawn_from_zero(results):
    flat = results.plot(measure="surprise", population=NAME, condition=1)
    assert flat.get_ylim()[0] <= 0 < min(flat.lines[0].get_ydata())


def test_a_sweep_goes_onto_given_axes(results):
    import matplotlib.pyplot as plt

    _, (_, right) = plt.subplots(ncols=2)
    assert results.plot("sweep", population="_plain", ax=right) is right
    rows = results.summary.query("measure == 'reward' and population == '_plain'")
    assert list(right.lines[0].get_xdata()) == [0.6, 0.9]
    assert list(right.lines[0].get_ydata()) == pytest.approx(list(rows["final"]))


def test_a_notebook_gets_the_summary_with_names_as_text(results):
    shown = results._repr_html_()
    assert "reward, last episode" in shown
    assert shown.count("&lt;b&gt;$a$") == 3
    assert NAME not in shown


def test_a_notebook_gives_the_range_of_a_swept_size():
    swept = umwelt.run({**SCENARIO, "sweep.populations._plain.size": [2, 5]})
    assert "4 conditions, 32 to 35 agents, 6 episodes" in swept._repr_html_()


def test_progress_is_drawn_and_kept_out_of_the_log(monkeypatch, capsys):
    monkeypatch.setattr(_progress, "is_watched", lambda: True)
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0)

    log = umwelt.run(SCENARIO).log

    assert "720/720" in capsys.readouterr().err
    assert "progress:" not in log


def test_a_figure_takes_a_title_labels_and_limits(results):
    axes = results.plot(condition=0, title="Mine", y_label="Pay", y_limits=(-2, 3))

    assert axes.get_title() == "Mine\ncue validity = 0.6"
    assert (axes.get_ylabel(), axes.get_ylim()) == ("Pay", (-2, 3))


def test_a_world_is_drawn_where_its_rows_say_and_animated(tmp_path):
    (tmp_path / "a.world").write_text(
        "actions: north, east\nthe agent moves the action\ncell number h\nh starts at y"
    )
    (tmp_path / "s.conf").write_text(
        "steps = 4, record = 1, populations.a { size = 3, type = random }\n"
        "world { type = rules, file = a.world, agents = 3, space { size = 5, capacity = 1 } }"
    )
    walk = umwelt.run(tmp_path / "s.conf")

    axes = walk.plot("world", steps=[3, 4])

    assert (
        axes.collections[-1].get_offsets().tolist()
        == walk.steps.query("step == 3")[["x", "y"]].to_numpy().tolist()
    )
    assert axes.images[0].get_array().shape == (5, 5, 4)
    axes.figure.savefig(tmp_path / "world.png")
    assert walk.animate(tmp_path / "a.gif", rate=5).read_bytes().startswith(b"GIF89a")
