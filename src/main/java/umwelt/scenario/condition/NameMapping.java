package umwelt.scenario.condition;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.source.NameIndex;
import umwelt.inference.BeliefSpace;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Variable;
import umwelt.world.shared.Role;

/** Matches an agent's modalities, outcomes and actions to its world's. */
public final class NameMapping {
  /** For an agent that numbers them as its world does. */
  public static final NameMapping SAME = new NameMapping(new int[0], new int[0][], new int[0], 0);

  /**
   * For each of the agent's modalities: the world's, or −1, and the agent's outcome for each of the
   * world's.
   */
  private final int[] modality;

  private final int[][] outcome;
  private final int[] worldAction;
  private final int[] ownAction;

  private NameMapping(int[] modality, int[][] outcome, int[] worldAction, int worldActions) {
    this.modality = modality;
    this.outcome = outcome;
    this.worldAction = worldAction;
    ownAction = new int[worldActions];
    Arrays.fill(ownAction, -1);
    for (int action = 0; action < worldAction.length; action++) {
      ownAction[worldAction[action]] = action;
    }
  }

  /**
   * Matches by name. A modality that the agent's model lacks is one that it does not see. A model
   * without labels is matched by position.
   *
   * @throws BadInputException if the model observes or does something that the role does not have
   */
  static NameMapping of(GenerativeModel own, Role role, GenerativeModel world) {
    List<String> offered = role.modalities().stream().map(Variable::name).toList();
    List<String> inWorld = world.modalities().stream().map(Variable::name).toList();
    int[] modality = new int[own.modalities().size()];
    int[][] outcome = new int[modality.length][0];
    for (int m = 0; m < modality.length; m++) {
      Variable believed = own.modalities().get(m);
      int found =
          !own.isObserved(m)
              ? -1
              : believed.name().equals("modality" + m) && m < offered.size()
                  ? m
                  : Names.find(believed.name(), offered);
      if (found < 0 && own.isObserved(m) && !role.modalities().isEmpty()) {
        throw new BadInputException(
            "the model observes "
                + believed.name()
                + ", which "
                + whose(role)
                + " does not show. "
                + Names.advice(believed.name(), offered)
                + " If agents only care about it, declare it as \"unobserved modality\"");
      }
      modality[m] = found < 0 ? -1 : inWorld.indexOf(offered.get(found));
      if (found >= 0) {
        outcome[m] =
            outcomes(
                believed, role.modalities().get(found), world.modalities().get(modality[m]), role);
      }
    }
    return new NameMapping(
        modality, outcome, actions(own.actions(), role, world.actions()), world.actions().size());
  }

  public int[] outcomes(int[] inWorld) {
    if (ownAction.length == 0 || inWorld.length == 0) {
      return inWorld;
    }
    int[] own = new int[modality.length];
    for (int m = 0; m < own.length; m++) {
      own[m] =
          modality[m] < 0 || inWorld[modality[m]] < 0
              ? BeliefSpace.UNSEEN
              : outcome[m][inWorld[modality[m]]];
    }
    return own;
  }

  public boolean[] mask(boolean[] inWorld) {
    if (ownAction.length == 0 || inWorld.length == 0) {
      return inWorld;
    }
    boolean[] own = new boolean[worldAction.length];
    boolean any = false;
    for (int action = 0; action < own.length; action++) {
      own[action] = inWorld[worldAction[action]];
      any |= own[action];
    }
    if (!any) {
      throw new BadInputException(
          "the world forbids every action that its model has. Give the model one that is left");
    }
    return own;
  }

  public int worldAction(int own) {
    return ownAction.length == 0 ? own : worldAction[own];
  }

  /** −1 for no action, and for one that the agent does not have. */
  public int ownAction(int inWorld) {
    return ownAction.length == 0 || inWorld < 0 ? inWorld : ownAction[inWorld];
  }

  /**
   * A value for each of the world's actions, which is NaN for those that the agent does not have.
   */
  public double[] byWorldAction(double[] own) {
    return ownAction.length == 0 || own.length == 0
        ? own
        : Arrays.stream(ownAction)
            .mapToDouble(action -> action < 0 ? Double.NaN : own[action])
            .toArray();
  }

  private static int[] outcomes(Variable believed, Variable shown, Variable inWorld, Role role) {
    boolean unlabelled =
        believed.name().startsWith("modality")
            && believed.equals(Variable.numbered(believed.name(), shown.size()));
    NameIndex labels = new NameIndex(unlabelled ? shown.values() : believed.values());
    int[] own = Declared.matches(shown.values(), labels);
    for (int o = 0; o < own.length; o++) {
      if (own[o] < 0) {
        throw new BadInputException(
            whose(role)
                + " may show "
                + shown.name()
                + " as "
                + shown.label(o)
                + ", but the model has only "
                + Names.list(believed.values())
                + ". Add that label to the model");
      }
    }
    return Declared.matches(inWorld.values(), labels);
  }

  private static int[] actions(List<String> own, Role role, List<String> inWorld) {
    NameIndex offered = new NameIndex(role.actions());
    NameIndex unordered = new NameIndex(role.actions().stream().map(NameMapping::sorted).toList());
    NameIndex all = new NameIndex(inWorld);
    int[] found = Declared.matches(own, offered);
    Arrays.setAll(found, a -> found[a] >= 0 ? found[a] : unordered.find(sorted(own.get(a))));
    boolean byPosition =
        own.size() == offered.size()
            && Arrays.stream(found).anyMatch(a -> a < 0)
            && (own.size() == 1 || own.equals(Variable.numbered("", own.size()).values()));
    return IntStream.range(0, found.length)
        .map(
            a -> {
              if (found[a] < 0 && !byPosition) {
                throw new BadInputException(
                    own.size() == 1 && own.get(0).equals("wait")
                        ? "the model has no actions, but "
                            + whose(role)
                            + " has "
                            + Names.list(role.actions())
                            + ". Declare them in the model too"
                        : "the model has the action "
                            + own.get(a)
                            + ", which "
                            + whose(role)
                            + " does not have. "
                            + Names.advice(own.get(a), role.actions()));
              }
              return all.find(role.actions().get(byPosition ? a : found[a]));
            })
        .toArray();
  }

  /** A model may list its controls in another order than the world does. */
  private static String sorted(String action) {
    return Stream.of(action.split("\\+", -1)).sorted().collect(Collectors.joining("+"));
  }

  private static String whose(Role role) {
    return role.name().isEmpty() ? "the world" : "the role " + role.name();
  }
}
