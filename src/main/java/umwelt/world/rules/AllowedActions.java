package umwelt.world.rules;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.rules.WorldRules;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.formats.source.NameIndex;
import umwelt.model.BadInputException;

/** Which actions a seat may take, by its role and by the rules that forbid some. */
final class AllowedActions {
  private static final boolean[] ALL_ALLOWED = {};

  private final RuleSet rules;

  /** For each action, the flags that forbid it. */
  private final List<List<Declared>> bans;

  private final boolean hasBans;

  /** By role and action. */
  private final boolean[][] ofRole;

  /** Whether agents know actions that their present role does not have. */
  private final boolean byRole;

  AllowedActions(WorldRules world) {
    rules = world.rules();
    Map<String, Declared> flags = Declarations.named(world.internals(), Inputs.CANNOT);
    hasBans = !flags.isEmpty();
    bans =
        IntStream.range(0, hasBans ? world.actions().size() : 0)
            .mapToObj(
                action ->
                    world.controls().entrySet().stream()
                        .filter(control -> !Double.isNaN(control.getValue()[action]))
                        .flatMap(
                            control ->
                                Stream.ofNullable(
                                    flags.get(
                                        control.getKey().label((int) control.getValue()[action]))))
                        .toList())
            .toList();
    byRole = world.roles().stream().anyMatch(role -> role.allowed().size() < role.actions().size());
    NameIndex actions = new NameIndex(world.actions());
    ofRole = new boolean[forbidAny() ? world.roles().size() : 0][actions.size()];
    for (int role = 0; role < ofRole.length; role++) {
      for (String action : world.roles().get(role).allowed()) {
        ofRole[role][actions.find(action)] = true;
      }
    }
  }

  boolean forbidAny() {
    return hasBans || byRole;
  }

  /** Of a seat that acts. It is empty if all are allowed. */
  boolean[] of(int seat, int role, Frame frame) {
    if (!forbidAny()) {
      return ALL_ALLOWED;
    }
    boolean[] mask = new boolean[ofRole[role].length];
    boolean any = false;
    for (int action = 0; action < mask.length; action++) {
      mask[action] = !byRole || ofRole[role][action];
      for (Declared flag : hasBans ? bans.get(action) : List.<Declared>of()) {
        mask[action] &= frame.value(flag, seat) != 1;
      }
      any |= mask[action] && ofRole[role][action];
    }
    if (!any) {
      int line =
          bans.stream()
              .flatMap(List::stream)
              .flatMap(flag -> flag.rules(Verb.IS).stream())
              .mapToInt(ParsedRule::line)
              .max()
              .orElseThrow();
      throw rules.fault(
          line,
          "the agent",
          seat,
          frame,
          new BadInputException(
              "has no action left that it can take. Add a rule by which it waits"));
    }
    return mask;
  }

  static boolean[] allAllowed() {
    return ALL_ALLOWED;
  }
}
