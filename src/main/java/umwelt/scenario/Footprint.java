package umwelt.scenario;

import umwelt.agent.AgentDesign;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Numbers;
import umwelt.model.Table;

/** Estimates the heap that a run needs, so that one that cannot fit is refused before it starts. */
public final class Footprint {
  private static final double BASE = 40e6;

  /** An actor with its mailbox and plain state, and an agent's share of the rows in flight. */
  private static final double PER_AGENT = 1500;

  private static final double PER_WORLD = 900;

  private Footprint() {}

  /** For the agents and worlds of one replicate. */
  public static double ofReplicate(Scenario scenario) {
    double bytes = scenario.dealing().worlds() * PER_WORLD;
    int modalities = scenario.schedule().first().model().structure().modalityCount();
    for (Population population : scenario.populations()) {
      double history = 6.0 * scenario.steps() * (modalities + 1);
      double model = population.design().map(d -> learned(d.model(), scenario)).orElse(0.0);
      double traces = 300.0 * scenario.steps() * Math.min(scenario.trace(), population.size());
      bytes += population.size() * (PER_AGENT + history + model) + traces;
    }
    return bytes;
  }

  public static double ofRun(Scenario scenario, int threads) {
    double scratch =
        scenario.populations().stream()
            .flatMap(population -> population.design().stream())
            .mapToDouble(Footprint::scratch)
            .sum();
    return BASE + ofReplicate(scenario) + Math.min(threads, scenario.dealing().agents()) * scratch;
  }

  /** Refuses a run that needs more than this JVM's heap. */
  public static void requireRoom(double bytes) {
    double heap = (double) Runtime.getRuntime().maxMemory();
    if (bytes > heap) {
      throw new BadInputException(
          "this run needs about "
              + inWords(bytes)
              + " of memory, and Java may use "
              + inWords(heap)
              + ". Start it as java "
              + heapFlag(bytes)
              + " -jar …, or make the populations smaller and add replicates");
    }
  }

  public static String inWords(double bytes) {
    return bytes < 1e9
        ? Numbers.brief(bytes / 1e6, 2) + " MB"
        : Numbers.brief(bytes / 1e9, 2) + " GB";
  }

  static String heapFlag(double bytes) {
    return "-Xmx" + (long) Math.ceil(1.25 * bytes / (1 << 30)) + "g";
  }

  private static double scratch(AgentDesign design) {
    return (double) design.cost().bytes();
  }

  /** An agent's own counts, their mean and their saved copy. Flat counts grow with experience. */
  private static double learned(GenerativeModel model, Scenario scenario) {
    double bytes = 0;
    double experience = (double) scenario.episodes() * scenario.steps();
    for (int slot : model.learnedSlots()) {
      Table table = model.table(slot);
      bytes += 200 + 24.0 * table.listed() + 8.0 * table.columns();
      if (table.floor(0) > 0) {
        bytes += 20.0 * table.columns() + 44 * Math.min(experience, table.columns());
      }
    }
    return bytes;
  }
}
