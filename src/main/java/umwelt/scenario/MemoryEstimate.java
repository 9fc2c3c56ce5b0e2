package umwelt.scenario;

import java.util.Comparator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import umwelt.model.BadInputException;
import umwelt.model.HeapBudget;
import umwelt.model.Numbers;
import umwelt.model.Space;
import umwelt.scenario.condition.AgentMemory;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.world.shared.SharedWorld;

/**
 * An estimate of the heap that a run needs, in bytes, by what needs it.
 *
 * @param agents their actors, histories and first counts, and what their worlds keep
 * @param growth what their counts and Q-tables gain by the last episode
 * @param planning scratch space on all threads
 * @param rows those on their way to the files, with the traces
 */
public record MemoryEstimate(double agents, double growth, double planning, double rows) {
  private static final double BASE = 14e6;

  /** An actor with its mailbox and plain state, and its share of a round's rows and totals. */
  private static final double PER_AGENT = 1500;

  private static final double PER_SAVED_AGENT = 260;
  private static final double RUNNING_BLOCKS_PER_THREAD = 16;
  private static final double PER_WORLD = 900;
  private static final double BUSY_WORLDS_PER_THREAD = 4;

  /** Before a move and after it, and a cell's place in the index of agents. */
  private static final double PER_CELL_VALUE = 16;

  private static final double PER_CELL = 4;

  /** In the worlds, in their blocks, and in two snapshots. */
  private static final double COPIES_OF_TABLES = 4;

  private static final double PER_TRACED_STEP = 800;
  private static final double PER_ROW = 100;
  private static final double ROWS_IN_FLIGHT = 1 << 17;

  /** Of its largest condition. Others run beside it only while there is room. */
  public static MemoryEstimate of(Experiment experiment, int threads) {
    return IntStream.range(0, experiment.conditions())
        .mapToObj(c -> of(experiment.condition(c), threads))
        .max(Comparator.comparingDouble(MemoryEstimate::ofReplicate))
        .orElseThrow();
  }

  public static MemoryEstimate of(Scenario scenario, int threads) {
    double agents =
        scenario.assignment().worlds() * PER_WORLD + COPIES_OF_TABLES * ofTables(scenario);
    double growth = 0;
    double planning = 0;
    double rows =
        PER_ROW
            * Math.min(
                ROWS_IN_FLIGHT, (double) scenario.assignment().agents() * scenario.episodes());
    int modalities = scenario.schedule().first().model().structure().modalityCount();
    for (int p = 0; p < scenario.populations().size(); p++) {
      Population population = scenario.populations().get(p);
      AgentMemory each = population.memory(scenario);
      // A baseline in a shared world keeps nothing of its steps.
      double history =
          population.design().isEmpty() && scenario.schedule().first() instanceof SharedWorld
              ? 0
              : 6.0 * scenario.steps() * (modalities + 1);
      agents += population.size() * (PER_AGENT + history + each.atFirst());
      growth += population.size() * each.growth();
      planning += Math.min(threads, population.size()) * each.scratch();
      rows += PER_TRACED_STEP * scenario.steps() * scenario.inSteps(p);
    }
    rows += ofSharedSteps(scenario, threads);
    MemoryEstimate resident = new MemoryEstimate(agents, growth, planning, rows);
    MemoryEstimate all =
        Passivation.applies(scenario) ? resident.passivated(scenario, threads) : resident;
    return new MemoryEstimate(
        all.agents + ofCells(scenario, threads), all.growth, all.planning, all.rows);
  }

  /** The same if every world held as many agents as it may. */
  public static double whenFull(Scenario scenario, int threads) {
    int founders = scenario.assignment().mostInAWorld();
    double times =
        scenario.schedule().first() instanceof SharedWorld world
            ? (double) world.mostAgents(founders) / founders
            : 1;
    MemoryEstimate first = of(scenario, threads);
    return first.total() + (times - 1) * (first.agents - ofCells(scenario, threads) + first.growth);
  }

