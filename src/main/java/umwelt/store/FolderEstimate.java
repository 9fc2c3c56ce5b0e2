package umwelt.store;

import umwelt.model.Structure;
import umwelt.results.rows.LifeRow;
import umwelt.scenario.Experiment;
import umwelt.scenario.MemoryEstimate;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.world.shared.SharedWorld;

/**
 * About how many bytes a finished run's folder takes.
 *
 * @param episodes episodes.csv
 * @param steps steps.csv
 * @param rest the statistics, the snapshots, worlds.csv, the curves and the report
 */
public record FolderEstimate(double episodes, double steps, double rest) {
  private static final double REPORT = 1.3e6;

  /** A number with all its digits, and one that is usually whole. */
  private static final double REAL = 18;

  private static final double COUNT = 4;

  /**
   * One measure in one episode: in a replicate's statistics, and in curves.csv with quantiles.csv.
   */
  private static final double PER_STATISTIC = 150;

  private static final double PER_POINT = 170;
  private static final double PER_TOTAL = 24;
  private static final double WORLD_KEYS = 12;
  private static final double KEYS_OF_A_CHILD = 26;
  private static final int MOST_STATES_SHOWN = 8;

  public static FolderEstimate of(Experiment experiment) {
    double episodes = 0;
    double steps = 0;
    double rest = REPORT;
    int measures = experiment.measures().size();
    for (int c = 0; c < experiment.conditions(); c++) {
      Scenario scenario = experiment.condition(c);
      double runs = (double) scenario.replicates() * scenario.episodes();
      if (scenario.schedule().first() instanceof SharedWorld world) {
        int shared = world.sharedMeasures().size();
        int populations = scenario.populations().size();
        rest +=
            runs
                    * scenario.assignment().worlds()
                    * (WORLD_KEYS + (8 + REAL) * shared + (8 + COUNT) * populations)
                + 2.0
                    * scenario.steps()
                    * shared
                    * populations
                    * (PER_TOTAL * scenario.replicates() + PER_POINT / 2)
                + scenario.replicates() * MemoryEstimate.ofTables(scenario);
      }
      for (int p = 0; p < scenario.populations().size(); p++) {
        Population population = scenario.populations().get(p);
        int written = Math.min(population.size(), scenario.writtenAgents());
        double keys =
            10
                + population.name().length()
                + Math.log10(scenario.episodes())
                + 2 * Math.log10(1.0 + written);
        episodes += runs * written * (keys + COUNT * measures + REAL * reals(population));
        steps +=
            runs * scenario.steps() * scenario.inSteps(p) * (keys + perStep(scenario, population));
        rest +=
            scenario.hasLives() ? scenario.replicates() * population.size() * perLife(scenario) : 0;
        double kept = PER_TOTAL * measures + population.memory(scenario).saved();
        double drawn =
            population.drawnKeys().isEmpty() ? 0 : keys + REAL * population.drawnKeys().size();
        rest +=
            measures * (runs * PER_STATISTIC + scenario.episodes() * PER_POINT)
                + (double) scenario.replicates() * population.size() * (kept + drawn);
      }
    }
    return new FolderEstimate(episodes, steps, rest);
  }

  /** What a child adds in its first episode, if episodes.csv holds all agents. */
  public static double perBirth(Experiment experiment) {
    Scenario first = experiment.condition(0);
    return perLife(first)
        + KEYS_OF_A_CHILD
        + COUNT * experiment.measures().size()
        + REAL * first.populations().stream().mapToInt(FolderEstimate::reals).max().orElse(0);
  }

  /** Its row in lives.csv, and in the log that this is written from. */
  private static double perLife(Scenario scenario) {
    int traits =
        scenario.schedule().first() instanceof SharedWorld world ? world.traits().size() : 0;
    return 2 * KEYS_OF_A_CHILD + Double.BYTES * LifeRow.TRAITS + (Double.BYTES + REAL) * traits;
  }

  public double total() {
    return episodes + steps + rest;
  }

  /** Surprise and information gain, and the model's error where anything is learned. */
  private static int reals(Population population) {
    return population
        .design()
        .map(design -> design.model().learnedSlots().length > 0 ? 3 : 2)
        .orElse(0);
  }

  private static double perStep(Scenario scenario, Population population) {
    Structure world = scenario.schedule().first().model().structure();
    double labels = 8.0 * (2 + world.modalityCount() + world.factorCount());
    double belief =
        population.design().stream()
            .flatMap(design -> design.model().factors().stream())
            .mapToDouble(factor -> 20 + 6 * Math.min(MOST_STATES_SHOWN, factor.size()))
            .sum();
    return labels + belief + REAL * (1 + (scenario.trace() > 0 ? 1.5 : 0.7) * world.actions());
  }
}
