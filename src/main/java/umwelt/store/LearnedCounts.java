package umwelt.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.agent.ActiveInference;
import umwelt.engine.protocol.Lineage;
import umwelt.episode.AgentStates;
import umwelt.model.BadInputException;
import umwelt.model.Endings;
import umwelt.model.GenerativeModel;
import umwelt.model.LearnedHabits;
import umwelt.model.Table;
import umwelt.model.TableBuilder;
import umwelt.planning.Habits;
import umwelt.results.rows.WorldSnapshot;
import umwelt.results.statistics.FinishedJobs;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.RandomStreams;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.world.shared.Lives;
import umwelt.world.shared.WorldTables;

/**
 * What agents had learned when their job ended. Where they come and go, these are the ones that
 * another episode would begin with.
 */
public final class LearnedCounts {
  private final StoredRun.Subjects subjects;
  private final GenerativeModel model;
  private final List<SavedAgent> saved = new ArrayList<>();

  /** {@code founder} is the number of the one whose drawn settings it has. */
  private record SavedAgent(long number, int founder, byte[] state) {}

  public LearnedCounts(StoredRun run, StoredRun.Subjects subjects) throws IOException {
    this.subjects = subjects;
    Population population = subjects.population();
    model =
        population
            .type(0, subjects.scenario().episodes())
            .design()
            .orElseThrow(
                () -> new BadInputException(population.name() + " is a baseline, and has no model"))
            .model();
    FinishedJobs jobs = new FinishedJobs(run.folder(), run.plan());
    if (!jobs.has(subjects.job())) {
      throw new BadInputException(
          run.folder().root() + ": that part of the run is not finished. Resume it first");
    }
    WorldSnapshot snapshot = jobs.snapshot(subjects.job());
    if (subjects.scenario().hasLives()) {
      addSurvivors(snapshot);
    } else {
      for (int number = 0; number < population.size(); number++) {
        saved.add(new SavedAgent(number, number, snapshot.states()[subjects.agent(number)]));
      }
    }
  }

  private void addSurvivors(WorldSnapshot snapshot) {
    WorldAssignment assignment = subjects.scenario().assignment();
    for (int world = 0; world < snapshot.own().size(); world++) {
      WorldSnapshot.SavedWorld own = snapshot.own().get(world);
      Lineage lineage = new Lineage(assignment, world, assignment.seats(world));
      Lives lives = Lives.in(new WorldTables(lineage.founders(), Map.of(), Map.of(), own.tables()));
      for (int row = 0; row < lives.size(); row++) {
        if (lineage.population(lives, row) == subjects.index()) {
          saved.add(
              new SavedAgent(
                  lineage.number(lives.serials()[row]),
                  (int) lineage.number(lives.founders()[row]),
                  own.states()[row]));
        }
      }
    }
  }

  /** How many agents there are. */
  int size() {
    return saved.size();
  }

  /** One agent's model, with its counts as the prior. */
  public GenerativeModel of(long number) throws IOException {
    if (!subjects.scenario().hasLives()) {
      StoredRun.requireWithin("--agent", number, 0, size() - 1);
    }
    ActiveInference agent =
        restored(
            IntStream.range(0, size())
                .filter(i -> saved.get(i).number == number)
                .findFirst()
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "--agent %d: no such agent of %s was left after the last episode and the rules between episodes, and the counts of the dead are not kept"
                                .formatted(number, subjects.population().name()))));
    GenerativeModel learned = agent.design().model();
    for (int slot : model.learnedSlots()) {
      learned = learned.withCounts(slot, counts(agent, slot));
    }
    return withEndings(withHabits(learned, agent, agent.habitCounts()), agent.tables().endings());
  }

  /** The model with the mean of all the agents' counts. */
  public GenerativeModel mean() throws IOException {
    if (saved.isEmpty()) {
      throw new BadInputException(
          subjects.population().name()
              + " had died out by the end, and the counts of the dead are not kept");
    } else if (subjects.population().seats() > 1) {
      throw new BadInputException(
          subjects.population().name()
              + " has agents in seats with different roles, so they have no one mean. Choose one"
              + " with --agent");
    }
    GenerativeModel learned = model;
    for (int slot : model.learnedSlots()) {
      learned = learned.withCounts(slot, mean(size(), agent -> counts(agent, slot)));
    }
    return withEndings(withHabits(learned, restored(0), meanHabits()), meanEndings());
  }

  private double[] meanHabits() throws IOException {
    double[] mean = new double[restored(0).habitCounts().length];
    int agents = size();
    for (int number = 0; number < agents && mean.length > 0; number++) {
      double[] own = restored(number).habitCounts();
      Arrays.setAll(mean, i -> mean[i] + own[i] / agents);
    }
    return mean;
  }

  private static GenerativeModel withHabits(
      GenerativeModel model, ActiveInference agent, double[] counts) {
    Habits habits = agent.planning().habits();
    List<int[]> policies =
        IntStream.range(0, habits.isListed() ? habits.size() : 0).mapToObj(habits::policy).toList();
    return model.withTask(
        model.task().withHabits(counts.length == 0 ? null : new LearnedHabits(counts, policies)));
  }

  private @Nullable Endings meanEndings() throws IOException {
    Endings mean = null;
    int agents = size();
    for (int number = 0; number < agents; number++) {
      Endings own = restored(number).tables().endings();
      if (own != null) {
        mean = mean == null ? Endings.none(model.structure()) : mean;
        mean.addAll(own, 1.0 / agents);
      }
    }
    if (mean != null) {
      mean.commit();
    }
    return mean;
  }

  private static GenerativeModel withEndings(GenerativeModel model, @Nullable Endings endings) {
    return model.withTask(model.task().withEndings(endings));
  }

  /** The mean of one table over the first agents that have the population's first seat. */
  Table mean(int agents, Function<ActiveInference, Table> tableOf) throws IOException {
    List<Table> group = new ArrayList<>();
    for (int number = 0; number < agents; number++) {
      group.add(
          tableOf.apply(restored(number * subjects.population().seats())).times(1.0 / agents));
      if (group.size() == 64) {
        Table sum = sum(group);
        group.clear();
        group.add(sum);
      }
    }
    return sum(group);
  }

  private static Table sum(List<Table> tables) {
    TableBuilder sum = new TableBuilder(tables.get(0).rows());
    for (int column = 0; column < tables.get(0).columns(); column++) {
      for (Table table : tables) {
        sum.addToAll(table.floor(column));
        for (int k = table.start(column); k < table.start(column + 1); k++) {
          sum.add(table.rowAt(k), table.valueAt(k) - table.floor(column));
        }
      }
      sum.endColumn();
    }
    return sum.build();
  }

  private ActiveInference restored(int position) throws IOException {
    SavedAgent agent = saved.get(position);
    RandomStreams streams = subjects.scenario().streams(subjects.job().replicate());
    return (ActiveInference)
        AgentStates.restore(
            subjects.population(),
            streams,
            agent.founder,
            subjects.scenario().episodes(),
            agent.state);
  }

  private static Table counts(ActiveInference agent, int slot) {
    return Objects.requireNonNull(agent.tables().counts(slot)).counts();
  }
}
