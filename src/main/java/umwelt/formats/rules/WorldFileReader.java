package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.execution.Assignment;
import umwelt.formats.rules.execution.DrawStreams;
import umwelt.formats.rules.execution.RuleOrder;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.formats.rules.execution.Subexpressions;
import umwelt.formats.rules.operations.BuiltIn;
import umwelt.formats.rules.syntax.DeclarationParser;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.rules.syntax.Inputs;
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
  private final DrawStreams streams = new DrawStreams();
  private final Map<Integer, String> modelFiles = new HashMap<>();

  private int drawnBans;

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
          "a world needs a factor, a modality or actions, declared as in \"factor light: off,"
              + " on\"");
    }
    JointActions actions = new JointActions(declarations);
    Declared role = declarations.internals().get(Inputs.ROLE);
    List<Assignment> shown = shown(role);
    Subexpressions.share(
        declarations.all(),
        measures.stream()
            .flatMap(measure -> Stream.of(measure.condition(), measure.value()))
            .toList());
    return new WorldRules(
        new RuleSet(source, declarations.all(), role, streams),
        declarations.state().stream().filter(variable -> variable.size() > 0).toList(),
        declarations.modalities(),
        shown,
        actions.labels(),
        actions.controls(),
        roles(actions),
        measures,
        declarations.internals(),
        declarations.state().stream().filter(variable -> variable.is(Modifier.LASTING)).toList(),
        declarations.usesLinks());
  }

  private void provideBuiltIns() {
    for (BuiltIn name : BuiltIn.values()) {
      declarations.provide(Names.keyword(name), () -> Term.of(name));
    }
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
          "preferences belong to the agents. Put this line in their model, and name that here with"
              + " model \"FILE.model\"");
    }
    RuleParser parser = new RuleParser(declarations, sentence, role);
    if (sentence.sees(1, "agent", "episode")) {
      sentence.takes("the");
    }
    if (MeasureParser.sees(sentence)) {
      add(new MeasureParser(declarations, sentence, role).read(parser.condition(), streams));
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
      readBans(sentence, parser);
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

  private void readBans(StatementTokens sentence, RuleParser parser) {
    List<String> known =
        declarations.actions().stream().flatMap(list -> list.labels().stream()).distinct().toList();
    List<Declared> bans = new ArrayList<>();
    do {
      bans.add(
          flag(
              Inputs.CANNOT
                  + known.get(Names.require(sentence.word("an action"), known, "an action"))));
    } while (sentence.takes(",", "or"));
    if (bans.size() > 1 && parser.condition().needs().has(Trait.CHANCE)) {
      // One draw decides about all the actions.
      Declared drawn = flag("ban " + ++drawnBans);
      parser.raise(drawn);
      bans.forEach(ban -> parser.raise(ban, Term.of(drawn)));
    } else {
      bans.forEach(parser::raise);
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
  private List<Assignment> shown(@Nullable Declared role) {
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
                + " is worked out anew at each step by this rule, so it cannot also start or become"
                + " something. Use one kind of rule");
      }
      variable.rules(Verb.STARTS).forEach(rule -> requireKnownAtStart(variable, rule));
      variable.rules(Verb.BECOMES).forEach(rule -> noteEarlyUses(rule, acting));
      if (variable.is(Modifier.LASTING) && !variable.rules(Verb.BECOMES).isEmpty()) {
        source.note(
            variable.rules(Verb.BECOMES).get(0).line(),
            variable.name()
                + " goes back to its start in each episode, because \"lasting\" only repeats a"
                + " start. To carry a value on, run one long episode. To repeat a start, keep it in"
                + " a lasting variable of its own");
      }
      if (given) {
        shown.add(variable);
      }
      if (variable.sort() == Sort.NUMBER
          && variable.name().equalsIgnoreCase(Inputs.REWARD)
          && given
          && declarations.findModality(Inputs.REWARD) == null) {
        source.note(
            variable.line(),
            "a number named reward pays the agents nothing. Leave out its declaration, and \"reward"
                + " is ...\" pays them");
      }
    }

    List<Declared> beforeActing =
        Stream.of(Inputs.WAITS, Inputs.LEAVES, Inputs.ENDS)
            .filter(declarations.internals()::containsKey)
            .map(this::flag)
            .toList();
    return RuleOrder.of(source, shown, Verb.IS, Map.of(acting, beforeActing), role);
  }

  private void noteEarlyUses(ParsedRule move, Declared acting) {
    for (Use use : move.needs().uses()) {
      Declared used = use.variable();
      if (use.time() == Use.Time.NEW && (used.equals(acting) || !used.rules(Verb.IS).isEmpty())) {
        source.note(
            move.line(),
            used.name()
                + " is worked out after the move, so its new value here is still its present one."
                + " Leave out \"new\", or define it with let");
      }
    }
  }

  private void requireKnownAtStart(Declared variable, ParsedRule rule) {
    for (Use use : rule.needs().uses()) {
      if (use.variable().equals(flag(Inputs.ACTING))) {
        source.note(
            rule.line(),
            "who acts is worked out after the start, so it has no value here. Use the seat or the"
                + " role");
      } else if (!use.variable().rules(Verb.IS).isEmpty()) {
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
