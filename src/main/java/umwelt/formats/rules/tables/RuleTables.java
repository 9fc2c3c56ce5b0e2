package umwelt.formats.rules.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.Outcomes.Choice;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.execution.RuleOrder;
import umwelt.formats.rules.execution.Subexpressions;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.Declarations.ActionList;
import umwelt.formats.rules.syntax.Term;
import umwelt.formats.source.Source;
import umwelt.model.GenerativeModel;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.TableBuilder;
import umwelt.model.Task;
import umwelt.model.Variable;

/** Works out from a model's rules what each table depends on, and has each filled. */
final class RuleTables {
  private static final Variable NO_CHOICE = Variable.of("action", "wait");

  private final Declarations declarations;
  private final Source source;
  private final List<Declared> factors;
  private final List<Declared> modalities;

  /** The actions that move each factor, where any do. */
  private final Map<Declared, Declared> controls = new HashMap<>();

  private final Structure structure;

  RuleTables(Declarations declarations) {
    this.declarations = declarations;
    source = declarations.source();
    factors = declarations.state();
    modalities = declarations.modalities();
    factors.forEach(this::findControl);
    int[] owners = IntStream.range(0, factors.size()).map(this::controlOwner).toArray();
    declarations.actions().forEach(this::requireUsed);
    RuleOrder.of(source, factors, Verb.BECOMES, Map.of(), null);
    Subexpressions.share(declarations.all(), List.of());
    structure =
        source.at(
            declarations.actions().stream().mapToInt(ActionList::line).max().orElse(1),
            () ->
                new Structure(
                    factors.stream().map(Declared::variable).toList(),
                    factors.stream()
                        .map(f -> controls.containsKey(f) ? controls.get(f).variable() : NO_CHOICE)
                        .toList(),
                    modalities.stream().map(Declared::variable).toList(),
                    modalities.stream().map(m -> dependencies(m, Verb.IS, Use.Time.NOW)).toList(),
                    factors.stream().map(f -> dependencies(f, Verb.BECOMES, Use.Time.NOW)).toList(),
                    new Structure.Coupling(
                        owners,
                        factors.stream()
                            .map(f -> dependencies(f, Verb.BECOMES, Use.Time.NEW))
                            .toList())));
  }

  /**
   * With {@code waits}, the model also has each controlled factor's B for a step without an action.
   */
  GenerativeModel model(boolean waits) {
    Table[] tables = new Table[structure.slots()];
    Arrays.setAll(tables, slot -> table(slot, false));
    Map<Integer, Table> waiting = new HashMap<>();
    for (int f = 0; waits && f < factors.size(); f++) {
      if (structure.controlCount(f) > 1) {
        waiting.put(f, table(structure.slotB(f), true));
      }
    }
    return GenerativeModel.of(structure, tables).withTask(Task.PLAIN.withWaiting(waiting));
  }

  private Table table(int slot, boolean waiting) {
    char kind = structure.kind(slot);
    Declared subject = (kind == 'A' ? modalities : factors).get(structure.owner(slot));
    List<Use> axes = new ArrayList<>();
    Arrays.stream(structure.given(slot).factors()).forEach(f -> axes.add(Use.now(factors.get(f))));
    if (kind == 'B') {
      Arrays.stream(structure.givenNew(structure.owner(slot)).factors())
          .forEach(f -> axes.add(new Use(factors.get(f), Use.Time.NEW)));
      if (controls.containsKey(subject)) {
        axes.add(Use.now(controls.get(subject)));
      }
    }
    List<ParsedRule> rules =
        subject.rules(kind == 'A' ? Verb.IS : kind == 'B' ? Verb.BECOMES : Verb.STARTS);
    if (kind == 'D' && rules.size() > 1 && rules.stream().noneMatch(ParsedRule::isOptional)) {
      source.note(
          rules.get(rules.size() - 1).line(),
          "the start of " + subject.name() + " is given twice; this later one is used");
    }
    // Until told otherwise a factor starts anywhere, and stays.
    Choice usual =
        kind == 'B' ? new Outcomes.Computed(Term.of(subject).code()) : new Outcomes.Any();
    ParsedRule fallback =
        kind == 'A'
            ? null
            : new ParsedRule(
                subject.line(),
                Term.TRUE.code(),
                Outcomes.of(usual, subject.size()),
                Needs.NOTHING);
    return source.at(
        subject.line(),
        () ->
            new RuleTable(declarations, structure, slot, subject, axes, waiting)
                .fill(rules, fallback));
  }

  private void findControl(Declared factor) {
    Stream<Declared> own =
        declarations.actions().stream()
            .filter(list -> factor.equals(list.factor()))
            .map(ActionList::control);
    Stream<Declared> used =
        factor.uses(Verb.BECOMES).stream()
            .map(Use::variable)
            .filter(variable -> variable.sort() == Sort.CONTROL);
    List<Declared> found = Stream.concat(own, used).distinct().toList();
    if (found.size() > 1) {
      throw source.fault(
          factor.line(),
          "the rules for "
              + factor.name()
              + " use two lists of actions. Let another factor become one of them, and use its new"
              + " value");
    }
    found.forEach(control -> controls.put(factor, control));
  }

  /** The first of the factors that the same actions move. */
  private int controlOwner(int factor) {
    Declared control = controls.get(factors.get(factor));
    return control == null
        ? factor
        : IntStream.rangeClosed(0, factor)
            .filter(f -> control.equals(controls.get(factors.get(f))))
            .findFirst()
            .orElseThrow();
  }

  private void requireUsed(ActionList list) {
    if (!controls.containsValue(list.control())) {
      throw source.fault(
          list.line(),
          "no rule uses these actions. Add one such as \"when action is "
              + list.labels().get(0)
              + ", "
              + factors.get(0).name()
              + " becomes ...\"");
    }
  }

  /**
   * The factors that the subject's rules read at one time, and a factor itself, in the order
   * declared.
   */
  private int[] dependencies(Declared subject, Verb verb, Use.Time time) {
    Set<Use> uses = subject.uses(verb);
    uses.add(Use.now(subject));
    int[] members =
        IntStream.range(0, factors.size())
            .filter(f -> uses.contains(new Use(factors.get(f), time)))
            .toArray();
    double columns =
        Arrays.stream(members).mapToDouble(f -> factors.get(f).size()).reduce(1, (a, b) -> a * b);
    if (columns > TableBuilder.MOST_ENTRIES) {
      throw source.fault(
          subject.line(),
          "the rules for "
              + subject.name()
              + " mention factors with "
              + Numbers.count(columns)
              + " joint states, which is too many. Let it depend on fewer factors");
    }
    return members;
  }
}
