package umwelt.results.rows;

import java.util.ArrayList;
import java.util.List;

/** Part of a batch, small enough to format in one go: whole episodes, or some agents of one. */
public record Slice(Batch batch, int fromEpisode, int toEpisode, int fromAgent, int toAgent) {
  private static final int ROWS = 4096;

  public static List<Slice> of(Batch batch, int agents) {
    if (batch.episodes() == 0) {
      return List.of(new Slice(batch, 0, 0, 0, agents));
    }
    List<Slice> slices = new ArrayList<>();
    int episodes = Math.max(1, ROWS / agents);
    for (int e = 0; e < batch.episodes(); e += episodes) {
      for (int agent = 0; agent < agents; agent += ROWS) {
        int toEpisode = Math.min(batch.episodes(), e + episodes);
        slices.add(new Slice(batch, e, toEpisode, agent, Math.min(agents, agent + ROWS)));
      }
    }
    return slices;
  }

  public boolean opensBatch() {
    return fromEpisode == 0 && fromAgent == 0;
  }

  public boolean closesBatch() {
    return toEpisode == batch.episodes() && (toEpisode == 0 || toAgent == batch.worlds()[0].length);
  }

  /** The traces of its rows. */
  public List<Trace> traces(RunPlan plan) {
    RunPlan.Condition condition = plan.conditionOf(batch.job());
    return batch.traces().stream()
        .filter(
            trace -> {
              int e = trace.episode() - batch.firstEpisode();
              long agent = condition.firstAgent(trace.population()) + trace.number();
              return e >= fromEpisode && e < toEpisode && agent >= fromAgent && agent < toAgent;
            })
        .toList();
  }
}
