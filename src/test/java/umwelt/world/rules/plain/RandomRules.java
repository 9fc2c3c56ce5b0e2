package umwelt.world.rules.plain;

import static umwelt.world.rules.plain.Phrase.name;
import static umwelt.world.rules.plain.Phrase.number;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Draws phrases and rules that are sound wherever they are said to stand. */
final class RandomRules {
  static final List<String> COLOURS = List.of("red", "green", "blue");
  static final List<String> LEVELS = List.of("0", "1", "2", "3");
  static final String PARAMETERS = "gain = 0.75, Gain = 3";

  /**
   * What a phrase may read.
   *
   * @param now the variables whose present values it may read
   * @param later those whose new values it may read
   * @param earlier those whose previous values it may read
   * @param builtIn the built-in names that it may read
   * @param seated whether names belong to a seat, as they do not in a shared rule
   * @param own whether "my" may be used
   */
  record Reach(
      List<PlainVariable> now,
      List<PlainVariable> later,
      List<PlainVariable> earlier,
      Set<String> builtIn,
      boolean seated,
      boolean own,
      boolean draws,
      int groups) {
    Reach inGroup(boolean linked) {
      Set<String> names = new HashSet<>(builtIn);
      names.remove("weight");
      names.addAll(linked ? Set.of("weight") : Set.of());
      return new Reach(now, later, earlier, names, true, own, draws, groups - 1);
    }

    Reach atSeat() {
      return new Reach(now, later, earlier, builtIn, true, own, draws, groups);
    }

    Reach then(List<PlainVariable> variables, String... without) {
      Set<String> names = new HashSet<>(builtIn);
      names.removeAll(List.of(without));
      return new Reach(variables, List.of(), List.of(), names, seated, own, draws, groups);
    }

    boolean has(String name) {
      return builtIn.contains(name) && (seated || name.matches("step|seats|round"));
    }
  }

  final List<String> lets = new ArrayList<>();
  private final SplittableRandom random;
  private final boolean hasRoles;

  /** Phrases that have been drawn for a reach, to be used again as lets and repeated parts are. */
  private final IdentityHashMap<Reach, List<Phrase>> used = new IdentityHashMap<>();

  RandomRules(SplittableRandom random, boolean hasRoles) {
    this.random = random;
    this.hasRoles = hasRoles;
  }

  boolean oneIn(int count) {
    return random.nextInt(count) == 0;
  }

  @SafeVarargs
  final <T> T any(T... options) {
    return options[random.nextInt(options.length)];
  }

