package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static umwelt.world.rules.plain.Phrase.name;
import static umwelt.world.rules.plain.Phrase.number;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.world.rules.plain.LivingPhrases.Scope;
import umwelt.world.rules.plain.LivingVariable.Kind;
import umwelt.world.rules.plain.LivingVariable.Owner;
import umwelt.world.rules.plain.PlainState.Link;

/** A living world drawn from a seed, both as files and as what the plain evaluator needs. */
final class RandomLivingWorld {
  static final String DEATH = "the agent's death";
  static final String MOVE = "the agent's move";
  static final List<String> ACTIONS =
      List.of("north", "east", "south", "west", "southwest", "rest");
  static final List<String> ROLES = List.of("hare", "fox");
  static final Map<String, List<String>> LABELS =
      Map.of(
          "role", ROLES, "population", ROLES, "action", ACTIONS, "heading", PlainSpace.DIRECTIONS);

  /** A measure gives this in the place of no value, so that it is taken at every step. */
  static final double NO_VALUE = -999;

  /** {@code rule} gives the number of children, or the seat of the parent of one that replaces. */
  record Birth(Kind kind, PlainRule rule, boolean replaces, Map<String, PlainRule> values) {}

  /** {@code rule} gives the other's seat, unless there is a group. Any of the rest may be null. */
  record Linking(
      Kind kind,
      PlainRule rule,
      boolean cuts,
      LivingPhrases.Group group,
      Phrase where,
      Phrase weight) {}

  /** Null if there is none. */
  final PlainSpace space;

  /** Their ids. */
  final List<Integer> cells;

  final int[] roles;
  final int steps;
  final int episodes;
  final int mostAgents;
  final String turns;
  final String partners;
  final boolean hasRoles;
  final boolean hasLives;
  final boolean keepsPlace;
  final boolean directed;

  /** Null if all agents are linked for good. */
  final Map<Link, Double> links;

  /** Those that move, each after all whose new values it reads, and then those with "is". */
  final Map<String, LivingVariable> variables = new LinkedHashMap<>();

  final List<Birth> births = new ArrayList<>();
  final List<Linking> linkings = new ArrayList<>();
  final List<RandomWorld.Measure> measures = new ArrayList<>();

  /** The starts that files give, by variable and cell. */
  final Map<String, Map<Integer, Double>> fromFiles = new HashMap<>();

  /** So many seats start on one of {@link #firstCells}. */
  int placed;

  List<Integer> firstCells = List.of();

  private final SplittableRandom random;
  private final RandomRules draw;
  private final LivingPhrases phrases;
  private final boolean editsLinks;
  private final int groups;
  private final List<String> lines = new ArrayList<>();
  private final Map<String, String> files = new HashMap<>();
  private String network = "";

  /** A crowded one has more agents and more cells than are evaluated at once. */
  RandomLivingWorld(long seed, boolean crowded) {
    random = new SplittableRandom(seed);
    draw = new RandomRules(random, false);
    phrases = new LivingPhrases(this, draw);
    space = crowded ? grid(24, 23) : draw.oneIn(7) ? null : draw.oneIn(4) ? plane() : anyGrid();
    cells = hasGrid() ? space.cells().stream().map(PlainState::cell).toList() : List.of();
    int room = hasGrid() ? space.room(cells.size()) : Integer.MAX_VALUE;
    roles = new int[Math.min(room, crowded ? 520 : 1 + random.nextInt(8))];
    hasRoles = roles.length > 1 && random.nextBoolean();
    Arrays.fill(roles, hasRoles ? random.nextInt(1, roles.length) : roles.length, roles.length, 1);
    hasLives = !draw.oneIn(5);
    steps = crowded ? 3 : 3 + random.nextInt(5);
    episodes = crowded ? 1 : 1 + random.nextInt(3);
    groups = cells.size() > 100 ? 1 : 2;
    mostAgents = roles.length + random.nextInt(crowded ? 60 : 8);
    turns =
        draw.any(
            "together",
            "together",
            "one-at-a-time",
            "one-at-a-time",
            draw.any("in-order", "random-order"),
            hasRoles ? "by-role" : "together");
    keepsPlace = space != null && random.nextBoolean();
    editsLinks = random.nextBoolean();
    directed = roles.length > 1 && draw.oneIn(3);
    links = links(crowded);
    partners =
        draw.any("", "", "fixed", "each-episode", "each-round", links == null ? "" : "neighbours");
    drawRules();
  }

