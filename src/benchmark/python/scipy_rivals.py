"""The five models of scenarios/fitting/rivals.conf, fitted as a SciPy user would.

It takes the data's file, and prints each fit's log evidence as JSON. The starts and the curvature
are those that docs/fitting.md describes.
"""

import csv
import json
import sys
from collections.abc import Callable, Sequence
from math import exp, log, pi
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

# Whether the choice was left, and the reward as 1 or -1.
Trials = list[tuple[bool, int]]
Likelihood = Callable[[Sequence[float], Trials], float]
STEP = 0.002


def sigmoid(x: float) -> float:
    return 1 / (1 + exp(-x)) if x > -700 else 1e-300


def logit(p: float) -> float:
    return log(p / (1 - p))


def rescorla_wagner(x: Sequence[float], trials: Trials) -> float:
    rate, beta = sigmoid(x[0]), exp(x[1])
    q, total = [0.0, 0.0], 0.0
    for left, reward in trials:
        total += log(sigmoid(beta * (q[left] - q[not left])))
        q[left] += rate * (reward - q[left])
    return total


def two_rates(x: Sequence[float], trials: Trials) -> float:
    gain, loss, beta, stick = sigmoid(x[0]), sigmoid(x[1]), exp(x[2]), x[3]
    q, last, total = [0.0, 0.0], 0, 0.0
    for left, reward in trials:
        side = 1 if left else -1
        total += log(sigmoid(beta * (q[left] - q[not left]) + stick * last * side))
        q[left] += (gain if reward > q[left] else loss) * (reward - q[left])
        last = side
    return total


def win_stay(x: Sequence[float], trials: Trials) -> float:
    stay, shift = sigmoid(x[0]), sigmoid(x[1])
    p_left, total = 0.5, 0.0
    for left, reward in trials:
        total += log(max(1e-300, p_left if left else 1 - p_left))
        again = stay if reward > 0 else 1 - shift
        p_left = again if left else 1 - again
    return total


def kalman(x: Sequence[float], trials: Trials) -> float:
    drift, beta = exp(x[0]), exp(x[1])
    m, v, total = [0.0, 0.0], [1.0, 1.0], 0.0
    for left, reward in trials:
        total += log(sigmoid(beta * (m[left] - m[not left])))
        gain = v[left] / (v[left] + 1)
        m[left] += gain * (reward - m[left])
        v[left] *= 1 - gain
        v = [v[0] + drift, v[1] + drift]
    return total


def hidden_state(x: Sequence[float], trials: Trials) -> float:
    hazard, precision = sigmoid(x[0]), exp(x[1])
    q, total = 0.5, 0.0
    for left, reward in trials:
        total += log(sigmoid(precision * 1.2 * (2 * q - 1) * (1 if left else -1)))
        if_left_is_good = 0.8 if left == (reward > 0) else 0.2
        q = q * if_left_is_good / (q * if_left_is_good + (1 - q) * (1 - if_left_is_good))
        q = q * (1 - hazard) + (1 - q) * hazard
    return total


MODELS: dict[str, tuple[Likelihood, list[float]]] = {
    "rescorla-wagner": (rescorla_wagner, [logit(0.3), log(2)]),
    "two-rates": (two_rates, [logit(0.3), logit(0.3), log(2), 0]),
    "win-stay": (win_stay, [logit(0.7), logit(0.7)]),
    "kalman": (kalman, [log(0.1), log(2)]),
    "hidden-state": (hidden_state, [logit(0.05), log(2)]),
}


def evidence(likelihood: Likelihood, means: list[float], trials: Trials) -> float:
    centre, axes = np.array(means), np.eye(len(means))

    def cost(x: np.ndarray) -> float:
        prior = float((x - centre) @ (x - centre)) / 2 + len(x) / 2 * log(2 * pi)
        return prior - likelihood(x.tolist(), trials)

    starts = [centre, *(centre + 1.5 * axes), *(centre - 1.5 * axes)]
    best = min((minimize(cost, start) for start in starts), key=lambda found: found.fun)
    corners = [(1, 1, 1), (-1, -1, 1), (1, -1, -1), (-1, 1, -1)]
    curvature = [
        [sum(w * cost(best.x + STEP * (s * a + t * b)) for s, t, w in corners) for b in axes]
        for a in axes
    ]
    ln_determinant = np.linalg.slogdet(np.array(curvature) / (2 * STEP) ** 2)[1]
    return float(-best.fun + len(means) / 2 * log(2 * pi) - ln_determinant / 2)


def main() -> None:
    people: dict[str, Trials] = {}
    with Path(sys.argv[1]).open(newline="") as file:
        for row in csv.DictReader(file):
            trial = row["action"] == "left", 1 if row["reward"] == "reward" else -1
            people.setdefault(row["participant"], []).append(trial)
    found = {
        model: {name: evidence(likelihood, means, trials) for name, trials in people.items()}
        for model, (likelihood, means) in MODELS.items()
    }
    print(json.dumps(found))


if __name__ == "__main__":
    main()
