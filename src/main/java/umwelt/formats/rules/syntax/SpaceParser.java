package umwelt.formats.rules.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.groups.Aggregate;
import umwelt.formats.rules.operations.AtAsker;
import umwelt.formats.rules.operations.AtSeat;
import umwelt.formats.rules.operations.Literal;
import umwelt.formats.rules.operations.Operator;
import umwelt.formats.rules.operations.RandomNumber;
import umwelt.formats.rules.operations.Unary;
import umwelt.formats.rules.space.AtCell;
import umwelt.formats.rules.space.CellAt;
import umwelt.formats.rules.space.CellProperty;
import umwelt.formats.rules.space.CellProperty.Property;
import umwelt.formats.rules.space.CellValues;
import umwelt.formats.rules.space.Compass;
import umwelt.formats.rules.space.CompassStep;
import umwelt.formats.rules.space.Displacement;
import umwelt.formats.rules.space.Displacement.Aspect;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Space;

/** Parses what looks at a world's space, and gives such a world its built-in names. */
public record SpaceParser(ExpressionParser parser) {
  static final List<String> NAMES =
      List.of(
          "cell",
          "x",
          "y",
          "empty",
          "wall",
          "mark",
          "blocked",
          "dx",
          "dy",
          "distance",
          "direction");

  /** Call it before any variable is declared. */
  public static void declareGrid(Declarations declarations, Space space, boolean kept) {
    Declared cell =
        kept
            ? declarations.internal(Inputs.CELL, Sort.NUMBER, Modifier.KEPT)
            : declarations.internal(Inputs.CELL, Sort.NUMBER);
    Positions positions = new Positions(space, List.of(cell));
    declarations.locate(positions);
    for (Property property : Property.values()) {
      declarations.provide(Names.keyword(property), () -> of(property, positions));
    }
    declarations.provide(
        "mark",
        () -> {
          Declared labels = declarations.internal("the cell's mark", Sort.INPUT, Modifier.SHARED);
          labels.addLabels(Stream.concat(Stream.of("none"), space.marks().stream()).toList());
          return Term.of(labels)
              .like(
                  Expression.of(
                      new CellValues(
                          positions, at -> space.marks().isEmpty() ? 0 : space.markOf()[at] + 1)));
        });
    declarations.provide(
        "blocked",
        () ->
            Operators.not(
                Operators.apply(Term.of(goal(declarations)), Operator.EQUAL, Term.of(cell))));
    provideDisplacements(
        declarations, positions, of(Property.X, positions), of(Property.Y, positions));
  }

  /**
   * Call it before any variable is declared, so that one of cells is refused for the right reason.
   */
  public static void announcePlane(Declarations declarations, Space space) {
    declarations.locate(new Positions(space, List.of()));
  }

  /** Call it once the variables are declared, since a file may declare x and y itself. */
  public static void declarePlane(Declarations declarations, Space space) {
    List<Declared> axes = new ArrayList<>();
    for (String name : List.of("x", "y")) {
      Declared axis =
          declarations.state().stream()
              .filter(own -> own.name().equals(name))
              .findAny()
              .orElseGet(
                  () ->
                      declarations.declare(
                          name, Sort.NUMBER, List.of(), 1, Set.of(), Declarations.EVERY_ROLE));
      if (axis.sort() != Sort.NUMBER || axis.isShared() || !axis.belongsToAll()) {
        throw declarations
            .source()
            .fault(
                axis.line(),
                "on a plane, "
                    + name
                    + " is a number of every agent, which says where it is. Give this variable another name");
      }

      axes.add(axis);
    }
    Positions positions = new Positions(space, axes);
    declarations.locate(positions);
    provideDisplacements(declarations, positions, Term.of(axes.get(0)), Term.of(axes.get(1)));
  }

  /** Lets a file's values start a variable of cells, before any rule does. */
  public static void startFrom(double[] values, Declared variable, Positions positions) {
    Expression given = Expression.of(new CellValues(positions, cell -> values[cell]));
    variable.addRule(
        Verb.STARTS,
        new ParsedRule(
            variable.line(),
            Term.TRUE.code(),
            Outcomes.of(new Outcomes.Computed(given), variable.size()),
            given.needs().inRuleOfCells()),
        false);
  }

  /** The variable that the rules of moves set. The agent's cell follows it where there is room. */
  static Declared goal(Declarations declarations) {
    declarations.requireGrid("a move");
    return declarations.internal(Inputs.GOAL, Sort.NUMBER);
  }