  boolean hasGrid() {
    return space != null && space.isGrid();
  }

  boolean actsAlone() {
    return turns.equals("one-at-a-time");
  }

  Owner owner(String name) {
    return variables.containsKey(name)
        ? variables.get(name).owner
        : name.matches("seats|round|episode") ? Owner.WORLD : Owner.AGENT;
  }

  private PlainSpace plane() {
    return new PlainSpace(
        draw.any(1.0, 2.5, 4.0, 6.0),
        draw.any(0.5, 3.0, 5.0),
        draw.oneIn(2),
        metric(),
        0,
        List.of());
  }

  /** On a large one, the few agents are found through a hash. */
  private PlainSpace anyGrid() {
    return draw.oneIn(60) ? grid(40, 36) : grid(1 + random.nextInt(6), 1 + random.nextInt(5));
  }

  private PlainSpace grid(int columns, int rows) {
    String letters = draw.any(".", "....S", "......S##");
    List<String> map = new ArrayList<>();
    while (map.size() < rows) {
      map.add(
          IntStream.range(0, columns)
              .mapToObj(x -> x + map.size() == 0 ? "." : draw.any(letters.split("")))
              .collect(Collectors.joining()));
    }
    return new PlainSpace(columns, rows, draw.oneIn(2), metric(), draw.any(0, 1, 2), map);
  }

  private String metric() {
    return draw.any("chebyshev", "manhattan", "euclidean");
  }

  private Map<Link, Double> links(boolean crowded) {
    Map<Link, Double> drawn = new HashMap<>();
    if (!directed && !crowded && draw.oneIn(3)) {
      network = editsLinks || draw.oneIn(2) ? "network = complete" : "";
      for (int pair = 0; pair < roles.length * roles.length; pair++) {
        drawn.put(new Link(pair / roles.length, pair % roles.length), 1.0);
      }
      drawn.keySet().removeIf(link -> link.from() == link.to());
      return editsLinks ? drawn : null;
    }
    List<List<Number>> listed = new ArrayList<>();
    for (int link = 0; link < 2 * (roles.length - 1); link++) {
      int from = random.nextInt(roles.length);
      int to = (from + random.nextInt(1, roles.length)) % roles.length;
      double weight = draw.any(1.0, 0.5, 2.0);
      if (drawn.putIfAbsent(new Link(from, to), weight) == null) {
        drawn.putAll(directed ? Map.of() : Map.of(new Link(to, from), weight));
        listed.add(List.of(from + 1, to + 1, weight));
      }
    }
    network =
        listed.isEmpty()
            ? "network = none"
            : "network { directed = " + directed + ", links = " + listed + " }";
    return drawn;
  }

