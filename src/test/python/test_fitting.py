"""Fits and recoveries from data frames."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import umwelt

CASE = Path(__file__).parents[1] / "resources" / "fitting"


def laboratory_frame():
    """Two participants' choices, with a laboratory's names and codes and its rows shuffled."""
    steps = pd.read_csv(CASE / "choices.csv").query("participant in ('p01', 'p02')")
    chosen, seen = (steps[steps.step == step].reset_index() for step in (1, 2))
    frame = pd.DataFrame(
        {
            "subj": chosen.participant.str[1:].astype(int),
            "trial": chosen.episode,
            "key": chosen.action.map({"left": 1.0, "right": 2.0}),
            "won": seen.reward == "reward",
        }
    )
    return frame.sample(frac=1, random_state=0)


LAYOUT = {
    "data.columns": {"participant": "subj", "episode": "trial", "action": "key", "reward": "won"},
    "data.codes.action": {"left": 1, "right": 2},
    "data.codes.reward": {"reward": True, "loss": False},
}
TWO_MODELS = {"populations.lapsing": None}


def test_a_data_frame_gives_the_reference_fit_and_trials_that_merge_with_it():
    frame = laboratory_frame()
    results = umwelt.fit(CASE / "fit.conf", frame.set_index(["subj", "trial"]), LAYOUT | TWO_MODELS)

    fit = results.fits.set_index(["participant", "population"]).loc[1, "forgetting"]
    assert fit.log_evidence == pytest.approx(-69.711, abs=0.001)
    assert len(results.estimates) == 2 * (3 + 2)
    assert results.comparison.protected_exceedance.sum() == pytest.approx(1)
    trials = results.trials.query("population == 'forgetting' and participant == 1")
    merged = frame.merge(trials, left_on=["subj", "trial"], right_on=["participant", "episode"])
    assert len(merged) == 120
    assert np.log(merged.probability).sum() == pytest.approx(fit.log_likelihood)

    why = results.explain(1, "forgetting", episode=2)
    right = trials.set_index("episode").p_right[2]
    assert why["steps"][0]["action_probabilities"][1] == pytest.approx(right)


def test_nan_is_a_missed_trial():
    frame = laboratory_frame()
    frame.loc[(frame.subj == 2) & (frame.trial <= 3), "key"] = np.nan
    results = umwelt.fit(CASE / "scenario.conf", frame, LAYOUT)
    assert results.fits.groupby("participant").choices.max().to_dict() == {1: 120, 2: 117}
    assert "237 choices and 3 missed trials" in results.reading[0]
    assert "Left out 3 outcomes of missed trials." in results.reading
    trials = results.trials.query("participant == 2 and population == 'steady'")
    assert trials.probability.isna().tolist() == [True] * 3 + [False] * 117


def test_codes_are_never_guessed():
    layout = {key: value for key, value in LAYOUT.items() if key != "data.codes.action"}
    with pytest.raises(umwelt.UmweltError, match=r"data\.codes\.action"):
        umwelt.fit(CASE / "scenario.conf", laboratory_frame(), layout)


def test_a_recovery_gives_its_tables(tmp_path):
    results = umwelt.recover(CASE / "fit.conf", TWO_MODELS, participants=3, out=tmp_path / "r")
    assert list(results.recovery.participants) == [3] * 5
    assert results.confusion.groupby("true_population").share.sum().tolist() == [1, 1]
    assert json.loads((results.folder / "fit.json").read_text())["fits"] == 12
    with pytest.raises(umwelt.UmweltError, match="fit writes it"):
        _ = results.comparison


def test_a_group_takes_its_covariates_from_a_data_frame():
    folder = Path(__file__).parents[3] / "scenarios" / "fitting"
    data = pd.read_csv(folder / "rivals.csv")
    people = data.groupby("participant")[["patient"]].first()
    overrides = {"data.predictions": 20, "data.held-out": 0.25}
    fit = umwelt.fit(
        folder / "groups.conf", data.drop(columns="patient"), overrides, covariates=people
    )
    effect = fit.group.query("term == 'patient' and setting == 'parameters.rate'")
    assert effect.transformed.item() == pytest.approx(1.329333, abs=1e-5)
    assert set(fit.checks.participant.dropna()) == set(fit.held_out.participant) == {*people.index}
    with pytest.raises(umwelt.UmweltError, match=r"data\.condition"):
        _ = fit.by_condition
