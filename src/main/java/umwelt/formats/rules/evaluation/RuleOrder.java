package umwelt.formats.rules.evaluation;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.source.Source;
import umwelt.model.Names;

/** Orders variables so that each comes after those that its rules need first. */
public final class RuleOrder {
  private final Source source;
  private final Function<Declared, List<Declared>> needs;
  private final Set<Declared> wanted;
  private final Set<Declared> ordered = new LinkedHashSet<>();
  private final List<Declared> open = new ArrayList<>();

  private RuleOrder(
      Source source, List<Declared> variables, Function<Declared, List<Declared>> needs) {
    this.source = source;
    this.needs = needs;
    wanted = new HashSet<>(variables);
  }

  /** A move needs the new values that it reads. Any other rule needs the present ones. */
  public static List<Declared> of(Source source, List<Declared> variables, Verb verb) {
    return of(source, variables, variable -> needed(variable, verb));
  }

  public static List<Declared> of(
      Source source, List<Declared> variables, Function<Declared, List<Declared>> needs) {
    RuleOrder order = new RuleOrder(source, variables, needs);
    variables.forEach(order::visit);
    return List.copyOf(order.ordered);
  }

  public static List<Declared> needed(Declared variable, Verb verb) {
    return variable.uses(verb).stream()
        .filter(
            use ->
                verb == Verb.BECOMES ? use.time() == Use.Time.NEW : use.time() != Use.Time.PREVIOUS)
        .map(Use::variable)
        .toList();
  }

  private void visit(Declared variable) {
    if (ordered.contains(variable) || !wanted.contains(variable)) {
      return;
    }
    if (open.contains(variable)) {
      List<String> circle =
          open.subList(open.indexOf(variable), open.size()).stream().map(Declared::name).toList();
      throw source.fault(
          variable.line(),
          (circle.size() == 1
                  ? "the rules for " + variable.name() + " need the very value that they give"
                  : "the rules for " + Names.list(circle) + " each need another's value first")
              + ". Use a value from before: leave out \"new\", or write \"previous\"");
    }
    open.add(variable);
    needs.apply(variable).forEach(this::visit);
    open.remove(open.size() - 1);
    ordered.add(variable);
  }
}