  private void drawRules() {
    lines.addAll(hasRoles ? List.of("role hare", "role fox", "every role") : List.of());
    lines.add("actions: " + String.join(", ", ACTIONS));
    List<LivingVariable> state = state();
    state.forEach(variable -> variables.put(variable.name, variable));
    List<String> moving = state.stream().flatMap(this::names).toList();
    List<String> given = new ArrayList<>(List.of("seats", "episode"));
    given.addAll(hasRoles ? List.of("population") : List.of());
    List<String> fixed =
        join(given, hasRoles && !variables.containsKey("role") ? List.of("role") : List.of());
    List<String> seen = new ArrayList<>(join(fixed, moving));
    seen.addAll(List.of("round", "action"));
    seen.addAll(hasLives ? List.of("children") : List.of());
    seen.addAll(partners.isEmpty() ? List.of() : List.of("partner"));
    for (LivingVariable variable : shown()) {
      variables.put(variable.name, variable);
      Scope scope = scope(variable.owner, List.copyOf(seen), List.of(), List.copyOf(seen));
      add(variable, Kind.IS, -1, null, result(variable, scope));
      seen.addAll(variable.name.equals("reward") ? List.of() : List.of(variable.name));
    }
    drawMeasures(seen);
    List<String> earlier = new ArrayList<>(fixed);
    for (LivingVariable variable : state) {
      List<String> before = List.copyOf(earlier);
      drawStart(variable, before);
      drawMoves(variable, Kind.BECOMES, scope(variable.owner, seen, before, seen));
      if (variable.isKept() && draw.oneIn(2)) {
        drawMoves(
            variable, Kind.BETWEEN, scope(variable.owner, join(seen, List.of("m0")), before, seen));
      }
      earlier.addAll(names(variable).toList());
    }
    for (Kind kind : List.of(Kind.BECOMES, Kind.BETWEEN)) {
      Scope scope = scope(Owner.AGENT, seen, earlier, seen);
      for (int count = hasLives ? draw.any(0, 1, 1, 2) : 0; count > 0; count--) {
        drawBirth(kind, scope);
      }
      for (int count = editsLinks ? draw.any(1, 2, 3) : 0; count > 0; count--) {
        drawLinking(kind, scope);
      }
    }
  }

