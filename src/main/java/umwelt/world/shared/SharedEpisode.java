package umwelt.world.shared;

import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.model.Links;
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

  /** Asks for the shared measures to be kept step by step. Call it before the first step ends. */
  void recordShared();

  /** At the end, by step and shared measure. Empty unless it was asked for. */
  double[][] sharedSteps();

  /** The seat's present value of each of the world's traits. A label is its position. */
  double[] traits(int seat);

  /**
   * Once the measures have been read: applies the rules between episodes, and gives what carries
   * over.
   */
  WorldTables keep();

  /**
   * Where agents act one at a time: begins the step's turns, and gives the seats in their order.
   * Each then needs {@link #beginTurn} and {@link #endTurn}, and {@link #act} ends the step. It is
   * empty where all observe together.
   */
  int[] beginTurns();

  /** Brings what a seat observes up to date with the moves before its own. */
  void beginTurn(int seat);

  /** Makes one seat's move, with its action or −1. */
  void endTurn(int seat, int action);

  /** The position of the seat's present role. */
  int role(int seat);

  /** Who is whose neighbour now. */
  Links links();

  /** The seat's x and y; empty in a world without a space. */
  double[] position(int seat);

  /** In a space, with {@link #columns}: by axis, where each of the living is. */
  double[][] positions();

  /** Once all have replied at a step: all its variables and measures. Asking changes no result. */
  List<StateColumn> columns();

  /** At the end, the values of the shared measures in their order. */
  double[] sharedValues();

  /** Asks for the changes of links to be kept. */
  void recordLinks();

  /**
   * Gives the changes that have been kept and forgets them, if there are so many. Each has its
   * step, the two seats and the new weight, which is NaN for a cut. Between episodes the step is
   * infinite.
   */
  double[] takeLinkChanges(int atLeast);

  /** Null unless its agents can be born, die or change roles. Its seats are then rows that move. */
  @Nullable LivingEpisode living();

  /** What its rules have done so far that their author may not have meant, each with its place. */
  List<String> remarks();
}
