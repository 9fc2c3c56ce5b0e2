package umwelt.world.shared;

import java.util.List;
import umwelt.world.Episode;

/** An episode in which agents take turns, and in which measures look at their beliefs. */
public interface SharedEpisode extends Episode {
  /**
   * Whether the agent chooses an action after its present observation. If not, its action is −1.
   */
  boolean acts(int seat);

  /** Whether the agent's message is passed on at this step. */
  boolean speaks(int seat);

  /** Takes the agent's present beliefs, one for each of the world's probes. */
  void believe(int seat, double[] beliefs);

  /** Asks for a seat's measures to be kept step by step. Call it before the first step ends. */
  void record(int seat);

  /** At the end, by step and measure, for a seat that was recorded. */
  double[][] recorded(int seat);

  /** What its rules have done so far that their author may not have meant, each with its place. */
  List<String> remarks();
}