  private List<LivingVariable> state() {
    List<LivingVariable> state = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      int role = hasRoles && draw.oneIn(3) ? draw.any(0, 1) : -1;
      state.add(
          declare("v" + i, Owner.AGENT, draw.any("", "kept", role < 0 ? "trait" : ""), 0, role));
      if (hasGrid()) {
        state.add(
            declare(
                "c" + i,
                Owner.CELL,
                draw.any("", "", "kept", "kept", "lasting"),
                i * draw.any(0, 4),
                -1));
      }
    }
    state.add(declare("s0", Owner.WORLD, draw.any("", "kept"), 0, -1));
    state.add(declare("met", Owner.AGENT, "", 0, -1));
    if (space != null) {
      lines.add("factor heading: " + String.join(", ", PlainSpace.DIRECTIONS));
      state.add(new LivingVariable("heading", Owner.AGENT, "", 9, -1));
    }
    if (hasLives) {
      state.add(new LivingVariable(DEATH, Owner.AGENT, "kept", 0, -1));
    }
    if (hasLives && hasRoles && draw.oneIn(2)) {
      state.add(new LivingVariable("role", Owner.AGENT, "kept", 2, -1));
    }
    String kept = keepsPlace ? "kept" : "";
    if (hasGrid()) {
      state.add(declare("goal", Owner.AGENT, "", 0, -1));
      state.add(new LivingVariable(MOVE, Owner.AGENT, kept, 0, -1));
      lines.add(keepsPlace ? "the agent keeps its cell" : "");
    }
    Collections.shuffle(state, new Random(random.nextLong()));
    if (space != null && !hasGrid()) {
      state.addAll(
          random.nextInt(state.size()),
          Stream.of("x", "y")
              .map(axis -> new LivingVariable(axis, Owner.AGENT, kept, 0, -1))
              .toList());
      lines.add(keepsPlace ? "kept number x, y" : "");
    }
    return state;
  }

  /** What can be read once a variable has its value. */
  private Stream<String> names(LivingVariable variable) {
    return switch (variable.name) {
      case DEATH -> Stream.of("alive");
      case MOVE -> Stream.of("cell", "blocked");
      case "x" -> Stream.of();
      case "y" -> Stream.of("cell");
      default -> Stream.of(variable.name);
    };
  }

  private List<LivingVariable> shown() {
    lines.add("modality sight: 0 to 3");
    return List.of(
        declare(
            "w0",
            draw.any(Owner.AGENT, Owner.WORLD, hasGrid() ? Owner.CELL : Owner.AGENT),
            "",
            0,
            -1),
        new LivingVariable("sight", Owner.AGENT, "", 4, -1),
        new LivingVariable("reward", Owner.AGENT, "", 0, -1));
  }

  private LivingVariable declare(String name, Owner owner, String modifier, int labels, int role) {
    write(
        role,
        modifier
            + (owner == Owner.CELL ? " cell" : owner == Owner.WORLD ? " shared" : "")
            + (modifier.equals("trait") ? " " : labels > 0 ? " factor " : " number ")
            + name
            + (labels > 0 ? ": 0 to 3" : ""));
    return new LivingVariable(name, owner, modifier, labels, role);
  }

  private Scope scope(Owner owner, List<String> now, List<String> later, List<String> earlier) {
    return new Scope(now, later, earlier, owner, owner, false, false, groups);
  }

  private static Scope as(Owner owner, Scope scope) {
    return new Scope(
        scope.now(), scope.later(), scope.earlier(), owner, owner, false, false, scope.groups());
  }

  private void drawStart(LivingVariable variable, List<String> before) {
    if (variable.name.equals(MOVE)) {
      drawFirstCells();
    } else if (!variable.name.matches(DEATH + "|role")) {
      boolean lasting = variable.modifier.equals("lasting");
      Scope scope =
          lasting
              ? new Scope(List.of(), List.of(), List.of(), Owner.CELL, Owner.CELL, false, false, 0)
              : scope(variable.owner, before, List.of(), List.of());
      if (lasting) {
        add(variable, Kind.STARTS, -1, null, name("x").op("+", name("y")).op("mod", number(3)));
      } else if (!draw.oneIn(4) || variable.modifier.equals("trait")) {
        add(variable, Kind.STARTS, roleFor(variable), null, result(variable, scope));
      }
      if (variable.owner == Owner.CELL && draw.oneIn(3)) {
        drawFile(variable.name);
      }
    }
  }

  private void drawFirstCells() {
    List<Integer> all = space.cells();
    if (draw.oneIn(4)) {
      firstCells = List.of(draw.anyOf(all));
      placed = Math.min(3, space.room(1));
      lines.add(
          "when seat <= %d, the agent starts at cell(%.0f, %.0f)"
              .formatted(placed, space.x(firstCells.get(0)), space.y(firstCells.get(0))));
    } else if (draw.oneIn(2) || all.size() > 1000) {
      double top = space.height() - 3;
      firstCells = all.stream().filter(cell -> space.x(cell) < 3 && space.y(cell) >= top).toList();
      placed = Math.min(20, space.room(firstCells.size()));
      lines.add(
          "when seat <= %d, the agent starts at drawn(cell over %s where x < 3 and y >= %.0f)"
              .formatted(placed, "cells", top));
    }
  }

  private void drawFile(String variable) {
    Map<Integer, Double> values = new HashMap<>();
    StringBuilder matrix = new StringBuilder();
    for (int y = (int) space.height() - 1; y >= 0; y--) {
      for (int x = 0; x < space.width(); x++) {
        int value = random.nextInt(x == 0 ? 0 : -1, 4);
        values.put(PlainState.cell(y * space.width() + x + 1), value < 0 ? NaN : value);
        matrix.append(value < 0 ? "NA" : value).append(x + 1 < space.width() ? "," : "\n");
      }
    }
    fromFiles.put(variable, values);
    files.put(variable + ".csv", matrix.toString());
  }

  private void drawMoves(LivingVariable variable, Kind kind, Scope scope) {
    switch (variable.name) {
      case "met" -> add(variable, kind, -1, null, phrases.pick("met", "seat", scope));
      case "goal" -> add(variable, kind, -1, null, phrases.pick("goal", "cell", scope));
      case "heading" -> add(variable, kind, -1, null, phrases.pick("heading", "direction", scope));
      case "role" -> add(variable, kind, roleFor(variable), rarely(scope), result(variable, scope));
      case DEATH -> drawDeaths(variable, kind, scope);
      case MOVE ->
          IntStream.range(0, draw.any(1, 2, 3)).forEach(i -> drawMove(variable, kind, scope));
      default -> {
        for (int count = draw.any(0, 1, 1, 2); count > 0; count--) {
          add(variable, kind, roleFor(variable), perhaps(scope), result(variable, scope));
        }
        for (int count = variable.labels > 0 ? 0 : draw.any(0, 1, 2); count > 0; count--) {
          drawChange(variable, kind, scope);
        }
      }
    }
  }

  private Phrase result(LivingVariable variable, Scope scope) {
    if (variable.name.matches("role|heading")) {
      int label = random.nextInt(variable.labels);
      return Phrase.fixed(LABELS.get(variable.name).get(label), label);
    }
    return variable.labels > 0 ? phrases.below(4, scope, 2) : quarters(scope, 3);
  }

  /** Sums of these are exact, in whatever order they are taken. */
  private Phrase quarters(Scope scope, int depth) {
    return phrases
        .value(scope, depth)
        .op("*", number(4))
        .call("floor")
        .op("mod", number(23))
        .op("/", number(4));
  }

  private void drawMove(LivingVariable variable, Kind kind, Scope scope) {
    Phrase goal =
        switch (random.nextInt(4)) {
          case 0 -> phrases.cellAt(scope, 1, -1);
          case 1 -> scope.later().contains("goal") ? name("goal").afterMove() : name("goal");
          default -> null;
        };
    goal = goal == null ? phrases.direction(scope, -1) : goal.worded("to " + goal.text());
    PlainRule rule = rule(roleFor(variable), perhaps(scope), goal, true);
    variable.rules(kind).add(rule);
    write(
        kind,
        rule,
        "the agent moves "
            + goal.text().replaceFirst("^(action|heading)", "the $1")
            + chance(rule));
  }

  private void drawDeaths(LivingVariable variable, Kind kind, Scope scope) {
    // A death makes it a world with lives, even if no birth is drawn.
    for (int count = draw.any(1, 1, 2); count > 0; count--) {
      Phrase victim = draw.oneIn(2) ? null : phrases.seat(scope);
      PlainRule rule = rule(roleFor(variable), ofSeats(rarely(scope)), number(1), true);
      variable.changes.add(
          new LivingVariable.Change(
              kind, Owner.AGENT, rule, victim == null ? name("seat") : victim));
      write(
          kind,
          rule,
          "the agent " + (victim == null ? "dies" : "kills " + victim.text()) + chance(rule));
    }
  }

  private void drawChange(LivingVariable variable, Kind kind, Scope ofOwner) {
    Owner giver = draw.any(Owner.AGENT, variable.owner);
    Scope scope = as(giver, ofOwner);
    Phrase target =
        switch (variable.owner) {
          case WORLD -> null;
          case AGENT -> draw.oneIn(2) ? name("seat").worded("") : phrases.seat(scope);
          case CELL ->
              draw.oneIn(2)
                  ? name("cell").worded(giver == Owner.AGENT ? "here" : "")
                  : phrases.place(scope, 0);
        };
    Phrase condition = giver == Owner.AGENT ? ofSeats(phrases.condition(scope, 1)) : perhaps(scope);
    int role = giver == Owner.AGENT ? roleFor(variable) : -1;
    PlainRule rule = rule(role, condition, quarters(scope, 1).op("-", number(2)), true);
    variable.changes.add(new LivingVariable.Change(kind, giver, rule, target));
    String whose =
        target == null || target.text().isEmpty()
            ? ""
            : (variable.owner == Owner.AGENT ? " of " : " ") + target.text();
    write(kind, rule, variable.name + whose + " changes by " + words(rule));
  }

  private void drawBirth(Kind kind, Scope scope) {
    boolean replaces = draw.oneIn(3);
    Phrase given =
        replaces
            ? draw.oneIn(3) ? name("seat").worded("") : phrases.seat(scope)
            : draw.oneIn(2) ? number(1).worded("a") : phrases.below(3, scope, 1);
    PlainRule rule =
        rule(
            hasRoles && draw.oneIn(4) ? draw.any(0, 1) : -1,
            phrases.condition(scope, 1),
            given,
            true);
    Map<String, PlainRule> values = new LinkedHashMap<>();
    Scope atParent = replaces ? scope.at(Owner.AGENT, false, 0) : scope;
    for (LivingVariable variable : variables.values()) {
      if (variable.name.matches("v.|x|y|role|" + MOVE)
          && (kind == Kind.BECOMES || variable.isKept())
          && draw.oneIn(2)) {
        boolean cell = variable.name.equals(MOVE);
        Phrase value =
            !cell
                ? result(variable, atParent)
                : draw.oneIn(2) ? name("goal") : phrases.cellAt(atParent, 0, NaN);
        values.put(cell ? "cell" : variable.name, rule(-1, null, value, variable.labels == 0));
      }
    }
    births.add(new Birth(kind, rule, replaces, values));
    write(
        kind,
        rule,
        (replaces
                ? "the agent is replaced by a child"
                    + (given.text().isEmpty() ? "" : " of " + given.text())
                : "the agent has "
                    + given.text()
                    + (given.text().equals("a") ? " child" : " children"))
            + chance(rule)
            + (values.isEmpty() ? "" : ", with ")
            + values.entrySet().stream()
                .map(value -> value.getKey() + " = " + words(value.getValue()))
                .collect(Collectors.joining(", ")));
  }

  private void drawLinking(Kind kind, Scope scope) {
    boolean cuts = draw.oneIn(3);
    LivingPhrases.Group group = draw.oneIn(2) ? phrases.group(scope, false, 0) : null;
    Phrase other = group == null ? phrases.seat(scope) : number(1);
    Phrase where = group != null && draw.oneIn(2) ? phrases.condition(group.inner(), 0) : null;
    Scope weighing = group == null ? scope.at(Owner.AGENT, true, 0) : group.inner();
    Phrase weight = cuts || draw.oneIn(2) ? null : quarters(weighing, 1).op("+", number(0.25));
    PlainRule rule =
        rule(hasRoles && draw.oneIn(4) ? draw.any(0, 1) : -1, perhaps(scope), other, true);
    linkings.add(new Linking(kind, rule, cuts, group, where, weight));
    write(
        kind,
        rule,
        (cuts ? "the agent unlinks from " : "the agent links to ")
            + (group == null ? other.text() : group.text())
            + (where == null ? "" : " where " + where.text())
            + (weight == null ? "" : " with weight " + weight.text())
            + chance(rule));
  }

  /** The measures show every value of every agent, and a sum that tells the cells' values apart. */
  private void drawMeasures(List<String> seen) {
    Scope scope = scope(Owner.AGENT, seen, List.of(), seen);
    for (int m = 0; m < 2; m++) {
      measure(
          "m" + m,
          false,
          phrases.value(scope, 3).op("+", name("seat")),
          draw.any("at the end", "on average", "in total", "at its highest"));
    }
    for (String name : seen) {
      if (name.matches("[vcsw]\\d|met|goal|alive|blocked|children|round|seats")) {
        boolean shared = owner(name) != Owner.AGENT;
        measure("of_" + name, shared, owner(name) == Owner.CELL ? overCells(name) : name(name), "");
      }
    }
    if (!partners.isEmpty()) {
      measure("of_partner", false, name("next partner").worded("(seat of next partner)"), "");
    }
    measure("probe", false, phrases.value(scope, 3).op("+", name("seat")), "");
    measure("overall", true, phrases.value(as(Owner.WORLD, scope), 3), "");
  }

  private Phrase overCells(String name) {
    Phrase each = name(name).op("*", name("cell").call("sqrt"));
    return new Phrase(
        "sum(" + each.text() + " over cells)",
        Phrase.WORD,
        view -> cells.stream().mapToDouble(cell -> each.in(view.at(cell, 1))).sum());
  }

  /** Without an ending, it holds the present value at every step. */
  private void measure(String name, boolean shared, Phrase value, String ending) {
    Phrase taken = ending.isEmpty() ? value.call("known").choose(value, number(NO_VALUE)) : value;
    measures.add(new RandomWorld.Measure(name, shared, null, taken, ending));
    lines.add(
        (ending.isEmpty() ? "when step > 0, " : "")
            + (shared ? "shared " : "")
            + ("measure " + name + ": " + taken.text())
            + (ending.isEmpty() ? "" : ", " + ending));
  }

  private void add(LivingVariable variable, Kind kind, int role, Phrase condition, Phrase value) {
    boolean mayFail =
        kind != Kind.IS
            && variable.name.matches("[vcs]\\d")
            && variable.labels == 0
            && !variable.modifier.equals("lasting");
    PlainRule rule = rule(role, condition, value, mayFail);
    variable.rules(kind).add(rule);
    String verb = kind == Kind.STARTS ? " starts " : kind == Kind.IS ? " is " : " becomes ";
    write(kind, rule, variable.name + verb + words(rule));
  }

  private PlainRule rule(int role, Phrase condition, Phrase value, boolean mayFail) {
    Phrase probability = mayFail && draw.oneIn(3) ? number(0.6) : null;
    return new PlainRule(
        role, false, condition, List.of(new PlainRule.Part(List.of(value), probability)));
  }

  private static String words(PlainRule rule) {
    return rule.parts().get(0).choices().get(0).text(Phrase.SUM) + chance(rule);
  }

  private static String chance(PlainRule rule) {
    Phrase probability = rule.parts().get(0).probability();
    return probability == null ? "" : " with probability " + probability.text();
  }

  private int roleFor(LivingVariable variable) {
    return variable.role < 0 && variable.owner == Owner.AGENT && hasRoles && draw.oneIn(4)
        ? draw.any(0, 1)
        : variable.role;
  }

  private Phrase perhaps(Scope scope) {
    return draw.oneIn(2) ? phrases.condition(scope, 1) : null;
  }

  private Phrase rarely(Scope scope) {
    Phrase turn = name("seat").op("+", name("step")).op("mod", number(draw.any(2, 3, 5)));
    return phrases.condition(scope, 1).and(turn.op("is", number(0)));
  }

  /** Naming the seat makes each agent apply the rule, whatever else it reads. */
  private static Phrase ofSeats(Phrase condition) {
    return condition.and(name("seat").op(">", number(0)));
  }

  private void write(Kind kind, PlainRule rule, String statement) {
    write(
        rule.role(),
        (kind == Kind.BETWEEN ? "between episodes, " : "")
            + (rule.condition() == null ? "" : "when " + rule.condition().text() + ", ")
            + statement);
  }

  private void write(int role, String statement) {
    lines.add(
        role < 0
            ? statement.strip()
            : "role " + ROLES.get(role) + "\n  " + statement.strip() + "\nevery role");
  }

  private static List<String> join(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** By name, apart from the scenario. */
  Map<String, String> files() {
    Map<String, String> all = new HashMap<>(files);
    all.put("a.world", String.join("\n", lines));
    return all;
  }

  String scenario() {
    int foxes = Arrays.stream(roles).sum();
    String starts =
        files.keySet().stream()
            .map(file -> ", cells." + file.replace(".csv", "") + " = \"" + file + "\"")
            .collect(Collectors.joining());
    return """
    steps = %d
    episodes = %d
    world { type = rules, file = a.world, turns = %s, most-agents = %d, agents = %s
      %s
      %s
      %s }
    populations.hare { size = %d, type = random }
    %s
    """
        .formatted(
            steps,
            episodes,
            turns,
            mostAgents,
            hasRoles
                ? "{ hare = %d, fox = %d }".formatted(roles.length - foxes, foxes)
                : roles.length,
            partners.isEmpty() ? "" : "partners = " + partners,
            network,
            space == null ? "" : "space { " + space.keys() + starts + " }",
            roles.length - foxes,
            hasRoles ? "populations.fox { type = random, size = " + foxes + " }" : "");
  }
}
