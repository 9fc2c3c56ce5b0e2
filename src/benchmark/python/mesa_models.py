"""Three living worlds in Mesa, with closed forms for the agents' choices.

As a script it runs one of them, and prints its agent-steps and its measures as JSON.
"""

import argparse
import json
import math
import statistics
from collections import defaultdict

import mesa
import networkx as nx
from mesa.discrete_space import (
    Cell,
    CellAgent,
    FixedAgent,
    Network,
    OrthogonalMooreGrid,
    OrthogonalVonNeumannGrid,
)


def sigmoid(x: float) -> float:
    return 1 / (1 + math.exp(-x))


class Resident(CellAgent):
    def __init__(self, model: "Segregation", cell: Cell, red: bool) -> None:
        super().__init__(model)
        self.cell = cell
        self.red = red
        self.moves = 0

    def alike(self) -> float | None:
        colours = [other.red for other in self.cell.neighborhood.agents]
        return colours.count(self.red) / len(colours) if colours else None

    def choose(self) -> None:
        alike = self.alike()
        content = alike is None or alike >= self.model.want
        if self.random.random() < (self.model.p_content if content else self.model.p_discontent):
            self.model.claims[self.model.grid.select_random_empty_cell()].append(self)


class Segregation(mesa.Model):
    def __init__(
        self,
        seed: int,
        side: int = 20,
        agents: int = 300,
        want: float = 0.3,
        comfort: float = 2,
        precision: float = 16,
    ) -> None:
        super().__init__(seed=seed)
        self.want = want
        self.p_content = sigmoid(precision * (math.log(2) - comfort / 2))
        self.p_discontent = sigmoid(precision * (math.log(2) + comfort / 2))
        self.grid = OrthogonalMooreGrid((side, side), torus=True, capacity=1, random=self.random)
        self.claims: dict[Cell, list[Resident]] = defaultdict(list)
        for seat, cell in enumerate(self.random.sample(self.grid.all_cells.cells, agents)):
            Resident(self, cell, red=seat < agents / 2)

    def step(self) -> None:
        self.agents.do("choose")
        for cell, movers in self.claims.items():
            winner = self.random.choice(movers)
            winner.cell = cell
            winner.moves += 1
        self.claims.clear()

    def measures(self) -> dict[str, float]:
        shares = [share for share in self.agents.map("alike") if share is not None]
        moved = self.agents.agg("moves", statistics.fmean) / self.steps
        return {"alike": statistics.fmean(shares), "moved": moved}


class Animal(CellAgent):
    fertility: float

    def __init__(self, model: "Predators", cell: Cell, energy: float) -> None:
        super().__init__(model)
        self.cell = cell
        self.energy = energy
        self.target = cell
        self.eaten = False

    def has_food(self, cell: Cell) -> bool:
        raise NotImplementedError

    def feed(self) -> None:
        raise NotImplementedError

    def choose(self) -> None:
        """Reads the state before the move, and changes nothing that others read."""
        beside = self.cell.neighborhood.cells
        signs = [cell for cell in beside if self.has_food(cell)]
        if signs and self.random.random() < self.model.p_led:
            self.target = self.random.choice(signs)
        else:
            self.target = self.random.choice(beside)
        self.energy -= 1
        self.feed()

    def move(self) -> None:
        if self.eaten or self.energy <= 1e-9:
            self.remove()
            return
        self.cell = self.target
        if self.random.random() < self.fertility:
            self.energy /= 2
            type(self)(self.model, self.cell, self.energy)

    def company(self) -> tuple[int, int]:
        """The sheep and the wolves on its cell."""
        here = self.cell.agents
        sheep = sum(isinstance(animal, Sheep) for animal in here)
        return sheep, len(here) - sheep


class Sheep(Animal):
    fertility = 0.1

    def has_food(self, cell: Cell) -> bool:
        return cell in self.model.grass

    def feed(self) -> None:
        sheep, wolves = self.company()
        self.eaten = wolves > 0
        if self.cell in self.model.grass:
            self.energy += 4 / sheep
            self.model.grazed.add(self.cell)