  /** Call it once all rules are read, since these yield to every other. */
  public static void addDefaults(Declarations declarations) {
    Positions positions = declarations.positions();
    Declared goal = declarations.internals().get(Inputs.GOAL);
    if (positions != null && goal != null) {
      for (Verb verb : List.of(Verb.STARTS, Verb.BECOMES, Verb.BETWEEN)) {
        goal.addRule(
            verb, DeclarationParser.always(Term.of(positions.cell()).code(), goal, 0), true);
        if (verb.moves()) {
          positions
              .cell()
              .addRule(
                  verb,
                  DeclarationParser.always(Term.of(goal).at(Use.Time.NEW).code(), goal, 0),
                  true);
        }
      }
    }
    for (int axis = 0; axis < 2 && positions != null && !positions.space().isGrid(); axis++) {
      Declared variable = positions.variables().get(axis);
      double size = axis == 0 ? positions.space().width() : positions.space().height();
      Expression anywhere = Expression.of(RandomNumber.UNIFORM, Literal.of(0), Literal.of(size));
      variable.addRule(
          Verb.STARTS, DeclarationParser.always(anywhere, variable, variable.line()), true);
    }
  }

  static Term ownCell(Positions positions) {
    return of(Property.CELL, positions);
  }

  /** Whether "here", "to the" or "of cell" comes next. */
  boolean seesCell() {
    StatementTokens sentence = parser.sentence;
    return (parser.declarations.dialect() == Declarations.Dialect.WORLD)
        && (seesHere()
            || (sentence.sees(0, "to") && sentence.sees(1, "the") && !endsRange())
            || (sentence.sees(0, "of")
                && sentence.peek(1).matches("(?i)cell(\\(.*)?")
                && Names.findSingular("cell", parser.declarations.roles().names()) < 0));
  }

  /** Whether "to the" goes on as in "0 to the limit". */
  private boolean endsRange() {
    String word = parser.sentence.peek(2);
    return parser.declarations.positions() == null
        ? parser.declarations.isOwnName(word)
            || Compass.named(word.replaceAll("\\)+$", "")).isEmpty()
        : parser.declarations.isParameter(word) && Compass.named(word).isEmpty();
  }

  /** Notes a rule that asks for the way to an agent or a cell, and names none. */
  static void noteAimlessWay(Stream<Expression> parts, int line, Declarations declarations) {
    if (declarations.positions() != null && parts.anyMatch(SpaceParser::measuresOwnWay)) {
      declarations
          .source()
          .note(
              line,
              "dx, dy, distance and direction lead nowhere here, so they never change. Say to whom, as in \"distance of partner\" or min(distance over others)");
    }
  }

  private static boolean measuresOwnWay(Expression code) {
    Operation operation = code.operation();
    return operation instanceof Displacement
        || (!(operation instanceof Aggregate
                || operation instanceof AtSeat
                || operation instanceof AtCell)
            && code.operands().stream().anyMatch(SpaceParser::measuresOwnWay));
  }

  /** Notes a whole operand that asks whether a cell is a wall. */
  void noteOwnWall(Term term) {
    if (term.code().operation() instanceof CellProperty own && own.property() == Property.WALL) {
      parser
          .declarations
          .source()
          .note(
              parser.sentence.line(),
              "wall is always false here, because a wall is no cell. Say where, as in \"wall to the north\"");
    }
  }

  boolean seesHere() {
    return !parser.sentence.isQuoted(0) && parser.sentence.plainWord().equalsIgnoreCase("here");
  }

  /** Reads which cell is meant, and gives its number. */
  Term cell() {
    StatementTokens sentence = parser.sentence;
    Positions positions = parser.declarations.requireGrid("a value of a cell");
    if (sentence.takesWord("here")) {
      return ownCell(positions);
    } else if (sentence.takes("to")) {
      return step(Double.NaN);
    }
    sentence.takes("of");
    sentence.takesWord("cell");
    if (!sentence.takesSign("(")) {
      return new OperandParser(parser).single("a cell").asNumber();
    }
    return parser.bracketed(
        () -> {
          Term first = parser.condition("a cell").asNumber();
          return sentence.takes(",")
              ? at(first, parser.condition("a value of y"), Double.NaN)
              : first;
        });
  }

  /** A term's value at the cell that comes next. */
  Term atCell(Term term) {
    boolean own = seesHere();
    Term cell = cell();
    requireOfCells(term);
    if (own) {
      return term;
    } else if (term.code().operation() instanceof CellProperty property
        && property.property() == Property.WALL) {
      return Operators.not(
          Term.number(
              Expression.of(Unary.KNOWN, Expression.of(new AtCell(), cell.code(), term.code()))));
    }
    return term.like(Expression.of(new AtCell(), cell.code(), term.code()));
  }

  static void requireOfCells(Term term) {
    if (term.needs().has(Needs.Trait.SEAT)) {
      throw new BadInputException(
          "this asks a cell for something that only an agent has. Write \"my X\" for the agent's own, or ask a group, as in sum(X over everyone here)");
    }
  }

  /** The number of the cell at some coordinates. */
  Term at(Term x, Term y, double nowhere) {
    return Term.number(
        Expression.of(
            new CellAt(parser.declarations.requireGrid("a cell"), nowhere),
            x.asNumber().code(),
            y.asNumber().code()));
  }

