"""Models that are drawn from a seed, over the range of shapes that people use."""

from dataclasses import dataclass, replace

import numpy as np
from workloads import REWARD, Batching, Learned, Model, Size, Table, Workload, moves

# The most that a drawn model may ask of pymdp for one decision, in multiplications.
MOST_WORK = 2e7
MOST_POLICIES = 6**4
# The most joint outcomes that exact mode may weigh in one step of the whole population.
MOST_JOINT_OUTCOMES = 4e8


@dataclass(frozen=True)
class Shape:
    """The last modality is the reward. `density` is the share of a column that is not zero."""

    states: tuple[int, ...]
    outcomes: tuple[int, ...]
    dependencies: tuple[tuple[int, ...], ...]
    actions: int
    horizon: int
    density: float = 1
    learned: str = ""
    novelty: bool = False
    steps: int = 11
    # The controls of the second factor, and the factor besides its own that moves each one.
    second_actions: int = 1
    links: tuple[tuple[int, int], ...] = ()
    precision_spread: float = 0

    def moved_by(self, factor: int) -> list[int]:
        return [factor, *(other for moved, other in self.links if moved == factor)]

    @property
    def policies(self) -> int:
        return int((self.actions * self.second_actions) ** self.horizon)

    @property
    def work(self) -> float:
        senses = sum(
            count * int(np.prod([self.states[f] for f in given]))
            for count, given in zip(self.outcomes, self.dependencies, strict=True)
        )
        moved = sum(
            size * int(np.prod([self.states[g] for g in self.moved_by(f)]))
            for f, size in enumerate(self.states)
        )
        return float(self.policies * self.horizon * (senses + moved))

    def __str__(self) -> str:
        learning = f", learning {self.learned}" if self.learned else ""
        actions = f"{self.actions}" + f" × {self.second_actions}" * (self.second_actions > 1)
        links = "".join(f"B{moved} reads {other}, " for moved, other in self.links)
        return (
            f"states {list(self.states)}, outcomes {list(self.outcomes)}, {actions} actions, "
            f"{links}horizon {self.horizon}, density {self.density}{learning}"
            f"{', novelty' * self.novelty}{', drawn precision' * (self.precision_spread > 0)}"
        )


def draw_shape(random: np.random.Generator) -> Shape:
    while True:
        factors = int(random.integers(1, 4))
        largest = (100, 24, 12)[factors - 1]
        states = [round(np.exp(random.uniform(np.log(3), np.log(largest))))]
        states += [int(size) for size in random.integers(2, 7, factors - 1)]
        senses = int(random.integers(1, 4))
        outcomes = [int(count) for count in random.integers(2, max(states) + 2, senses)]
        dependencies = [
            tuple(f for f in range(factors) if f == m % factors or random.random() < 0.4)
            for m in range(senses)
        ]
        learned = str(random.choice(["", "A", "B"]))
        shape = Shape(
            states=tuple(states),
            outcomes=(*outcomes, 3),
            dependencies=(*dependencies, tuple(sorted({0, factors - 1}))),
            actions=int(random.integers(2, 7)),
            horizon=int(random.integers(1, 5)),
            density=float(random.choice([0.1, 0.3, 1])),
            learned=learned,
            novelty=bool(learned) and random.random() < 0.5,
            second_actions=int(random.choice([1, 1, 2, 3])) if factors > 1 else 1,
            links=tuple(
                (f, (f + 1) % factors)
                for f in range(factors)
                if factors > 1 and random.random() < 0.3
            ),
        )
        if shape.work <= MOST_WORK and shape.policies <= MOST_POLICIES:
            return shape


def _table(random: np.random.Generator, rows: int, columns: list[int], density: float) -> Table:
    """Each column has its share of the rows, and at least two, so that every table is noisy."""
    ranks = random.random((rows, *columns)).argsort(axis=0)
    weights = (0.01 + random.gamma(0.5, size=ranks.shape)) * (ranks < max(2, density * rows))
    return np.asarray(weights / weights.sum(axis=0))


