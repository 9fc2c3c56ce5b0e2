package umwelt.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.agent.ActiveInference;
import umwelt.episode.AgentStates;
import umwelt.model.BadInputException;
import umwelt.model.Endings;
import umwelt.model.GenerativeModel;
import umwelt.model.LearnedHabits;
import umwelt.model.Table;
import umwelt.model.TableBuilder;
import umwelt.planning.Habits;
import umwelt.results.statistics.FinishedJobs;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.RandomStreams;

/** What agents had learned when their job ended. */
public final class LearnedCounts {
  private final StoredRun.Subjects subjects;
  private final GenerativeModel model;
  private final byte[][] states;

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
    states = jobs.snapshot(subjects.job()).states();
  }

  /** One agent's model, with its counts as the prior. */
  public GenerativeModel of(int number) throws IOException {
    ActiveInference agent = restored(number);
    GenerativeModel learned = agent.design().model();
    for (int slot : model.learnedSlots()) {
      learned = learned.withCounts(slot, counts(agent, slot));
    }
    return withEndings(withHabits(learned, agent, agent.habitCounts()), agent.tables().endings());
  }

  /** The model with the mean of all the agents' counts. */
  public GenerativeModel mean() throws IOException {
    if (subjects.population().seats() > 1) {
      throw new BadInputException(
          subjects.population().name()
              + " has agents in seats with different roles, so they have no one mean. Choose one"
              + " with --agent");
    }
    GenerativeModel learned = model;
    for (int slot : model.learnedSlots()) {
      learned =
          learned.withCounts(
              slot, mean(subjects.population().size(), agent -> counts(agent, slot)));
    }
    return withEndings(withHabits(learned, restored(0), meanHabits()), meanEndings());
  }

  private double[] meanHabits() throws IOException {
    double[] mean = new double[restored(0).habitCounts().length];
    int agents = subjects.population().size();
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
    int agents = subjects.population().size();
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

  private ActiveInference restored(int number) throws IOException {
    byte[] state = states[subjects.agent(number)];
    RandomStreams streams = subjects.scenario().streams(subjects.job().replicate());
    return (ActiveInference)
        AgentStates.restore(
            subjects.population(), streams, number, subjects.scenario().episodes(), state);
  }

  private static Table counts(ActiveInference agent, int slot) {
    return Objects.requireNonNull(agent.tables().counts(slot)).counts();
  }
}
