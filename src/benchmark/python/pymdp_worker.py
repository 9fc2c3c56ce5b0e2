"""One pymdp process: compiles a workload, waits for a line on stdin, runs, and prints JSON.

The loop is a `lax.scan` over pymdp's own `Agent` methods. Its `rollout` has no episodes, plans once
more after the last observation, plans before it learns from the latest one, and stacks the learned
tables of every step. Arithmetic stays in pymdp's default float32.
"""

import argparse
import json
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import equinox as eqx
import jax
import jax.numpy as jnp
import jax.random as jr
import numpy as np
import pymdp_novelty
from catalogue import find
from jax import Array, lax
from pymdp.agent import Agent
from workloads import REWARD, REWARD_WORTH, Model, Table, Workload

Measures = dict[str, Array]
Simulation = Callable[[Array], Measures]


def _arrays(tables: list[Table]) -> list[Array]:
    return [jnp.asarray(table) for table in tables]


class World:
    """Samples a batch of worlds from a model, with one draw of random numbers for each step.

    It stands in for `PymdpEnv`, whose slow import and many key splits would count against pymdp.
    """

    def __init__(self, model: Model, batch: int) -> None:
        self.model = model
        self.shape = (len(model.B) + len(model.A), batch)

    def reset(self, key: Array) -> tuple[list[Array], list[Array]]:
        noise = jr.uniform(key, self.shape)
        state = [self._draw(d, (), noise[f]) for f, d in enumerate(self.model.D)]
        return self._observe(state, noise), state

    def step(self, key: Array, old: list[Array], action: Array) -> tuple[list[Array], list[Array]]:
        noise = jr.uniform(key, self.shape)
        state = [
            self._draw(b, (*(old[g] for g in self.model.moved_by[f]), action[:, f]), noise[f])
            for f, b in enumerate(self.model.B)
        ]
        return self._observe(state, noise), state

    def _observe(self, state: list[Array], noise: Array) -> list[Array]:
        tables = enumerate(zip(self.model.A, self.model.A_dependencies, strict=True), len(state))
        return [
            self._draw(a, tuple(state[f] for f in given), noise[row])[:, None]
            for row, (a, given) in tables
        ]

    @staticmethod
    def _draw(table: Table, column: tuple[Array, ...], noise: Array) -> Array:
        thresholds = jnp.asarray(np.moveaxis(table.cumsum(axis=0)[:-1], 0, -1))
        return (thresholds[column] <= noise[:, None]).sum(axis=-1)


def _agent(workload: Workload, horizon: int, batch: int) -> Agent:
    model, learned = workload.model, workload.learned
    tables = {"A": _arrays(model.A), "B": _arrays(model.B)}
    learning: dict[str, Any] = {}
    if learned:
        counts = [jnp.full(table.shape, learned.strength, float) for table in tables[learned.kind]]
        flat = counts[learned.index]
        tables[learned.kind][learned.index] = flat / flat.sum(axis=0)
        learning = {f"p{learned.kind}": counts, f"learn_{learned.kind}": True}
    agent = Agent(
        **tables,
        **learning,
        C=_arrays(model.C),
        D=_arrays(model.D),
        A_dependencies=model.A_dependencies,
        B_dependencies=model.moved_by,
        # Several controls are drawn together, as Umwelt draws them.
        sampling_mode="full" if sum(b.shape[-1] > 1 for b in model.B) > 1 else "marginal",
        policy_len=horizon,
        gamma=float(workload.precision),
        action_selection="stochastic",
        inference_algo="fpi",
        use_param_info_gain=workload.novelty,
        num_iter=workload.iterations,
        batch_size=batch,
    )
    if learned and learned.kind == "A":
        # The update skips modalities whose counts are None, but the constructor refuses None.
        only = [p if m == learned.index else None for m, p in enumerate(agent.pA)]
        agent = eqx.tree_at(lambda a: a.pA, agent, only)
    return agent