def _model(random: np.random.Generator, shape: Shape) -> Model:
    # Where several factors meet a zero, the two sides' mean-field schemes may settle differently.
    likelihoods = [
        _table(
            random, rows, [shape.states[f] for f in given], 1 if len(given) > 1 else shape.density
        )
        for rows, given in zip(shape.outcomes, shape.dependencies, strict=True)
    ]
    given = [[shape.states[g] for g in shape.moved_by(f)] for f in range(len(shape.states))]
    transitions = [_table(random, shape.states[0], [*given[0], shape.actions], shape.density)]
    for f, size in enumerate(shape.states[1:], 1):
        noise = _table(random, size, [*given[f], shape.second_actions if f == 1 else 1], 1)
        transitions.append(
            0.8 * np.eye(size).reshape(size, size, *[1] * len(given[f])) + 0.2 * noise
        )
    return Model(
        factors=[f"factor-{f}" for f in range(len(shape.states))],
        modalities=[*(f"sense-{m}" for m in range(len(shape.outcomes) - 1)), REWARD],
        A=likelihoods,
        A_dependencies=[list(given) for given in shape.dependencies],
        B=transitions,
        C=[*(np.zeros(count) for count in shape.outcomes[:-1]), np.array([0.0, 2, -2])],
        D=[_table(random, size, [], 1) for size in shape.states],
        B_dependencies=[shape.moved_by(f) for f in range(len(shape.states))],
    )


def _workload(name: str, model: Model, shape: Shape) -> Workload:
    batch = int(np.clip(8e7 / shape.work, 8, 400))
    linked = any(len(given) > 1 for given in shape.dependencies) and not name.startswith("bandit")
    joint_outcomes = int(np.prod(shape.outcomes)) * shape.policies
    return Workload(
        name=name,
        model=model,
        learned=Learned(shape.learned, 0, 0.25) if shape.learned else None,
        steps=shape.steps,
        horizon=shape.horizon,
        precision=4,
        population=1_000,
        ordinary=Size(max(500, 8 * batch), 8),
        quick=Size(50, 2),
        iterations=8 if linked else 1,
        batchings=(
            Batching(batch, shared=True),
            Batching(batch // 4, shared=True),
            Batching(batch // 4),
            Batching(4 * batch, shared=True),
        ),
        trial_episodes=8,
        novelty=shape.novelty,
        precision_spread=shape.precision_spread,
        about=str(shape),
        # On each of the kinds below, XLA's threads reach at most 60% of what two processes do.
        thorough=False,
        exact_population=int(np.clip(MOST_JOINT_OUTCOMES / joint_outcomes, 20, 1_000)),
    )


def drawn(seed: int) -> Workload:
    random = np.random.default_rng(seed)
    shape = draw_shape(random)
    model = _model(random, shape)
    spread = 2 if random.random() < 0.3 else 0
    return _workload(f"generated-{seed}", model, replace(shape, precision_spread=spread))


def _of_shape(name: str, shape: Shape) -> Workload:
    return _workload(name, _model(np.random.default_rng(0), shape), shape)


def bandit(arms: int = 4) -> Workload:
    """The agents choose an arm, see which they chose, and learn what each pays."""
    pays = np.linspace(0.2, 0.8, arms)
    model = Model(
        factors=["arm"],
        modalities=[REWARD, "arm"],
        A=[np.stack([np.zeros(arms), pays, 1 - pays]), np.eye(arms)],
        A_dependencies=[[0], [0]],
        B=[np.repeat(np.eye(arms)[:, None, :], arms, axis=1)],
        C=[np.array([0.0, 1, -1]), np.zeros(arms)],
        D=[np.eye(arms)[0]],
    )
    shape = Shape((arms,), (3, arms), ((0,), (0,)), arms, horizon=1, learned="A")
    return _workload("bandit", model, shape)


def noisy_grid(side: int = 10) -> Workload:
    """A move goes another way one time in five, and one sighting in five is of any cell at all."""
    cells = side * side
    meant = moves(side, side)
    reward = np.zeros((3, cells))
    reward[0] = 1
    reward[:, 2 * side + 2] = [0, 1, 0]
    model = Model(
        factors=["location"],
        modalities=["location", REWARD],
        A=[0.8 * np.eye(cells) + 0.2 / cells, reward],
        A_dependencies=[[0], [0]],
        B=[0.8 * meant + 0.2 * meant.mean(axis=2, keepdims=True)],
        C=[np.zeros(cells), np.array([0.0, 4, 0])],
        D=[np.full(cells, 1 / cells)],
    )
    shape = Shape((cells,), (cells, 3), ((0,), (0,)), actions=5, horizon=3, density=5 / cells)
    return _workload("noisy-grid", model, shape)


KINDS = {
    workload.name: workload
    for workload in (
        _of_shape("dense", Shape((64,), (32, 3), ((0,), (0,)), actions=4, horizon=3)),
        _of_shape("dense-learning", Shape((32,), (32, 3), ((0,), (0,)), 4, 3, learned="A")),
        _of_shape("three-factors", Shape((8, 4, 3), (8, 4, 3), ((0,), (0, 1), (0, 2)), 4, 3)),
        bandit(),
        noisy_grid(),
    )
}
