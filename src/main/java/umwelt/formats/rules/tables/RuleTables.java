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
import umwelt.formats.rules.evaluation.Declared.Modifier;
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
    factors.forEach(this::requireReadable);
    factors.forEach(this::findControl);
    int[] owners = IntStream.range(0, factors.size()).map(this::controlOwner).toArray();
    declarations.actions().forEach(this::requireUsed);

    RuleOrder.of(source, factors, Verb.BECOMES, Map.of(), null);
    RuleOrder.of(source, factors, Verb.BETWEEN, Map.of(), null);
    List<Declared> kept = factors.stream().filter(f -> f.is(Modifier.KEPT)).toList();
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
                    dependencies(modalities, Verb.IS, Use.Time.NOW),
                    dependencies(factors, Verb.BECOMES, Use.Time.NOW),
                    new Structure.Coupling(
                        owners, dependencies(factors, Verb.BECOMES, Use.Time.NEW)),
                    new Structure.Keeping(
                        kept.stream().mapToInt(factors::indexOf).toArray(),
                        dependencies(factors, Verb.STARTS, Use.Time.NOW),
                        dependencies(kept, Verb.BETWEEN, Use.Time.NOW),
                        dependencies(kept, Verb.BETWEEN, Use.Time.NEW))));
  }

  /**
   * With {@code waits}, the model also has each controlled factor's B for a step without an action.
   */
  GenerativeModel model(Source reading, double[] parameters, boolean waits) {
    Table[] tables = new Table[structure.slots()];
    Arrays.setAll(tables, slot -> table(reading, parameters, slot, false));
    Map<Integer, Table> waiting = new HashMap<>();
    for (int f = 0; waits && f < factors.size(); f++) {
      if (structure.controlCount(f) > 1) {
        waiting.put(f, table(reading, parameters, structure.slotB(f), true));
      }
    }
    return GenerativeModel.of(structure, tables).withTask(Task.PLAIN.withWaiting(waiting));
  }

  private Table table(Source reading, double[] parameters, int slot, boolean waiting) {
    char kind = structure.kind(slot);
    Declared subject = (kind == 'A' ? modalities : factors).get(structure.owner(slot));
    List<Use> axes = new ArrayList<>();
    Arrays.stream(structure.given(slot).factors()).forEach(f -> axes.add(Use.now(factors.get(f))));
    Arrays.stream(structure.givenNewAt(slot).factors())
        .forEach(f -> axes.add(new Use(factors.get(f), Use.Time.NEW)));
    if (kind == 'B' && controls.containsKey(subject)) {
      axes.add(Use.now(controls.get(subject)));
    }
    Verb verb =
        switch (kind) {
          case 'A' -> Verb.IS;
          case 'B' -> Verb.BECOMES;
          case 'D' -> Verb.STARTS;
          default -> Verb.BETWEEN;
        };
    List<ParsedRule> rules = subject.rules(verb);
    if (kind == 'D'
        && axes.isEmpty()
        && rules.size() > 1
        && rules.stream().noneMatch(ParsedRule::isOptional)) {
      reading.note(
          rules.get(rules.size() - 1).line(),
          "the start of " + subject.name() + " is given twice; this later one is used");
    }
    Choice usual =
        stays(subject, verb) ? new Outcomes.Computed(Term.of(subject).code()) : new Outcomes.Any();
    ParsedRule fallback =
        kind == 'A'
            ? null
            : new ParsedRule(
                subject.line(),
                Term.TRUE.code(),
                Outcomes.of(usual, subject.size()),
                Needs.NOTHING);
    return reading.at(
        subject.line(),
        () ->
            new RuleTable(
                    reading,
                    declarations.all().size(),
                    parameters,
                    structure,
                    slot,
                    subject,
                    axes,
                    waiting)
                .fill(rules, fallback));
  }

  /** Whether a factor stays where no rule applies. If not, all its states are equally likely. */
  private static boolean stays(Declared factor, Verb verb) {
    return verb == Verb.BETWEEN || (verb == Verb.BECOMES && !factor.is(Modifier.FRESH));
  }

  private void requireReadable(Declared factor) {
    for (ParsedRule rule : factor.rules(Verb.BECOMES)) {
      if (factor.is(Modifier.FRESH) && rule.needs().uses().contains(Use.now(factor))) {
        throw source.fault(
            rule.line(),
            factor.name()
                + " is fresh, so it is drawn anew at each step, and can neither stay nor depend on"
                + " what it was. Leave out \"fresh\", or change this rule");
      }
    }
    for (ParsedRule rule : factor.rules(Verb.BETWEEN)) {
      for (Use use : rule.needs().uses()) {
        Declared used = use.variable();
        if (used.sort() == Sort.CONTROL) {
          throw source.fault(
              rule.line(),
              "no action is taken between episodes. Let a factor become the action, and use that"
                  + " factor");
        } else if (use.time() == Use.Time.NEW && !used.is(Modifier.KEPT)) {
          throw source.fault(
              rule.line(),
              used.name()
                  + " is not kept, so it has no new value between episodes. Leave out \"new\" to"
                  + " use its last one");
        }
      }
    }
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

  private List<int[]> dependencies(List<Declared> subjects, Verb verb, Use.Time time) {
    return subjects.stream().map(subject -> dependencies(subject, verb, time)).toList();
  }

  /**
   * The factors that the subject's rules read at one time, and itself if it may stay, in the order
   * declared.
   */
  private int[] dependencies(Declared subject, Verb verb, Use.Time time) {
    Set<Use> uses = subject.uses(verb);
    if (stays(subject, verb)) {
      uses.add(Use.now(subject));
    }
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