  <T> T anyOf(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  /** One to three rules for a variable. */
  List<PlainRule> rules(PlainVariable variable, Reach reach, boolean moves) {
    List<PlainRule> rules = new ArrayList<>();
    for (int count = 1 + random.nextInt(3); rules.size() < count; ) {
      boolean general = variable.kind().equals("modality") ? rules.isEmpty() : oneIn(3);
      int role =
          variable.role() >= 0 || variable.shared() || general || !hasRoles || !oneIn(3)
              ? variable.role()
              : random.nextInt(2);
      rules.add(
          new PlainRule(
              role,
              general && oneIn(2),
              general ? null : condition(reach, 2),
              result(variable, reach, moves)));
    }
    Collections.shuffle(rules, new Random(random.nextLong()));
    return rules;
  }

  /** At most two labels are named with a probability, so the rest has somewhere to go. */
  private List<PlainRule.Part> result(PlainVariable variable, Reach reach, boolean moves) {
    List<PlainRule.Part> parts = new ArrayList<>();
    for (int count = any(0, 0, 1, 2); parts.size() < count; ) {
      Phrase probability =
          oneIn(2)
              ? number(any(0.1, 0.25, 0.4))
              : value(reach, 1).op("-", name("step")).call("sigmoid").op("/", number(2));
      parts.add(
          new PlainRule.Part(
              choices(count == 1 ? any(1, 2) : 1, variable, reach, moves), probability));
    }
    if (parts.isEmpty() || oneIn(2)) {
      parts.add(new PlainRule.Part(choices(any(1, 1, 1, 2), variable, reach, moves), null));
    }
    return parts;
  }

  private List<Phrase> choices(int count, PlainVariable variable, Reach reach, boolean moves) {
    List<Phrase> choices = new ArrayList<>();
    while (choices.size() < count) {
      if (moves && oneIn(6)) {
        choices.add(name(variable.name()).worded("stays"));
      } else if (variable.labels().isEmpty()) {
        choices.add(value(reach, 3).between(-40, 40));
      } else if (oneIn(8)) {
        choices.add(variable.kind().equals("modality") && oneIn(2) ? PlainRule.UNSEEN : null);
      } else if (variable.labels().equals(COLOURS)) {
        choices.add(colour(reach, 2, true));
      } else {
        choices.add(
            oneIn(2) ? number(random.nextInt(4)) : value(reach, 2).call("floor").between(0, 3));
      }
    }
    return choices;
  }

  /** A number of moderate size. */
  Phrase value(Reach reach, int depth) {
    List<Phrase> earlier = used.computeIfAbsent(reach, first -> new ArrayList<>());
    if (depth > 0 && !earlier.isEmpty() && oneIn(8)) {
      return anyOf(earlier);
    }
    Phrase phrase = depth <= 0 ? leaf(reach) : compound(reach, depth - 1);
    if (depth > 1 && oneIn(4)) {
      lets.add("let part" + lets.size() + " = " + phrase.text());
      phrase = phrase.worded("part" + (lets.size() - 1));
    }
    if (depth == 2) {
      earlier.add(phrase);
    }
    return phrase;
  }

  private Phrase leaf(Reach reach) {
    List<String> names =
        new ArrayList<>(
            Stream.of("seat", "seats", "step", "round", "weight", "reward", "acting")
                .filter(reach::has)
                .toList());
    List<String> variables = readable(reach, labels -> !labels.equals(COLOURS));
    return switch (random.nextInt(6)) {
      case 0 -> number(any(0.0, 1.0, 2.0, 3.0, -1.0, 0.5, 0.1));
      case 1 ->
          any(
              Phrase.fixed("gain", 0.75),
              Phrase.fixed("Gain", 3),
              Phrase.fixed("parameters.gain", 0.75),
              Phrase.fixed("(25%)", 0.25));
      default -> variables.isEmpty() || oneIn(3) ? name(anyOf(names)) : name(anyOf(variables));
    };
  }

  private Phrase compound(Reach reach, int depth) {
    return switch (random.nextInt(13)) {
      case 0, 1 -> value(reach, depth).op(any("+", "-", "*"), value(reach, depth));
      case 2 -> value(reach, depth).op("/", value(reach, depth).call("round"));
      case 3 ->
          oneIn(2)
              ? value(reach, depth).call("floor").op("mod", number(any(2, 3, -2, 0)))
              : value(reach, depth).between(-3, 3).op("^", number(any(0, 2, 3)));
      case 4 ->
          oneIn(4)
              ? value(reach, depth).negative()
              : value(reach, depth).call(any("abs", "floor", "ceil", "sigmoid"));
      case 5 ->
          value(reach, depth).call("floor").between(-3, 3).call(any("sqrt", "exp", "ln", "sign"));
      case 6 ->
          oneIn(2)
              ? condition(reach, depth)
              : condition(reach, depth).choose(value(reach, depth), value(reach, depth));
      case 7 -> reach.draws ? draw(reach, depth) : leaf(reach);
      case 8, 9 -> group(reach, depth);
      default -> elsewhere(reach, inner -> value(inner, depth));
    };
  }

  private Phrase draw(Reach reach, int depth) {
    Phrase low = value(reach, depth).between(-3, 3);
    return oneIn(3)
        ? low.call("normal", number(any(0.5, 2.0)))
        : low.call(any("uniform", "whole"), number(any(1.5, 2.5, 4.0)));
  }

  private Phrase group(Reach reach, int depth) {
    if (reach.groups == 0) {
      return leaf(reach);
    }
    String statistic =
        any(
            "count",
            "share",
            "sum",
            "mean",
            "variance",
            "median",
            "min",
            "max",
            "commonest",
            "drawn");
    return group(
        statistic,
        reach,
        depth,
        inner ->
            statistic.equals("commonest")
                ? value(inner, depth).call("floor")
                : value(inner, depth));
  }

  private Phrase group(String statistic, Reach reach, int depth, Function<Reach, Phrase> each) {
    String roles = anyOf(RandomWorld.ROLE_PLURALS);
    String group =
        !reach.seated ? "everyone" : any("everyone", "others", "neighbours", "followers");
    if (hasRoles && oneIn(3)) {
      group = !reach.seated ? roles : any("", "other ", "neighbouring ") + roles;
    }
    Reach inner = reach.inGroup(group.matches("neighbour.*|followers"));
    return Groups.over(
        statistic,
        each.apply(inner),
        group,
        statistic.equals("share") || oneIn(2) ? condition(inner, depth) : null);
  }

  /** The same kind of phrase at another time or another seat. */
  private Phrase elsewhere(Reach reach, Function<Reach, Phrase> phrase) {
    int way = random.nextInt(6);
    if (way == 0 && !reach.earlier.isEmpty()) {
      return phrase.apply(reach.then(reach.earlier)).previous();
    } else if (way == 1 && !reach.later.isEmpty()) {
      return phrase.apply(reach.then(reach.later, "reward", "acting", "next partner")).afterMove();
    } else if (way == 2 && reach.own && reach.groups < 2) {
      Phrase mine = phrase.apply(reach);
      return mine.text().contains("commonest") ? mine : mine.my();
    } else if (way == 3 && reach.has("partner")) {
      return phrase
          .apply(reach)
          .of(name(reach.has("next partner") && oneIn(3) ? "next partner" : "partner"));
    } else if (way == 4 && reach.has("seats")) {
      Phrase seat = value(reach, 1).between(-20, 20).call("floor");
      return phrase.apply(reach.atSeat()).of(seat.worded("seat " + seat.text()));
    } else if (way == 5 && hasRoles && reach.groups > 0) {
      return phrase
          .apply(reach.inGroup(false))
          .of(Groups.over("min", name("seat"), "foxes", null).worded("fox"));
    }
    return phrase.apply(reach);
  }

  /** {@code bare} lets it be a label by itself. */
  private Phrase colour(Reach reach, int depth, boolean bare) {
    List<String> names = new ArrayList<>(readable(reach, COLOURS::equals));
    names.addAll(reach.has("action") ? List.of("action") : List.of());
    if (bare && (names.isEmpty() || oneIn(2))) {
      int label = random.nextInt(3);
      return Phrase.fixed(COLOURS.get(label), label);
    } else if (names.isEmpty()) {
      return null;
    }
    Phrase plain = name(anyOf(names));
    if (depth > 0 && reach.groups > 0 && oneIn(3)) {
      return group(any("commonest", "drawn"), reach, depth - 1, inner -> plain);
    } else if (depth > 0 && reach.has("partner") && oneIn(4)) {
      return plain.of(name("partner"));
    } else if (depth > 0 && reach.own && reach.groups < 2 && oneIn(2)) {
      return plain.my();
    }
    return plain.worded(any("", "the ") + plain.text());
  }

  Phrase condition(Reach reach, int depth) {
    Phrase colour = colour(reach, depth, false);
    return switch (random.nextInt(depth <= 0 ? 4 : 9)) {
      case 0, 1 ->
          colour == null
              ? comparison(reach, depth)
              : colour.op(any("is", "is not"), colour(reach, depth, true));
      case 2 -> comparison(reach, depth);
      case 3 ->
          hasRoles && reach.seated
              ? name("role").op("is", Phrase.fixed("fox", 1))
              : comparison(reach, depth);
      case 4 -> condition(reach, depth - 1).and(condition(reach, depth - 1));
      case 5 -> condition(reach, depth - 1).or(condition(reach, depth - 1));
      case 6 ->
          oneIn(2) ? condition(reach, depth - 1).not() : value(reach, depth - 1).call("known");
      case 7 ->
          colour != null && oneIn(2)
              ? colour.isOneOf(List.of(Phrase.fixed("blue", 2), Phrase.fixed("red", 0)))
              : plain(reach, depth)
                  .isOneOf(List.of(number(1), number(2), value(reach, 0).call("floor")));
      default -> elsewhere(reach, inner -> condition(inner, depth - 1));
    };
  }

  private Phrase comparison(Reach reach, int depth) {
    return plain(reach, depth)
        .op(
            any(
                "<",
                ">",
                "<=",
                ">=",
                "is",
                "is not",
                "is above",
                "is below",
                "is at least",
                "is at most"),
            value(reach, depth - 1));
  }

  /** A number that is not a variable with labels, after which "is" would ask for one of them. */
  private Phrase plain(Reach reach, int depth) {
    return value(reach, depth - 1).op("+", number(any(0, 1)));
  }

  private static List<String> readable(Reach reach, Predicate<List<String>> labels) {
    return reach.now.stream()
        .filter(variable -> labels.test(variable.labels()) && (reach.seated || variable.shared()))
        .map(PlainVariable::name)
        .toList();
  }
}
