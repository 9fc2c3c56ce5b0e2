package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.BirthRule;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.EventRules;
import umwelt.formats.rules.evaluation.LinkRule;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.execution.Assignment;
import umwelt.formats.rules.execution.DrawStreams;
import umwelt.formats.rules.execution.RuleOrder;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.formats.rules.execution.Subexpressions;
import umwelt.formats.rules.operations.BuiltIn;
import umwelt.formats.rules.syntax.ConductParser;
import umwelt.formats.rules.syntax.DeclarationParser;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.formats.rules.syntax.OutcomeParser;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.rules.syntax.RuleParser;
import umwelt.formats.rules.syntax.SpaceParser;
import umwelt.formats.rules.syntax.StatementTokens;
import umwelt.formats.rules.syntax.Statements;
import umwelt.formats.rules.syntax.Term;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Space;

/** Reads a world's rules. */
public final class WorldFileReader {
  private static final List<String> OPENERS =
      List.of(
          "factor",
          "number",
          "modality",
          "shared",
          "lasting",
          "kept",
          "trait",
          "phases",
          "between",
          "for",
          "fresh",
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

  private final Source source;
  private final Declarations declarations;
  private final MeasureParser measures;
  private final DrawStreams streams = new DrawStreams();
  private final Map<Integer, String> modelFiles = new HashMap<>();

  private final EventRules events = new EventRules();
  private boolean keepsCell;

  private WorldFileReader(Source source, ParameterValues parameters) {
    this.source = source;
    declarations = new Declarations(source, Dialect.WORLD, parameters);
    measures = new MeasureParser(declarations, streams);
  }

  /** Of a world without a space. */
  public static WorldRules read(Source source, String text, ParameterValues parameters) {
    return read(source, text, parameters, null, variables -> Map.of());
  }

  /** {@code cellStarts} gives the variables of cells their values from files, by name. */
  public static WorldRules read(
      Source source,
      String text,
      ParameterValues parameters,
      @Nullable Space space,
      Function<List<Declared>, Map<String, double[]>> cellStarts) {
    WorldFileReader reader = new WorldFileReader(source, parameters);
    List<Declared> ofCells = source.read(text, () -> reader.readStatements(text, space));
    Positions positions = reader.declarations.positions();
    Map<String, double[]> given = cellStarts.apply(ofCells);
    for (Declared variable : ofCells) {
      double[] values = given.get(variable.name());
      if (values != null && positions != null) {
        SpaceParser.startFrom(values, variable, positions);
      }
    }
    return source.read(text, reader::rules);
  }

  /** Returns the variables of cells. */
  private List<Declared> readStatements(String text, @Nullable Space space) {
    Statements statements = new Statements(declarations, text);
    statements.readRoles(declarations.roles());
    provideBuiltIns();
    statements.pass(this::readModel);
    statements.pass((sentence, role) -> readKeptCell(sentence, role, space));
    if (space != null && space.isGrid()) {
      SpaceParser.declareGrid(declarations, space, keepsCell);
    } else if (space != null) {
      SpaceParser.announcePlane(declarations, space);
    }
    statements.declare(declarations, OPENERS);
    if (space != null && !space.isGrid()) {
      SpaceParser.declarePlane(declarations, space);
    }
    if (statements.any(sentence -> ConductParser.changesLives(sentence, declarations))) {
      ConductParser.declareLives(declarations);
    }
    statements.pass(
        (sentence, role) -> new DeclarationParser(declarations, sentence, role).readActions());
    statements.readRules(this::readStatement, measures::offer);
    declarations.requireSoundLets();
    SpaceParser.addDefaults(declarations);
    return declarations.state().stream().filter(Declared::isOfCells).toList();
  }

  private WorldRules rules() {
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
    requireFitForLives();
    noteHiddenCoordinates();
    Subexpressions.share(
        declarations.all(),
        Stream.concat(measures.expressions().stream(), events.expressions().stream()).toList());
    return new WorldRules(
        new RuleSet(source, declarations.all(), role, streams),
        declarations.state().stream()
            .filter(variable -> variable.size() > 0 && !variable.isOfCells())
            .toList(),
        declarations.modalities(),
        shown,
        actions.labels(),
        actions.controls(),
        roles(actions),
        measures.measures(),
        declarations.internals(),
        declarations.state().stream().filter(variable -> variable.is(Modifier.LASTING)).toList(),
        declarations.state().stream()
            .filter(variable -> variable.is(Modifier.PHASES))
            .findAny()
            .orElse(null),
        declarations.usesLinks() || !events.links().isEmpty(),
        declarations.positions(),
        events,
        declarations.readPreviously());
  }

  private void noteHiddenCoordinates() {
    Positions positions = declarations.positions();
    for (Declared variable : declarations.state()) {
      if (positions != null && positions.space().isGrid() && variable.name().matches("[xy]")) {
        source.note(
            variable.line(),
            variable.name()
                + " hides the grid's coordinate, and moves no agent. Give it another name");
      }
    }
  }

  private void requireFitForLives() {
    Stream.concat(
            events.births(Verb.BECOMES).stream().map(BirthRule::rule),
            events.links(Verb.BECOMES).stream().map(LinkRule::rule))
        .forEach(rule -> noteEarlyUses(rule, flag(Inputs.ACTING)));
    for (BirthRule birth : events.births()) {
      for (Declared given : birth.values().keySet()) {
        if (!given.rules(Verb.IS).isEmpty()) {
          throw source.fault(
              birth.rule().line(),
              given.name() + " is worked out anew at each step, so a child cannot be born with it");
        }
      }
    }
    Declared counts = declarations.internals().get(Inputs.KEEPS_COUNTS);
    if (counts != null && events.births().isEmpty()) {
      source.note(
          counts.rules(Verb.IS).get(0).line(),
          "this has no effect, because no rule gives an agent a child");
    }
    for (Declared variable : declarations.state()) {
      if (variable.is(Modifier.LASTING)
          && variable.isOfSeats()
          && declarations.internals().containsKey(Inputs.DEATHS)) {
        throw source.fault(
            variable.line(),
            variable.name()
                + " cannot be lasting, because agents come and go here. Write \"kept\", or \"trait\" if children are to inherit it");
      }
    }
    Positions positions = declarations.positions();
    for (BirthRule birth : events.births(Verb.BECOMES)) {
      if (positions != null
          && positions.space().capacity() == 1
          && !birth.replaces()
          && !birth.values().containsKey(positions.cell())) {
        source.note(
            birth.rule().line(),
            "no child can be born here, because its parent fills the cell. Add \"with cell = drawn(cell over empty cells within 1)\"");
      }
    }
  }

  private void readKeptCell(StatementTokens sentence, int role, @Nullable Space space) {
    if (sentence.sees(0, "the") && sentence.sees(1, "agent") && sentence.sees(2, "keeps")) {
      Stream.of("the", "agent", "keeps", "its", "cell")
          .forEach(word -> sentence.require(word, "\"the agent keeps its cell\""));
      sentence.requireEnd("the end of the line");
      if (role != Declarations.EVERY_ROLE) {
        throw new BadInputException("this holds for all agents, so put it above the roles");
      } else if (space == null || !space.isGrid()) {
        throw new BadInputException(
            "\"the agent keeps its cell\" needs a grid as world.space. On a plane, write \"kept number x, y\"");
      }
      keepsCell = true;
    }
  }

  private void provideBuiltIns() {
    for (BuiltIn name : BuiltIn.values()) {
      declarations.provide(Names.keyword(name), () -> Term.of(name));
    }
    for (String name : List.of(Inputs.ROUND, Inputs.EPISODE)) {
      declarations.provide(
          name, () -> Term.of(declarations.internal(name, Sort.INPUT, Modifier.SHARED)));
    }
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
    boolean between = RuleParser.seesBetweenEpisodes(sentence);
    RuleParser parser = new RuleParser(declarations, sentence, role);
    if (sentence.sees(1, "agent", "episode")
        || (sentence.sees(1, "child") && sentence.sees(2, "keeps"))) {
      sentence.takes("the");
    }
    if (between
        && (MeasureParser.sees(sentence)
            || (sentence.sees(0, "episode") && declarations.findState(sentence.peek()) == null))) {
      throw new BadInputException(
          "a rule between episodes says what a kept variable becomes, or by how much it changes");
    } else if (MeasureParser.sees(sentence)) {
      measures.read(sentence, role, parser.condition());
    } else if (sentence.sees(0, "episode") && sentence.sees(1, "ends")) {
      sentence.takes("episode");
      sentence.takes("ends");
      parser.raise(flag(Inputs.ENDS));
    } else if (sentence.sees(0, "child") && sentence.sees(1, "keeps")) {
      Stream.of("child", "keeps", "the", "counts")
          .forEach(word -> sentence.require(word, "\"the child keeps the counts\""));
      if (between) {
        throw new BadInputException(
            "this holds for every birth, so leave out \"between episodes\"");
      }
      parser.raise(flag(Inputs.KEEPS_COUNTS));
    } else if (!ConductParser.isVariable("agent", declarations) && sentence.takes("agent")) {
      new ConductParser(parser, events).read();
    } else {
      parser.readRule(OutcomeParser.Levels.NONE);
    }
    sentence.requireEnd("the end of the line");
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
      if (given && variable.isPosition()) {
        throw source.fault(
            variable.rules(Verb.IS).get(0).line(),
            variable.name()
                + " says where the agent is, so it starts and then moves. Write what it becomes");
      } else if (variable.sort() == Sort.MODALITY && !given) {
        throw source.fault(
            variable.line(),
            variable.name()
                + " has no rule. Add one, such as \""
                + variable.name()
                + " is "
                + variable.label(0)
                + "\"");
      } else if (given
          && (variable.is(Modifier.KEPT)
              || variable.rules().size() > variable.rules(Verb.IS).size())) {
        throw source.fault(
            variable.rules(Verb.IS).get(0).line(),
            variable.name()
                + " is worked out anew at each step by this rule, so it cannot also start or become"
                + " something, or be kept. Use one kind of rule");
      }
      variable.rules(Verb.STARTS).forEach(rule -> requireKnownAtStart(variable, rule));
      variable.rulesAndChanges(Verb.BECOMES).forEach(rule -> noteEarlyUses(rule, acting));
      if (variable.is(Modifier.LASTING) && !variable.rules(Verb.BECOMES).isEmpty()) {
        source.note(
            variable.rules(Verb.BECOMES).get(0).line(),
            variable.name()
                + " goes back to its start in each episode, because \"lasting\" only repeats a"
                + " start. To carry its value on, write \"kept\" instead. To repeat a start, keep"
                + " it in a lasting variable of its own");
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
    Declared roles = declarations.internals().get(Inputs.ROLE);
    // An agent keeps its model when its role changes, so that may have any role's words.
    boolean change =
        roles != null
            && (!roles.rules().isEmpty()
                || events.births().stream().anyMatch(birth -> birth.values().containsKey(roles)));
    return IntStream.range(0, names.size())
        .mapToObj(
            role ->
                new WorldRules.RoleRules(
                    names.get(role),
                    declarations.modalities().stream()
                        .filter(modality -> change || modality.belongsTo(role))
                        .toList(),
                    change ? actions.labels() : actions.of(role),
                    actions.of(role),
                    modelFiles.getOrDefault(
                        role, modelFiles.getOrDefault(Declarations.EVERY_ROLE, ""))))
        .toList();
  }
}
