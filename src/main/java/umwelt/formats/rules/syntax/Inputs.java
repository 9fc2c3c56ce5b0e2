package umwelt.formats.rules.syntax;

import java.util.BitSet;
import java.util.List;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.operations.Logic;

/** The variables that a world sets for its rules, by the names under which they are declared. */
public final class Inputs {
  public static final String ROLE = "role";
  public static final String PARTNER = "partner";
  public static final String NEXT_PARTNER = "next partner";

  public static final String REWARD = "reward";

  public static final String ROUND = "round";
  public static final String EPISODE = "episode";
  public static final String PHASE = "phase";
  public static final String ACTING = "acting";
  public static final String WAITS = "the agent waits";
  public static final String LEAVES = "the agent leaves";
  public static final String SILENT = "the agent is silent";
  public static final String ENDS = "the episode ends";

  public static final String CELL = "the agent's cell";

  /** The cell that the agent tried to reach in its last move. */
  public static final String GOAL = "the agent's move";

  /** It is 0 for as long as the agent lives. */
  public static final String DEATHS = "the agent's death";

  public static final String CHILDREN = "the agent's children";
  public static final String KEEPS_COUNTS = "the child keeps the counts";

  /** Followed by an action's label. */
  public static final String CANNOT = "the agent cannot ";

  /** What a script's rules for "action" decide. */
  public static final String CHOICE = "the action";

  /** Followed by a measure's name: its value for the episode that has ended. */
  public static final String MEASURED = "measured ";

  /** Followed by a population's name. */
  public static final String POPULATION = "population\n";

  /** Followed by a factor's name, a line break and a label. */
  public static final String BELIEF = "belief\n";

  private Inputs() {}

  /** A condition that holds only for the seats of a role. */
  public static Term forRole(Declarations declarations, int role, Term condition) {
    return role == Declarations.EVERY_ROLE
        ? condition
        : Operators.join(Logic.AND, List.of(hasRole(declarations, role), condition));
  }

  /** Whether a seat has a role. */
  static Term hasRole(Declarations declarations, int role) {
    BitSet only = new BitSet();
    only.set(role);
    return Operators.isAmong(Term.of(declarations.internal(ROLE, Declared.Sort.INPUT)), only);
  }
}