  /** Reads a direction, or something whose labels are directions, and gives the cell that way. */
  Term step(double nowhere) {
    StatementTokens sentence = parser.sentence;
    Positions positions = parser.declarations.requireGrid("a direction");
    sentence.takes("the");
    Optional<Compass> named = Compass.named(sentence.plainWord());
    Term dx;
    Term dy;
    if (named.isPresent()) {
      sentence.cut(sentence.plainWord());
      dx = Term.constant(named.get().dx);
      dy = Term.constant(named.get().dy);
    } else {
      if (!sentence.ended() && !new OperandParser(parser).seesOne()) {
        Names.require(sentence.plainWord(), Compass.labels(), "a direction");
      }
      OperandParser operands = new OperandParser(parser);
      Term way =
          Double.isNaN(nowhere) ? operands.single("a direction") : operands.operand("a direction");
      Declared labels = way.labels();
      if (labels == null
          || labels.labels().names().stream().allMatch(label -> Compass.named(label).isEmpty())) {
        throw new BadInputException(
            "a direction is needed here: "
                + Names.list(Compass.labels().subList(1, 9))
                + ", or something with such labels");
      } else if (way.needs().has(Needs.Trait.CHANCE)) {
        throw new BadInputException(
            "a direction that is drawn must be kept first. Let a factor become it, and write \"new\" and that factor here");
      }
      noteMisspelt(labels);
      dx = Term.number(Expression.of(CompassStep.of(labels, 0), way.code()));
      dy = Term.number(Expression.of(CompassStep.of(labels, 1), way.code()));
    }
    return at(
        Operators.apply(of(Property.X, positions), Operator.ADD, dx),
        Operators.apply(of(Property.Y, positions), Operator.ADD, dy),
        nowhere);
  }

  /** With few directions among the labels, "rest" is no slip for "west". */
  private void noteMisspelt(Declared variable) {
    List<String> labels = variable.labels().names();
    List<String> given =
        labels.stream()
            .flatMap(label -> Compass.named(label).stream())
            .map(Names::keyword)
            .toList();
    for (String label : given.size() < 3 ? List.<String>of() : labels) {
      Names.closest(label, Compass.labels().subList(1, 9))
          .filter(meant -> !given.contains(meant) && Compass.named(label).isEmpty())
          .ifPresent(
              meant ->
                  parser
                      .declarations
                      .source()
                      .note(
                          parser.sentence.line(),
                          Source.quote(label)
                              + " is no direction, so it leads to no cell. Did you mean "
                              + meant
                              + "?"));
    }
  }

  /** Reads the cell that an agent starts on or moves to. */
  Term destination() {
    if (parser.sentence.seesSign("(") && parser.sentence.sees(1, ",")) {
      throw new BadInputException("write \"cell\" before the coordinates, as in cell(3, 4)");
    }
    Term cell = parser.sum("a cell");
    Declared labels = cell.labels();
    if (labels != null
        && labels.labels().names().stream().anyMatch(label -> Compass.named(label).isPresent())) {
      throw new BadInputException(
          "this is a direction, and a cell is needed. Write \"the agent moves the action\" without \"to\", or ask for a cell, as in drawn(cell over cells beside)");
    }
    return asGoal(cell);
  }

  /** The same cell as a goal, where a wall is a move that fails and not a rule without a value. */
  private static Term asGoal(Term cell) {
    Expression code = cell.asNumber().code();
    if (code.operation() instanceof AtCell
        && code.operand(1).operation() instanceof CellProperty own
        && own.property() == Property.CELL) {
      code = code.operand(0);
    }
    return Term.number(
        code.operation() instanceof CellAt at
            ? Expression.of(new CellAt(at.positions(), CellAt.NOWHERE), code.operands())
            : code);
  }

  private static Term of(Property property, Positions positions) {
    Expression code = Expression.of(new CellProperty(positions, property));
    return property == Property.EMPTY || property == Property.WALL
        ? Term.truth(code)
        : Term.number(code);
  }

  private static void provideDisplacements(
      Declarations declarations, Positions positions, Term x, Term y) {
    for (Aspect aspect : Aspect.values()) {
      declarations.provide(
          Names.keyword(aspect),
          () -> {
            Expression code =
                Expression.of(
                    new Displacement(positions, aspect),
                    Expression.of(new AtAsker(), x.code()),
                    Expression.of(new AtAsker(), y.code()),
                    x.code(),
                    y.code());
            if (aspect != Aspect.DIRECTION) {
              return Term.number(code);
            }
            Declared labels = declarations.internal("the direction", Sort.INPUT, Modifier.SHARED);
            labels.addLabels(Compass.labels());
            return Term.of(labels).like(code);
          });
    }
  }
}
