package umwelt.formats.rules.tables;

import java.util.OptionalInt;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.model.BadInputException;
import umwelt.model.Structure;

/**
 * What a .model file is read with.
 *
 * @param waits whether its agents may have to wait, so that it must say what happens meanwhile
 * @param level for a model that another agent imagines, the level at which it reasons; otherwise
 *     none
 */
public record ModelContext(
    ParameterValues parameters, boolean waits, OtherAgents others, OptionalInt level) {
  /** For a file by itself. */
  public static final ModelContext ALONE =
      new ModelContext(
          ParameterValues.NONE,
          false,
          (file, level) -> {
            throw new BadInputException(
                "another agent's level can be worked out only for a population. Check the scenario that names this file");
          },
          OptionalInt.empty());

  /** Makes the agents that a model imagines. */
  public interface OtherAgents {
    /** {@code file} stands beside the model's own, and is empty for that one itself. */
    OtherAgent at(String file, int level);
  }

  /** An imagined agent. */
  public interface OtherAgent {
    Structure structure();

    /**
     * The probability of each action, where it knows the state of some factors. The others are −1.
     */
    double[] policy(int[] known);
  }
}
