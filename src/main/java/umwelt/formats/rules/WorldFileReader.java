package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.RuleOrder;
import umwelt.formats.rules.evaluation.RuleSet;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.syntax.DeclarationParser;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.formats.rules.syntax.Needs;
import umwelt.formats.rules.syntax.Needs.Trait;
import umwelt.formats.rules.syntax.OutcomeParser;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.rules.syntax.RuleParser;
import umwelt.formats.rules.syntax.StatementTokens;
import umwelt.formats.rules.syntax.Statements;
import umwelt.formats.rules.syntax.Term;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;

/** Reads a world's rules. */
public final class WorldFileReader {
  private static final List<String> OPENERS =
      List.of(
          "factor",
          "number",
          "modality",
          "shared",
          "lasting",
          "actions",
          "when",
          "if",
          "otherwise",
          "let",
          "role",
          "model",
          "measure",
          "prefer",
          "unobserved");
  private static final int MOST_MEASURES = 200;

  private final Source source;
  private final Declarations declarations;
  private final List<WorldRules.Measure> measures = new ArrayList<>();
  private final Map<Integer, String> modelFiles = new HashMap<>();

  private WorldFileReader(Source source, ParameterValues parameters) {
    this.source = source;
    declarations = new Declarations(source, Dialect.WORLD, parameters);
  }

  public static WorldRules read(Source source, String text, ParameterValues parameters) {
    return source.read(
        text, () -> new WorldFileReader(source, parameters).rules(new Statements(source, text)));
  }

  private WorldRules rules(Statements statements) {
    statements.readRoles(declarations.roles());
    provideBuiltIns();
    statements.pass(this::readModel);
    statements.declare(declarations, OPENERS);
    statements.pass(
        (sentence, role) -> new DeclarationParser(declarations, sentence, role).readActions());
    statements.pass(this::readStatement);
    declarations.requireSoundLets();
    if (declarations.state().isEmpty()
        && declarations.modalities().isEmpty()
        && declarations.actions().isEmpty()) {
      throw new BadInputException(
          "a world needs a factor, a modality or actions, declared as in \"factor light: off, on\"");
    }
    JointActions actions = new JointActions(declarations);
    List<Declared> shown = shown();
    return new WorldRules(
        new RuleSet(source, declarations.all(), declarations.internals().get(Inputs.ROLE)),
        declarations.state().stream().filter(variable -> variable.size() > 0).toList(),
        declarations.modalities(),
        shown,
        actions.labels(),
        actions.controls(),
        roles(actions),
        measures,
        declarations.internals(),
        declarations.usesLinks());
  }

  private void provideBuiltIns() {
    Needs ofState = Needs.of(Trait.STATE);
    declarations.provide("step", () -> Term.number(Frame::step, ofState));
    declarations.provide("seats", () -> Term.number(Frame::seats, ofState));
    declarations.provide(
        "seat", () -> Term.number(frame -> frame.seat() + 1, Needs.of(Trait.STATE, Trait.SEAT)));
    declarations.provide(
        "weight", () -> Term.number(Frame::weight, Needs.of(Trait.STATE, Trait.SEAT)));
    declarations.provide(
        Inputs.ROUND,
        () -> Term.of(declarations.internal(Inputs.ROUND, Sort.INPUT, Modifier.SHARED)));
    declarations.provide(
        Inputs.REWARD, () -> Term.of(declarations.internal(Inputs.REWARD, Sort.INPUT)));
    declarations.provide(Inputs.ACTING, () -> Term.of(flag(Inputs.ACTING)));
    declarations.provide("acted", () -> Term.of(flag(Inputs.ACTING)).at(Use.Time.PREVIOUS));
    if (declarations.roles().size() > 0) {
      declarations.internal(Inputs.ROLE, Sort.INPUT).addLabels(declarations.roles().names());
      declarations.provide(
          Inputs.ROLE, () -> Term.of(declarations.internal(Inputs.ROLE, Sort.INPUT)));
    }
  }

  private void readModel(StatementTokens sentence, int role) {
    if (!sentence.seesVerb(1) && sentence.takes("model")) {
      sentence.takes(":", "=");
      if (modelFiles.put(role, sentence.fileBeside()) != null) {
        throw new BadInputException("a default model is named twice. Keep one");
      }
      sentence.requireEnd("the end of the line. Put a name with spaces in quotes");
    }
  }