class Wolf(Animal):
    fertility = 0.04

    def has_food(self, cell: Cell) -> bool:
        return any(isinstance(animal, Sheep) for animal in cell.agents)

    def feed(self) -> None:
        sheep, wolves = self.company()
        self.energy += 10 * sheep / wolves


class Predators(mesa.Model):
    def __init__(
        self,
        seed: int,
        side: int = 20,
        sheep: int = 80,
        wolves: int = 10,
        regrowth: float = 0.1,
        precision: float = 1,
    ) -> None:
        super().__init__(seed=seed)
        self.regrowth = regrowth
        # One that is not led goes any way, which may happen to be the way of the sign.
        self.p_led = (math.exp(precision) - 1) / (math.exp(precision) + 3)
        self.grid = OrthogonalVonNeumannGrid((side, side), torus=True, random=self.random)
        cells = self.grid.all_cells
        self.grass = {cell for cell in cells if self.random.random() < 0.5}
        self.grazed: set[Cell] = set()
        for kind, count, energy in ((Sheep, sheep, 4), (Wolf, wolves, 10)):
            for _ in range(count):
                kind(self, cells.select_random_cell(), energy)

    def step(self) -> None:
        self.agents.do("choose")
        self.agents.do("move")
        for cell in self.grid.all_cells:
            if cell not in self.grass and self.random.random() < self.regrowth:
                self.grass.add(cell)
        self.grass -= self.grazed
        self.grazed.clear()

    def measures(self) -> dict[str, float]:
        sheep = sum(isinstance(animal, Sheep) for animal in self.agents)
        grass = len(self.grass) / len(self.grid.all_cells)
        return {"sheep": sheep, "wolves": len(self.agents) - sheep, "grass": grass}


class Voter(FixedAgent):
    def __init__(self, model: "Voters", cell: Cell) -> None:
        super().__init__(model)
        self.cell = cell
        self.red = self.chosen = self.random.random() < 0.5
        self.neighbours: list[Voter] = []

    def meet(self) -> None:
        self.neighbours = list(self.cell.neighborhood.agents)

    def choose(self) -> None:
        heard = self.random.choice(self.neighbours).red
        follows = self.model.p_follow == 1 or self.random.random() < self.model.p_follow
        self.chosen = heard if follows else not heard

    def advance(self) -> None:
        self.red = self.chosen

    def agreement(self) -> float:
        return statistics.fmean(other.red == self.red for other in self.neighbours)


class Voters(mesa.Model):
    """Each says what it heard with sigmoid(precision), which by default is always."""

    def __init__(self, seed: int, agents: int = 100, precision: float = math.inf) -> None:
        super().__init__(seed=seed)
        self.p_follow = sigmoid(precision)
        graph = nx.watts_strogatz_graph(agents, 4, 0.1, seed=seed)
        self.grid = Network(graph, capacity=1, random=self.random)
        for cell in self.grid.all_cells:
            Voter(self, cell)
        self.agents.do("meet")

    def step(self) -> None:
        self.agents.do("choose")
        self.agents.do("advance")

    def measures(self) -> dict[str, float]:
        return {"agreement": statistics.fmean(self.agents.map("agreement"))}


MODELS = {"segregation": Segregation, "predators": Predators, "voters": Voters}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", choices=MODELS)
    parser.add_argument("--rounds", type=int, required=True)
    parser.add_argument("--worlds", type=int, default=1)
    parser.add_argument("--set", action="append", default=[], metavar="NAME=NUMBER")
    args = parser.parse_args()
    settings = {name: json.loads(value) for name, value in (s.split("=") for s in args.set)}
    agent_steps = 0
    values: dict[str, list[float]] = defaultdict(list)
    for seed in range(args.worlds):
        model = MODELS[args.model](seed, **settings)
        for _ in range(args.rounds):
            agent_steps += len(model.agents)
            model.step()
        for name, value in model.measures().items():
            values[name].append(value)
    measures = {
        name: {
            "mean": statistics.fmean(each),
            "error": statistics.stdev(each) / math.sqrt(len(each)) if len(each) > 1 else None,
        }
        for name, each in values.items()
    }
    print(json.dumps({"agent_steps": agent_steps, "measures": measures}))


if __name__ == "__main__":
    main()
