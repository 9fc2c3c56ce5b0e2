"""What a workload is, and three from the literature. Both sides take their arrays from here."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.float64]

# Every model has a modality of this name, with these outcomes, which both sides score alike.
REWARD = "reward"
REWARD_OUTCOMES = ("none", "reward", "loss")
REWARD_WORTH = (0, 1, -1)


@dataclass(frozen=True)
class Model:
    """A generative model in pymdp's layout. Without `B_dependencies`, each factor moves alone."""

    factors: list[str]
    modalities: list[str]
    A: list[Table]
    A_dependencies: list[list[int]]
    B: list[Table]
    C: list[Table]
    D: list[Table]
    B_dependencies: list[list[int]] | None = None

    @property
    def moved_by(self) -> list[list[int]]:
        return self.B_dependencies or [[f] for f in range(len(self.B))]


@dataclass(frozen=True)
class Learned:
    """The one table, A[index] or B[index], that is learned, from counts all equal to `strength`."""

    kind: str
    index: int
    strength: float


@dataclass(frozen=True)
class Size:
    agents: int
    episodes: int

    def __str__(self) -> str:
        return f"{self.agents:,} agents × {self.episodes:,} episode{'s' * (self.episodes > 1)}"


@dataclass(frozen=True)
class Batching:
    """How pymdp groups agents: by `batch_size`, or by `vmap` with fixed tables `shared`."""

    size: int
    shared: bool = False


@dataclass(frozen=True)
class Workload:
    name: str
    model: Model
    learned: Learned | None
    steps: int
    horizon: int
    precision: float
    population: int
    ordinary: Size
    quick: Size
    # pymdp cannot stop at convergence, so it gets what the model needs in place of its default 16.
    iterations: int
    # What to try for pymdp (--quick takes the first), and the episodes that a trial batch runs.
    batchings: tuple[Batching, ...]
    trial_episodes: int
    novelty: bool = False
    # Each agent draws its precision evenly from within so much of the population's.
    precision_spread: float = 0
    about: str = ""
    # Whether pymdp's tuning may go on past one further round, and try XLA's threads.
    thorough: bool = True
    # Fewer agents for exact mode, where one episode of the whole population could take hours.
    exact_population: int | None = None

    @property
    def precisions(self) -> tuple[float, float]:
        return self.precision - self.precision_spread, self.precision + self.precision_spread

    @property
    def horizons(self) -> list[int]:
        """The horizon of each decision of an episode: no plan reaches beyond the episode's end."""
        return [min(self.horizon, left) for left in range(self.steps - 1, 0, -1)]


def _certain(size: int, index: int) -> Table:
    table = np.zeros(size)
    table[index] = 1
    return table


def _uniform(size: int) -> Table:
    return np.full(size, 1 / size)


def _unchanging(size: int) -> Table:
    return np.eye(size)[:, :, None]


def _silent(outcomes: int, *states: int) -> Table:
    """A likelihood that shows its first outcome everywhere."""
    table = np.zeros((outcomes, *states))
    table[0] = 1
    return table


def moves(rows: int, columns: int) -> Table:
    """Up, down, left, right and stay, on an open grid whose cells are numbered by rows."""
    table = np.zeros((rows * columns, rows * columns, 5))
    for row, column in np.ndindex(rows, columns):
        for action, (down, right) in enumerate([(-1, 0), (1, 0), (0, -1), (0, 1), (0, 0)]):
            to_row = min(max(row + down, 0), rows - 1)
            to_column = min(max(column + right, 0), columns - 1)
            table[to_row * columns + to_column, row * columns + column, action] = 1
    return table


def t_maze() -> Workload:
    """The paper's maze and episodes. The agents know the cue, and learn what each place pays."""
    center, cue_place, arms = 0, 3, (1, 2)
    reward = _silent(3, 4, 2)
    cue = np.full((2, 4, 2), 0.5)
    cue[:, cue_place] = np.eye(2)
    for context, arm in enumerate(arms):
        reward[:, arm, context] = [0, 0.98, 0.02]
        reward[:, arm, 1 - context] = [0, 0.02, 0.98]
    steps = np.zeros((4, 4, 4))
    for place, action in np.ndindex(4, 4):
        steps[place if place in arms else action, place, action] = 1
    return Workload(
        name="t-maze",
        model=Model(
            factors=["location", "context"],
            modalities=["location", REWARD, "cue"],
            A=[np.eye(4), reward, cue],
            A_dependencies=[[0], [0, 1], [0, 1]],
            B=[steps, _unchanging(2)],
            C=[np.zeros(4), np.array([0.0, 2, -3]), np.zeros(2)],
            D=[_certain(4, center), _uniform(2)],
        ),
        learned=Learned("A", 1, 0.25),
        steps=3,
        horizon=2,
        precision=2,
        population=10_000,
        ordinary=Size(10_000, 64),
        quick=Size(1_000, 16),
        iterations=2,
        batchings=(Batching(500), Batching(100), Batching(2_500)),
        trial_episodes=16,
    )


def grid() -> Workload:
    """An open 10×10 grid. The agents see where they are, and learn where each move leads."""
    reward = _silent(3, 100)
    # The goal is near the start, so that the first episodes already earn something to compare.
    reward[:, 22] = [0, 1, 0]
    return Workload(
        name="grid",
        model=Model(
            factors=["location"],
            modalities=["location", REWARD],
            A=[np.eye(100), reward],
            A_dependencies=[[0], [0]],
            B=[moves(10, 10)],
            C=[np.zeros(100), np.array([0.0, 4, 0])],
            D=[_certain(100, 0)],
        ),
        learned=Learned("B", 0, 0.01),
        steps=21,
        horizon=4,
        precision=4,
        population=1_000,
        ordinary=Size(40, 2),
        quick=Size(6, 1),
        iterations=1,
        batchings=(Batching(1), Batching(2), Batching(4, shared=True)),
        trial_episodes=1,
    )


def cue_chaining() -> Workload:
    """On a 5×7 grid, one cue says where a second is, and the second says which site pays."""
    first_cue, second_cues, sites = 14, (2, 10, 24, 30), (12, 26)
    first = _silent(5, 35, 4)
    first[:, first_cue] = np.eye(5)[:, 1:]
    second = _silent(3, 35, 4, 2)
    for which, cell in enumerate(second_cues):
        second[:, cell, which] = np.eye(3)[:, 1:]
    reward = _silent(3, 35, 2)
    for which, cell in enumerate(sites):
        reward[:, cell, which] = [0, 1, 0]
        reward[:, cell, 1 - which] = [0, 0, 1]
    return Workload(
        name="cue-chaining",
        model=Model(
            factors=["location", "second-cue", "site"],
            modalities=["location", "first-cue", "second-cue", REWARD],
            A=[np.eye(35), first, second, reward],
            A_dependencies=[[0], [0, 1], [0, 1, 2], [0, 2]],
            B=[moves(5, 7), _unchanging(4), _unchanging(2)],
            C=[np.zeros(35), np.zeros(5), np.zeros(3), np.array([0.0, 2, -4])],
            D=[_certain(35, 0), _uniform(4), _uniform(2)],
        ),
        learned=None,
        steps=14,
        horizon=4,
        precision=16,
        population=1_000,
        ordinary=Size(100, 5),
        quick=Size(50, 2),
        iterations=4,
        batchings=(Batching(10, shared=True), Batching(2), Batching(50, shared=True)),
        trial_episodes=1,
    )


WORKLOADS = {workload.name: workload for workload in (t_maze(), grid(), cue_chaining())}