  private void readStatement(StatementTokens sentence, int role) {
    if (sentence.sees(0, "prefer") && !sentence.seesVerb(1)) {
      throw new BadInputException(
          "preferences belong to the agents. Put this line in their model, and name that here with model \"FILE.model\"");
    }
    RuleParser parser = new RuleParser(declarations, sentence, role);
    if (sentence.sees(1, "agent", "episode")) {
      sentence.takes("the");
    }
    if (MeasureParser.sees(sentence)) {
      add(new MeasureParser(declarations, sentence, role).read(parser.condition()));
    } else if (sentence.sees(0, "episode") && sentence.sees(1, "ends")) {
      sentence.takes("episode");
      sentence.takes("ends");
      parser.raise(flag(Inputs.ENDS));
    } else if (declarations.findState("agent") == null
        && declarations.findModality("agent") == null
        && sentence.takes("agent")) {
      readConduct(sentence, parser);
    } else {
      parser.readRule(OutcomeParser.Levels.NONE);
    }
    sentence.requireEnd("the end of the line");
  }

  /** Reads what follows "the agent". */
  private void readConduct(StatementTokens sentence, RuleParser parser) {
    if (sentence.takes("cannot")) {
      do {
        String action = sentence.word("an action");
        List<String> known =
            declarations.actions().stream()
                .flatMap(list -> list.labels().stream())
                .distinct()
                .toList();
        parser.raise(flag(Inputs.CANNOT + known.get(Names.require(action, known, "an action"))));
      } while (sentence.takes(",", "or"));
    } else if (sentence.takes("waits")) {
      parser.raise(flag(Inputs.WAITS));
    } else if (sentence.takes("leaves")) {
      parser.raise(flag(Inputs.LEAVES));
    } else if (sentence.takes("is") && sentence.takes("silent")) {
      parser.raise(flag(Inputs.SILENT));
    } else {
      throw sentence.unexpected(
          "\"waits\", \"leaves\", \"is silent\" or \"cannot\" after \"the agent\"");
    }
  }

  private void add(WorldRules.Measure measure) {
    if (measures.size() == MOST_MEASURES) {
      throw new BadInputException("this measure is past the limit of " + MOST_MEASURES);
    } else if (measures.stream().anyMatch(other -> other.name().equals(measure.name()))) {
      throw new BadInputException(
          "there is a measure "
              + measure.name()
              + " already. Give this one another name, or give both under \"every role\"");
    }
    measures.add(measure);
  }

  private Declared flag(String name) {
    return declarations.internal(name, Sort.FLAG);
  }

  /**
   * Whether an agent acts is known once it is known whether it waits or leaves, and whether the
   * episode ends.
   */
  private List<Declared> shown() {
    Declared acting = flag(Inputs.ACTING);
    List<Declared> shown = new ArrayList<>(List.of(acting));
    for (Declared variable : declarations.all()) {
      boolean given = !variable.rules(Verb.IS).isEmpty();
      if (variable.sort() == Sort.MODALITY && !given) {
        throw source.fault(
            variable.line(),
            variable.name()
                + " has no rule. Add one, such as \""
                + variable.name()
                + " is "
                + variable.label(0)
                + "\"");
      } else if (given
          && !(variable.rules(Verb.BECOMES).isEmpty() && variable.rules(Verb.STARTS).isEmpty())) {
        throw source.fault(
            variable.rules(Verb.IS).get(0).line(),
            variable.name()
                + " is worked out anew at each step by this rule, so it cannot also start or become something. Use one kind of rule");
      }
      variable.rules(Verb.STARTS).forEach(rule -> requireKnownAtStart(variable, rule));
      if (given) {
        shown.add(variable);
      }
    }

    return RuleOrder.of(
        source,
        shown,
        variable ->
            variable.equals(acting)
                ? Stream.of(Inputs.WAITS, Inputs.LEAVES, Inputs.ENDS)
                    .filter(declarations.internals()::containsKey)
                    .map(this::flag)
                    .toList()
                : RuleOrder.needed(variable, Verb.IS));
  }

  private void requireKnownAtStart(Declared variable, ParsedRule rule) {
    for (Use use : rule.uses()) {
      if (!use.variable().rules(Verb.IS).isEmpty()) {
        throw source.fault(
            rule.line(),
            variable.name()
                + " cannot start from "
                + use.variable().name()
                + ", which is worked out after the start. Define that with let");
      }
    }
  }

  private List<WorldRules.RoleRules> roles(JointActions actions) {
    List<String> names =
        declarations.roles().size() == 0 ? List.of("") : declarations.roles().names();
    return IntStream.range(0, names.size())
        .mapToObj(
            role ->
                new WorldRules.RoleRules(
                    names.get(role),
                    declarations.modalities().stream()
                        .filter(modality -> modality.belongsTo(role))
                        .toList(),
                    actions.of(role),
                    modelFiles.getOrDefault(
                        role, modelFiles.getOrDefault(Declarations.EVERY_ROLE, ""))))
        .toList();
  }
}
