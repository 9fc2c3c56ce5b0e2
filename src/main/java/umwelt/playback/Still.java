package umwelt.playback;

import java.nio.IntBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.model.Links;

/**
 * A world at one step, before the agents' actions take effect.
 *
 * @param xs each agent's, in the units of its {@link Arena}; empty where there is no space
 * @param minds by agent, as {@link Minds} writes them; null for one that is not looked into
 * @param links null where all are linked, or where there are too many
 */
public record Still(
    int episode,
    int step,
    Individual[] agents,
    int[] xs,
    int[] ys,
    List<Shades> ofAgents,
    List<Shades> ofCells,
    double[] ofWorld,
    double[] measures,
    @Nullable IntBuffer[] minds,
    @Nullable Links links) {
  /** Its links, as pairs of rows. One that goes both ways comes once. */
  public int[] pairs() {
    IntStream.Builder pairs = IntStream.builder();
    for (int to = 0; links != null && to < Math.min(links.seats(), agents.length); to++) {
      for (int link = links.start(to); link < links.start(to + 1); link++) {
        if (links.other(link) < agents.length
            && (links.other(link) < to || !links.has(to, links.other(link)))) {
          pairs.add(links.other(link)).add(to);
        }
      }
    }
    return pairs.build().toArray();
  }

  /** About what it takes in memory, beyond what it shares with the one before. */
  @SuppressWarnings("ReferenceEquality")
  long bytesAfter(@Nullable Still before) {
    long bytes = 200 + 4L * (agents.length + 2L * xs.length + minds.length);
    for (int i = 0; i < ofAgents.size(); i++) {
      bytes +=
          before != null && before.ofAgents.get(i).levels() == ofAgents.get(i).levels()
              ? 0
              : agents.length;
    }
    for (int i = 0; i < ofCells.size(); i++) {
      bytes +=
          before != null && before.ofCells.get(i).levels() == ofCells.get(i).levels()
              ? 0
              : ofCells.get(i).levels().length;
    }
    if (before == null || before.agents != agents) {
      for (Individual agent : agents) {
        bytes +=
            before == null
                    || agent.bornInEpisode() > before.episode
                    || (agent.bornInEpisode() == before.episode && agent.bornAtStep() > before.step)
                ? 56
                : 0;
      }
    }
    return bytes
        + (links == null || (before != null && before.links == links)
            ? 0
            : (links.hasWeights() ? 12L : 4L) * links.size());
  }
}
