"""Times one large world beside Mesa, and the cost of a step among a million agents."""

import csv
import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from measuring import BenchmarkError, Row, log
from umwelt_side import Umwelt

ROUNDS = 2_000
STUDIES = Path(__file__).resolve().parents[3] / "scenarios" / "studies"
MESA_MODELS = Path(__file__).with_name("mesa_models.py")
VOTER_PRECISION = 4

VOTER_WORLD = """
factor opinion: red, blue
actions: red, blue
opinion becomes the action

modality heard: red, blue
heard is drawn(opinion over neighbours)

measure agreement: share(neighbours where opinion is my opinion)
"""

# It prefers by 1 to have said what it heard, and so does that with sigmoid(precision).
VOTER_MODEL = """
factor theirs: red, blue
factor agreed: no, yes
actions: red, blue

theirs becomes any
agreed starts no
agreed becomes no
when theirs is the action, agreed becomes yes

modality heard: red, blue
heard shows the theirs

unobserved modality agreement: no, yes
agreement is the agreed
prefer agreement: yes 1
"""

VOTER_SCENARIO = """
parameters { agents = 100, rounds = 100, worlds = 1 }
steps = rounds + 1
world {
  type = rules
  file = "voters.world"
  agents = agents
  turns = together
  network { type = watts-strogatz, degree = 4, probability = 0.1 }
}
populations.voters.size = agents * worlds
"""

VOTERS = {
    "voters-scripted": 'type = script, script = "action is heard"',
    "voters-inferring": (
        f'model = "voters.model", planning {{ horizon = 1, precision = {VOTER_PRECISION} }}'
    ),
}

FIELD_WORLD = """
cell number scent
scent starts at uniform(0, 1)
scent becomes 0.9 * mean(scent over cells beside) + count(everyone here)

actions: north, east, south, west
the agent moves the action
measure smell: scent
"""

FIELD_SCENARIO = """
parameters { side = 1000, rounds = 100 }
steps = rounds + 1
world { type = rules, file = "field.world", agents = 100, space { size = side, wrap = true } }
populations.walkers { size = 100, type = random }
"""

NAMES = ("segregation", "predators", *VOTERS)


def _size(name: str, agents: int) -> dict[str, int]:
    """The parameters for about so many agents, as densely as in the study's defaults."""
    if name == "segregation":
        return {"side": round(math.sqrt(agents * 400 / 300)), "agents": agents}
    if name == "predators":
        # The default world of 400 cells comes to hold about 119 animals.
        worlds = agents / 119
        side = round(20 * math.sqrt(worlds))
        return {"side": side, "sheep": round(80 * worlds), "wolves": round(10 * worlds)}
    return {"agents": agents}


@dataclass(frozen=True)
class Command:
    agent_steps: int
    seconds: float

    @property
    def rate(self) -> float:
        return self.agent_steps / self.seconds

    def __str__(self) -> str:
        return f"{self.agent_steps:,} agent-steps in {self.seconds:.1f} s"