def simulation(workload: Workload, horizons: list[int], batch: int, episodes: int) -> Simulation:
    """A function from a key to one fresh batch's measures, each shaped [episode, agent]."""
    model, learned = workload.model, workload.learned
    world = World(model, batch)
    agents = {h: _agent(workload, h, batch) for h in sorted({1, *horizons})}
    planners = [agents[h] for h in range(min(horizons), max(horizons) + 1)]
    fresh = agents[1]
    worth = jnp.asarray(REWARD_WORTH)

    def reward(seen: list[Array]) -> Array:
        return worth[seen[model.modalities.index(REWARD)][:, 0]]

    # Only what is learned or drawn is carried through the loops, so the rest is constant to XLA.
    def own_parts(agent: Agent) -> list[Array]:
        drawn = [agent.gamma] if workload.precision_spread else []
        if learned is None:
            return drawn
        names = (learned.kind, f"p{learned.kind}")
        return [*(getattr(agent, name)[learned.index] for name in names), *drawn]

    def knowing(agent: Agent, parts: list[Array]) -> Agent:
        return eqx.tree_at(own_parts, agent, parts) if parts else agent

    def first_actions(planner: Agent, parts: list[Array], qs: list[Array]) -> Any:
        q_pi, _ = knowing(planner, parts).infer_policies(qs)
        return q_pi.reshape(batch, fresh.policies.num_policies, -1).sum(axis=-1)

    def step(carry: Any, inputs: tuple[Array, Array]) -> tuple[Any, Array]:
        parts, before, state = carry
        horizon, key = inputs
        keys = jr.split(key, batch + 1)
        plans = [partial(first_actions, planner) for planner in planners]
        marginal = lax.switch(horizon - min(horizons), plans, parts, before)
        # The policies of horizon 1 are the actions, so one compiled sampler serves every horizon.
        action = fresh.sample_action(marginal, rng_key=keys[1:])
        seen, state = world.step(keys[0], state, action)
        agent = knowing(fresh, parts)
        qs = agent.infer_states(seen, agent.update_empirical_prior(action, before))
        if agent.learn_A:
            agent = agent.infer_parameters(qs, seen, None)
        if agent.learn_B:
            pairs = [jnp.concatenate(pair, axis=1) for pair in zip(before, qs, strict=True)]
            agent = agent.infer_parameters(qs, seen, action, beliefs_B=pairs)
        return (own_parts(agent), qs, state), reward(seen)

    def episode(parts: list[Array], key: Array) -> tuple[list[Array], Measures]:
        keys = jr.split(key, workload.steps)
        seen, state = world.reset(keys[0])
        agent = knowing(fresh, parts)
        qs = agent.infer_states(seen, agent.D)
        if agent.learn_A:
            agent = agent.infer_parameters(qs, seen, None)
        inputs = (jnp.asarray(horizons), keys[1:])
        (parts, _, _), rewards = lax.scan(step, (own_parts(agent), qs, state), inputs)
        measures = {REWARD: reward(seen) + rewards.sum(axis=0)}
        if learned:
            truth = getattr(model, learned.kind)[learned.index]
            distances = jnp.abs(parts[0] - truth).sum(axis=1) / 2
            measures["model_error"] = distances.reshape(batch, -1).mean(axis=1)
        return parts, measures

    def run(key: Array) -> Measures:
        parts = own_parts(fresh)
        if workload.precision_spread:
            key, for_precision = jr.split(key)
            parts[-1] = jr.uniform(for_precision, (batch,), float, *workload.precisions)
        return lax.scan(episode, parts, jr.split(key, episodes))[1]

    return run


def shared_simulation(
    workload: Workload, horizons: list[int], batch: int, episodes: int
) -> Simulation:
    """The same, batched by `vmap`, so that tables that are not learned have no copy per agent."""
    single = jax.vmap(simulation(workload, horizons, 1, episodes), out_axes=1)

    def run(key: Array) -> Measures:
        return {name: values[..., 0] for name, values in single(jr.split(key, batch)).items()}

    return run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workload")
    parser.add_argument("--batch", type=int, required=True)
    parser.add_argument("--episodes", type=int, required=True)
    parser.add_argument("--shared", action="store_true")
    parser.add_argument("--trial", action="store_true", help="compile only the full horizon")
    parser.add_argument("--agents", type=int, default=1, help="run at least so many")
    parser.add_argument("--seconds", type=float, default=0, help="run at least so long")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    build = shared_simulation if args.shared else simulation
    workload = find(args.workload)
    pymdp_novelty.install()
    horizons = [workload.horizon] * (workload.steps - 1) if args.trial else workload.horizons
    key = jr.key(args.seed)
    run = jax.jit(build(workload, horizons, args.batch, args.episodes)).lower(key).compile()
    jr.fold_in(key, 0).block_until_ready()  # this too compiles on first use
    print("ready", flush=True)
    if not sys.stdin.readline():
        return

    batches: list[Measures] = []
    start = time.perf_counter()
    while len(batches) * args.batch < args.agents:
        batches.append(jax.device_get(run(jr.fold_in(key, len(batches)))))
    needed = time.perf_counter() - start
    while time.perf_counter() - start < args.seconds:
        batches.append(jax.device_get(run(jr.fold_in(key, len(batches)))))
    seconds = time.perf_counter() - start

    moments = {}
    for name in batches[0]:
        values = np.concatenate([batch[name] for batch in batches], axis=1, dtype=np.float64)
        moments[name] = [values.mean(axis=1).tolist(), (values**2).mean(axis=1).tolist()]
    times = {"seconds": seconds, "extra": seconds - needed}
    print(json.dumps({"agents": len(batches) * args.batch, **times, "moments": moments}))


if __name__ == "__main__":
    main()
