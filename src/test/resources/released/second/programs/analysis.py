import pandas as pd

import umwelt


def run(release, scratch):
    scenario = release / "fits" / "bandit.conf"
    data = pd.read_csv(release / "fits" / "bandit.csv", sep=";", skiprows=1, dtype=str)
    fit = umwelt.fit(scenario, data, {"seed": 2}, out=scratch / "fit", resume=True, threads=1)
    yield from fit.fits[["participant", "population", "log_evidence"]].iloc[0]
    yield from fit.estimates[["setting", "estimate"]].iloc[0]
    yield fit.correlations["correlation"].iloc[0]
    yield fit.comparison["protected_exceedance"].iloc[0]
    yield fit.trials["probability"].sum()

    stored = umwelt.FitResults(release / "fits" / "bandit-finished")
    yield stored.folder.name
    yield from stored.explain(2, "forgetting", episode=9)["steps"][0]["action_probabilities"]
    yield len(stored.plot("estimates", measure="retention").figure.axes)

    recovery = umwelt.recover(scenario, {"episodes": 12}, participants=3, seed=4, threads=1)
    yield from recovery.recovery[["setting", "bias"]].iloc[0]
    yield recovery.confusion["share"].iloc[0]

    village = umwelt.Results(release / "runs" / "village-finished")
    yield village.table("links")["weight"].sum()
    yield from village.plot("curves", measure="store", population="learners").lines[0].get_ydata()
