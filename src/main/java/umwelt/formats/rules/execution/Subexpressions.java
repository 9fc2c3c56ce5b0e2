package umwelt.formats.rules.execution;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.groups.Aggregate;

/**
 * Finds the parts of a file's expressions that are worth keeping, so that each is worked out once.
 */
public final class Subexpressions {
  /** Each that is kept may take two columns. */
  private static final int MOST_COLUMNS = 100;

  /** A smaller expression is worked out as quickly as it is looked up. */
  private static final int SMALLEST_KEPT = 6;

  private final Map<Expression, Integer> uses = new HashMap<>();
  private final Map<Expression, Integer> places = new HashMap<>();
  private final Set<Expression> withValues = new HashSet<>();
  private final Set<Expression> visited = Collections.newSetFromMap(new IdentityHashMap<>());

  private Subexpressions() {}

  /** Shares among the rules of these variables and some further expressions. */
  public static void share(List<Declared> variables, List<Expression> further) {
    List<Expression> roots = new ArrayList<>(further);
    for (Declared variable : variables) {
      for (ParsedRule rule : variable.rules()) {
        roots.add(rule.condition());
        roots.addAll(rule.outcomes().expressions());
      }
      Stream.of(Verb.values())
          .flatMap(verb -> variable.changes(verb).stream())
          .forEach(change -> roots.add(change.target()));
    }
    Subexpressions found = new Subexpressions();
    roots.forEach(root -> found.count(root, 1));
    roots.forEach(found::place);
  }

  /** What stands in a group is asked for by every seat that has the member in its group. */
  private void count(Expression expression, int times) {
    if (!expression.needs().isConstant() && uses.merge(expression, times, Integer::sum) == times) {
      int inside =
          expression.operation() instanceof Aggregate group
                  && (group.membership().followsLinks() || group.membership().isLocal())
              ? 2
              : 1;
      expression.operands().forEach(operand -> count(operand, inside));
    }
  }

  private void place(Expression expression) {
    if (expression.needs().isConstant() || !visited.add(expression)) {
      return;
    }
    if (withValues.size() < MOST_COLUMNS
        && uses.getOrDefault(expression, 0) > 1
        && isKeepable(expression)) {
      withValues.add(expression);
    }
    if (withValues.contains(expression) || expression.operation() instanceof Aggregate) {
      expression.keepAt(
          places.computeIfAbsent(expression, first -> places.size()),
          withValues.contains(expression));
    }
    expression.operands().forEach(this::place);
  }

  /** Whether it is costly, and depends on nothing but the state and the seat. */
  private static boolean isKeepable(Expression expression) {
    Needs needs = expression.needs();
    return (needs.size() >= SMALLEST_KEPT || needs.has(Trait.LINKS))
        && needs.own().isEmpty()
        && Stream.of(Trait.CHANCE, Trait.TIE, Trait.WEIGHT).noneMatch(needs::has);
  }
}
