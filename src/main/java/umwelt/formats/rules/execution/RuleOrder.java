package umwelt.formats.rules.execution;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;

/**
 * Orders variables so that each comes after those that its rules need first. A move needs the new
 * values that it reads, and any other rule the present ones.
 */
public final class RuleOrder {
  /** What a rule on some line needs. */
  private record Need(Assignment assignment, int line) {}

  /** An assignment whose needs are being met, and the one that is met now. */
  private static final class Waiting {
    final Assignment assignment;
    final Iterator<Need> needs;
    int line;

    Waiting(Assignment assignment, List<Need> needs) {
      this.assignment = assignment;
      this.needs = needs.iterator();
    }
  }

  private final Source source;
  private final Set<Declared> variables;
  private final Verb verb;
  private final Map<Declared, List<Declared>> further;

  /** Where each role's seats are ordered by themselves, the variable that holds the roles. */
  private final @Nullable Declared role;

  private final Set<Assignment> ordered = new LinkedHashSet<>();
  private final List<Waiting> waiting = new ArrayList<>();
  private final Map<Assignment, Integer> waitingAt = new HashMap<>();

  private RuleOrder(
      Source source,
      List<Declared> variables,
      Verb verb,
      Map<Declared, List<Declared>> further,
      @Nullable Declared role) {
    this.source = source;
    this.variables = new LinkedHashSet<>(variables);
    this.verb = verb;
    this.further = further;
    this.role = role;
  }

  /**
   * Variables are split by role only if they cannot be ordered whole.
   *
   * @param further what some variables need that no rule of theirs says
   * @param role holds each seat's role, where there are roles
   */
  public static List<Assignment> of(
      Source source,
      List<Declared> variables,
      Verb verb,
      Map<Declared, List<Declared>> further,
      @Nullable Declared role) {
    RuleOrder order = new RuleOrder(source, variables, verb, further, null);
    List<Waiting> circle = order.sort();
    if (!circle.isEmpty() && role != null && role.size() > 1) {
      order = new RuleOrder(source, variables, verb, further, role);
      circle = order.sort();
    }
    if (!circle.isEmpty()) {
      throw order.refusal(circle);
    }
    return List.copyOf(order.ordered);
  }

  /** Returns a circle, or nothing once all is in order. */
  private List<Waiting> sort() {
    for (Assignment first :
        variables.stream().flatMap(variable -> parts(variable, null)).toList()) {
      enter(first);
      while (!waiting.isEmpty()) {
        Waiting last = waiting.get(waiting.size() - 1);
        if (last.needs.hasNext()) {
          Need need = last.needs.next();
          last.line = need.line;
          Integer earlier = waitingAt.get(need.assignment);
          if (earlier != null) {
            return waiting.subList(earlier, waiting.size());
          }
          enter(need.assignment);
        } else {
          waiting.remove(waiting.size() - 1);
          waitingAt.remove(last.assignment);
          ordered.add(last.assignment);
        }
      }
    }
    return List.of();
  }

  private void enter(Assignment assignment) {
    if (!ordered.contains(assignment)) {
      waitingAt.put(assignment, waiting.size());
      waiting.add(new Waiting(assignment, needs(assignment)));
    }
  }

  private List<Need> needs(Assignment assignment) {
    List<Need> needs = new ArrayList<>();
    Declared variable = assignment.variable();
    for (Declared other : further.getOrDefault(variable, List.of())) {
      parts(other, null).forEach(part -> needs.add(new Need(part, 0)));
    }
    for (ParsedRule rule : variable.rulesAndChanges(verb)) {
      BiConsumer<Use, @Nullable BitSet> receiver =
          (use, roles) -> {
            boolean needed =
                verb.moves() ? use.time() == Use.Time.NEW : use.time() != Use.Time.PREVIOUS;
            if (needed && variables.contains(use.variable())) {
              source.spend(role == null ? 1 : role.size());
              parts(use.variable(), roles).forEach(part -> needs.add(new Need(part, rule.line())));
            }
          };
      if (role == null || !variable.changes(verb).isEmpty() || variable.isOfCells()) {
        rule.needs().uses().forEach(use -> receiver.accept(use, null));
      } else {
        source.spend(10L * rule.needs().size());
        for (int own = 0; own < role.size(); own++) {
          if (own == Math.max(0, assignment.role()) || variable.isPosition()) {
            new RoleReads(role, receiver).follow(rule, own);
          }
        }
      }
    }
    return needs;
  }

  /** A variable's assignments for some roles, or for all. */
  private Stream<Assignment> parts(Declared variable, @Nullable BitSet roles) {
    if (role == null || isWhole(variable)) {
      return Stream.of(new Assignment(variable, Assignment.ALL_ROLES));
    }
    return IntStream.range(0, role.size())
        .filter(each -> variable.belongsTo(each) && (roles == null || roles.get(each)))
        .mapToObj(each -> new Assignment(variable, each));
  }

  private boolean isWhole(Declared variable) {
    return !variable.isOfSeats()
        || variable.isPosition()
        || further.containsKey(variable)
        || !variable.changes(verb).isEmpty();
  }

  private BadInputException refusal(List<Waiting> circle) {
    List<String> names =
        circle.stream().map(each -> each.assignment.variable().name()).distinct().toList();
    List<Integer> lines =
        circle.stream().map(each -> each.line).filter(line -> line > 0).distinct().toList();
    return source.fault(
        lines.get(0),
        (names.size() == 1
                ? "the rules for " + names.get(0) + " need the very value that they give"
                : "the rules for " + Names.list(names) + " each need another's value first")
            + (lines.size() > 1
                ? ", on lines " + Names.list(lines.stream().map(String::valueOf).toList())
                : "")
            + switch (verb) {
              case STARTS ->
                  ". Start one from something else, and look into any let that its rule uses";
              case BECOMES, BETWEEN -> ". Use a value from before the move: leave out \"new\"";
              case IS -> ". Use a value from the step before: write \"previous\"";
            });
  }
}