  /** The cells of the worlds that are in an episode at once. */
  private static double ofCells(Scenario scenario, int threads) {
    return scenario.schedule().first() instanceof SharedWorld world
        ? Math.min(scenario.assignment().worlds(), BUSY_WORLDS_PER_THREAD * threads)
            * (PER_CELL_VALUE * world.cellValues()
                + PER_CELL * world.space().map(Space::cells).orElse(0))
        : 0;
  }

  /** One copy of what the worlds keep between episodes. */
  public static double ofTables(Scenario scenario) {
    int worlds = scenario.assignment().worlds();
    return scenario.schedule().first() instanceof SharedWorld world
        ? 8.0 * worlds * world.keptValues((double) scenario.assignment().agents() / worlds)
        : 0;
  }

  /** The shared measures by step, which the running worlds hold until their episode ends. */
  private static double ofSharedSteps(Scenario scenario, int threads) {
    if (!(scenario.schedule().first() instanceof SharedWorld world)
        || world.sharedMeasures().isEmpty()) {
      return 0;
    }
    WorldAssignment assignment = scenario.assignment();
    double inBlocks =
        RUNNING_BLOCKS_PER_THREAD * threads * Math.max(1, 64.0 / assignment.mostInAWorld());
    double running =
        assignment.reassigns() ? assignment.worlds() : Math.min(assignment.worlds(), inBlocks);
    return running * scenario.steps() * (24 + 8.0 * world.stepMeasures().size());
  }

  /**
   * Only the running blocks have actors. All agents have two saved states, and two rounds of rows.
   */
  private MemoryEstimate passivated(Scenario scenario, int threads) {
    int count = scenario.assignment().agents();
    double perBlock = Math.max(64, (double) count / scenario.assignment().worlds());
    double running =
        Math.min(
            1,
            scenario.hasLives()
                ? 2 * BUSY_WORLDS_PER_THREAD * threads / scenario.assignment().worlds()
                : RUNNING_BLOCKS_PER_THREAD * threads * perBlock / count);
    double saved =
        scenario.populations().stream()
            .mapToDouble(population -> population.size() * population.memory(scenario).saved())
            .sum();
    int episodes = Math.min(scenario.episodes(), Passivation.episodesPerRound(scenario, count));
    return new MemoryEstimate(
        running * agents + count * PER_SAVED_AGENT + 2 * ofTables(scenario),
        running * growth + 2 * saved,
        planning,
        rows + 2 * Passivation.BYTES_PER_ROW * count * episodes);
  }

  public double total() {
    return BASE + ofReplicate();
  }

  /** What one more replicate at a time would add. */
  public double ofReplicate() {
    return agents + growth + planning + rows;
  }

  /**
   * Refuses a run that cannot even start in this JVM's heap. One that may outgrow it gets a
   * warning, since that estimate is rough, and the run can be resumed with more.
   */
  public void check(Consumer<String> warnings) {
    double heap = (double) HeapBudget.total();
    if (total() <= heap) {
      return;
    }
    double most = Math.max(agents + growth, Math.max(planning, rows));
    String smaller =
        most == planning
            ? "lower planning.horizon or --threads"
            : most == rows
                ? "lower trace or record"
                : "make the populations smaller and add replicates";
    String advice =
        "about "
            + inWords(total())
            + " of memory, and Java may use "
            + inWords(heap)
            + ". Start it as java "
            + HeapBudget.flagFor(total())
            + " -jar …, or "
            + smaller;
    if (BASE + agents > heap) {
      throw new BadInputException("this run needs " + advice);
    }
    warnings.accept("this run may come to need " + advice);
  }

  public static String inWords(double bytes) {
    return bytes < 1e9
        ? Numbers.brief(bytes / 1e6, 2) + " MB"
        : Numbers.brief(bytes / 1e9, 2) + " GB";
  }
}
