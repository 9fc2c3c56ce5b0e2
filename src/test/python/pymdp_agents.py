"""Random agents of both pymdp back ends, behind one interface."""

import jax.numpy as jnp
import numpy as np
from pymdp.agent import Agent as JaxAgent
from pymdp.legacy.agent import Agent as LegacyAgent


def random_model(seed):
    """Two or three factors, with dependencies in any order and tables linked across factors."""
    rng = np.random.default_rng(seed)
    states = rng.integers(2, 5, size=rng.integers(2, 4))
    outcomes = rng.integers(2, 5, size=3)
    controls = [3, 2, 1][: len(states)]
    factors = range(len(states))
    a_given = [[1, 0], [len(states) - 1], list(factors)]
    b_given = [[0], [0, 1], [2]][: len(states)]

    def table(rows, *columns):
        return np.moveaxis(rng.dirichlet(np.ones(rows), size=columns), -1, 0)

    return {
        "A": [table(n, *states[given]) for n, given in zip(outcomes, a_given, strict=True)],
        "B": [table(states[f], *states[b_given[f]], controls[f]) for f in factors],
        "C": [rng.normal(size=n) for n in outcomes],
        "D": [table(n) for n in states],
        "A_dependencies": a_given,
        "B_dependencies": b_given,
    }


def objects(tables):
    array = np.empty(len(tables), dtype=object)
    for i, table in enumerate(tables):
        array[i] = table
    return array


class Legacy:
    def __init__(self, model, iterations=200, **settings):
        tables = {key: objects(value) for key, value in model.items() if "_" not in key}
        self.agent = LegacyAgent(
            **tables,
            A_factor_list=model["A_dependencies"],
            B_factor_list=model["B_dependencies"],
            **settings,
        )
        self.agent.inference_params.update(num_iter=iterations, compute_vfe=False)

    def observe(self, observation, learn=False):
        before = self.agent.qs
        beliefs = self.agent.infer_states(observation)
        if learn:
            self.agent.update_A(observation)
            if self.agent.action is not None:
                self.agent.update_B(before)
        return list(beliefs)

    def policies(self):
        return np.array(self.agent.policies), self.agent.infer_policies()[0]

    def act(self, controls):
        self.agent.action = np.array(controls)


class Jax:
    def __init__(self, model, iterations=200, **settings):
        tables = {k: v if "_" in k else [jnp.array(t) for t in v] for k, v in model.items()}
        self.agent = JaxAgent(**tables, num_iter=iterations, **settings)
        self.prior = self.agent.D

    def observe(self, observation):
        self.beliefs = self.agent.infer_states([jnp.array([o]) for o in observation], self.prior)
        return [np.asarray(belief[0, -1]) for belief in self.beliefs]

    def policies(self):
        probabilities, _ = self.agent.infer_policies(self.beliefs)
        return np.asarray(self.agent.policies.policy_arr), np.asarray(probabilities[0])

    def act(self, controls):
        self.prior = self.agent.update_empirical_prior(jnp.array([controls]), self.beliefs)