@dataclass(frozen=True)
class Living:
    umwelt: Umwelt
    quick: bool
    rounds: int

    def beside_mesa(self, name: str, with_mesa: bool) -> Iterator[Row]:
        agents, rounds = (1_000, min(self.rounds, 20)) if self.quick else (10_000, self.rounds)
        ours = self._umwelt(name, agents, rounds)
        about = f"one world of about {agents:,} agents, {rounds:,} rounds: {ours}"
        theirs, ratio = "", ""
        if with_mesa:
            mesa = _mesa(name, agents, rounds)
            theirs, ratio = f"{mesa.rate:,.0f}", f"{ours.rate / mesa.rate:.2f}×"
            about += f"; Mesa: {mesa}"
        yield name, "agent-steps/s, whole command", f"{ours.rate:,.0f}", theirs, ratio, about

    def large_world(self) -> Iterator[Row]:
        few, many = (1_000, 10_000) if self.quick else (10_000, 1_000_000)
        # Both sizes take as many agent-steps, so that warm-up weighs on them alike.
        agent_steps = many * max(2, min(self.rounds, 20))
        for name in (*VOTERS, "segregation"):
            small, large = (self._step(name, agents, agent_steps) for agents in (few, many))
            about = f"{many:,} agents against {few:,} ({small:.0f} ns), -Xmx3g"
            yield (
                name,
                "cost of an agent-step",
                f"{large:.0f} ns",
                "",
                f"{large / small:.2f}×",
                about,
            )

    def field(self) -> Iterator[Row]:
        side, rounds = (100, 10) if self.quick else (1_000, 500)
        (self.umwelt.folder / "field.world").write_text(FIELD_WORLD)
        scenario = self.umwelt.folder / "field.conf"
        scenario.write_text(FIELD_SCENARIO)
        seconds = []
        for times in (1, 4):
            with tempfile.TemporaryDirectory(dir=self.umwelt.folder) as scratch:
                parameters = {"side": side, "rounds": times * rounds}
                seconds.append(self._run(scenario, Path(scratch, "run"), parameters))
        cost = 1e9 * (seconds[1] - seconds[0]) / (3 * rounds * side**2)
        about = f"{side**2:,} cells; {4 * rounds:,} rounds take {seconds[1]:.1f} s in all"
        yield "field", "cost of a cell's step", f"{cost:.1f} ns", "", "", about

    def _run(
        self, scenario: Path, out: Path, parameters: dict[str, int], jvm: Sequence[str] = ()
    ) -> float:
        """The seconds that the whole command takes."""
        settings = [f"--set=parameters.{key}={value}" for key, value in parameters.items()]
        arguments = ["run", str(scenario), f"--out={out}", "--threads=2", *settings]
        return self.umwelt.command(*arguments, jvm=jvm)[0]

    def _step(self, name: str, agents: int, agent_steps: int) -> float:
        """In nanoseconds. The difference between two runs leaves out all that comes only once."""
        short, long = (
            self._umwelt(name, agents, times * agent_steps // agents, ["-Xmx3g"])
            for times in (1, 4)
        )
        return 1e9 * (long.seconds - short.seconds) / (long.agent_steps - short.agent_steps)

    def _umwelt(self, name: str, agents: int, rounds: int, jvm: Sequence[str] = ()) -> Command:
        parameters = {**_size(name, agents), "rounds": rounds, "worlds": 1}
        with tempfile.TemporaryDirectory(dir=self.umwelt.folder) as scratch:
            out = Path(scratch, "run")
            seconds = self._run(self._scenario(name), out, parameters, jvm)
            steps = _animal_steps(out, rounds) if name == "predators" else agents * rounds
        log(f"  Umwelt, {name}: {Command(steps, seconds)}")
        return Command(steps, seconds)

    def _scenario(self, name: str) -> Path:
        if name not in VOTERS:
            return STUDIES / f"{name}.conf"
        folder = self.umwelt.folder
        (folder / "voters.world").write_text(VOTER_WORLD)
        (folder / "voters.model").write_text(VOTER_MODEL)
        path = folder / f"{name}.conf"
        path.write_text(f"{VOTER_SCENARIO}populations.voters {{ {VOTERS[name]} }}\n")
        return path


def _animal_steps(run: Path, rounds: int) -> int:
    """Each population repeats a shared measure, and nobody chooses at the last step."""
    with (run / "step-curves.csv").open(newline="") as file:
        alive = {
            (row["measure"], row["step"]): float(row["mean"])
            for row in csv.DictReader(file)
            if row["measure"] in ("sheep", "wolves") and row["mean"] and int(row["step"]) <= rounds
        }
    if not alive:
        raise BenchmarkError("step-curves.csv has neither of the measures sheep and wolves")
    return round(sum(alive.values()))


def _mesa(name: str, agents: int, rounds: int) -> Command:
    settings = _size(name, agents)
    if name == "voters-inferring":
        settings["precision"] = VOTER_PRECISION
    model = "voters" if name in VOTERS else name
    command = [sys.executable, str(MESA_MODELS), model, f"--rounds={rounds}"]
    command += [f"--set={key}={value}" for key, value in settings.items()]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise BenchmarkError(f"Mesa ended with code {done.returncode}:\n{done.stderr[-2000:]}")
    result = Command(json.loads(done.stdout)["agent_steps"], seconds)
    log(f"  Mesa, {name}: {result}")
    return result
