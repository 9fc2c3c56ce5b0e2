package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;
import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.world.rules.plain.Phrase.name;
import static umwelt.world.rules.plain.Phrase.number;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import umwelt.world.rules.plain.LivingVariable.Owner;

/** Draws phrases about space, lives and links. Only {@link #pick} leaves anything to chance. */
final class LivingPhrases {
  /**
   * What a phrase may read. Among the names, "cell" stands for where the agents are.
   *
   * @param now the names whose present values it may read
   * @param later those whose new values it may read
   * @param earlier those whose previous values it may read
   * @param at what names belong to
   * @param asker whose rule it is
   * @param inside whether a group or "of" has led away from the asker
   */
  record Scope(
      List<String> now,
      List<String> later,
      List<String> earlier,
      Owner at,
      Owner asker,
      boolean inside,
      boolean linked,
      int groups) {
    Scope at(Owner other, boolean byLink, int deeper) {
      return new Scope(now, later, earlier, other, asker, true, byLink, groups - deeper);
    }

    Scope then(List<String> names) {
      return new Scope(names, List.of(), List.of(), at, asker, inside, linked, groups);
    }

    boolean locates(Owner owner) {
      return owner == Owner.CELL || (owner == Owner.AGENT && now.contains("cell"));
    }
  }

  /** {@code members} gives a view at each, or null if the group's reach has no value. */
  record Group(String text, Scope inner, Function<View, List<View>> members) {}

  private final RandomLivingWorld world;
  private final RandomRules draw;

  LivingPhrases(RandomLivingWorld world, RandomRules draw) {
    this.world = world;
    this.draw = draw;
  }

  /** A whole number from 0 to {@code count} − 1. */
  Phrase below(int count, Scope scope, int depth) {
    return value(scope, depth).call("floor").op("mod", number(count));
  }

  Phrase value(Scope scope, int depth) {
    return switch (depth <= 0 ? 0 : draw.any(0, 1, 1, 2, 3, 3, 3, 4, 4)) {
      case 0 -> leaf(scope);
      case 1 -> value(scope, depth - 1).op(draw.any("+", "-"), value(scope, depth - 1));
      case 2 -> condition(scope, depth - 1).choose(value(scope, depth - 1), leaf(scope));
      case 3 -> scope.groups > 0 ? statistic(scope, depth - 1) : leaf(scope);
      default -> elsewhere(scope, inner -> value(inner, depth - 1));
    };
  }

  private Phrase leaf(Scope scope) {
    List<String> names = new ArrayList<>(List.of("step"));
    for (String name : scope.now) {
      Owner owner = world.owner(name);
      if (!name.matches("cell|role|heading|action|partner|population")
          && (owner == Owner.WORLD
              || (owner == Owner.CELL ? scope.locates(scope.at) : scope.at == owner))) {
        names.addAll(Collections.nCopies(world.variables.containsKey(name) ? 2 : 1, name));
      }
    }
    names.addAll(scope.at == Owner.AGENT ? List.of("seat") : List.of());
    names.addAll(scope.linked ? List.of("weight", "weight", "weight") : List.of());
    if (scope.locates(scope.at)) {
      names.addAll(world.hasGrid() ? List.of("x", "y", "cell") : List.of("x", "y"));
      names.addAll(world.hasGrid() && scope.now.contains("cell") ? List.of("empty") : List.of());
      names.addAll(measuresWays(scope) ? List.of("dx", "dy", "distance") : List.of());
    }
    return draw.oneIn(8) ? number(draw.any(0.0, 1.0, 2.0, 0.5)) : name(draw.anyOf(names));
  }

  private static boolean measuresWays(Scope scope) {
    return scope.inside && scope.locates(scope.at) && scope.locates(scope.asker);
  }

  Phrase condition(Scope scope, int depth) {
    List<Phrase> options = new ArrayList<>();
    for (String name : List.of("role", "population", "heading", "action")) {
      List<String> labels = RandomLivingWorld.LABELS.get(name);
      if (scope.at == Owner.AGENT && reads(name, scope)) {
        options.add(is(name, labels));
      }
    }
    if (world.hasGrid() && scope.locates(scope.at)) {
      Phrase place = place(scope, 0);
      options.add(
          new Phrase(
              "(wall " + place.text() + ")",
              Phrase.WORD,
              view -> Phrase.truth(isNaN(place.in(view)))));
      options.add(world.space.hasMark('S') ? marked('S', "S") : marked('.', "none"));
    }
    if (measuresWays(scope)) {
      options.add(is("direction", PlainSpace.DIRECTIONS));
    }
    return switch (draw.any(0, 0, 1, 1, 2, 2, 3, depth > 0 ? 4 : 1)) {
      case 0 -> options.isEmpty() ? condition(scope, depth) : draw.anyOf(options);
      case 1 -> below(draw.any(2, 3), scope, depth).op(draw.any("is", "is not"), number(0));
      case 2 -> value(scope, depth).op(draw.any("<", ">=", ">"), leaf(scope));
      case 3 -> value(scope, depth).call("known");
      default -> condition(scope, depth - 1).and(condition(scope, depth - 1));
    };
  }

  /** Where agents act one at a time, the manual leaves open whether another has acted yet. */
  private boolean reads(String name, Scope scope) {
    return scope.now.contains(name)
        && !(scope.inside && world.actsAlone() && name.matches("action|partner"));
  }

  private Phrase is(String name, List<String> labels) {
    int label = labels.indexOf(draw.anyOf(labels));
    Phrase is = name(name).op(draw.any("is", "is not"), Phrase.fixed(labels.get(label), label));
    return is.worded("(" + is.text() + ")");
  }

  static Phrase marked(char letter, String mark) {
    return name("letter").op("is", number(letter)).worded("(mark is " + mark + ")");
  }

  private Phrase statistic(Scope scope, int depth) {
    Group group = group(scope, world.hasGrid() && draw.oneIn(3), depth);
    String statistic =
        draw.any(
            "count",
            "count",
            "share",
            "sum",
            "sum",
            "mean",
            "variance",
            "median",
            "min",
            "max",
            "most");
    Phrase where =
        statistic.equals("share") || draw.oneIn(2) ? condition(group.inner, depth) : null;
    // What "most" gives is read at the winner's seat, where no link and no draw is at hand.
    Phrase each =
        statistic.matches("count|share")
            ? null
            : statistic.equals("most")
                ? value(group.inner.at(group.inner.at, false, group.inner.groups), depth)
                : value(group.inner, depth);
    String inside =
        (each == null ? "" : each.text() + " over ")
            + group.text
            + (where == null ? "" : " where " + where.text());
    if (statistic.equals("most")) {
      // No two members are level.
      Phrase rank =
          below(3, group.inner, 0)
              .op("*", number(10_000))
              .op("-", name(group.inner.at == Owner.CELL ? "cell" : "seat"));
      return new Phrase(
          "most(" + inside + " by " + rank.text() + ")",
          Phrase.WORD,
          view ->
              best(ranks(group, where, each, rank, view), 1).stream()
                  .mapToDouble(each::in)
                  .findAny()
                  .orElse(NaN));
    }
    return new Phrase(
        statistic + "(" + inside + ")",
        Phrase.WORD,
        view -> {
          List<View> members = group.members.apply(view);
          return members == null
              ? NaN
              : Groups.statistic(
                  statistic,
                  members.stream()
                      .filter(there -> where == null || where.holds(there))
                      .map(there -> each == null ? 1 : each.in(there) + 0.0)
                      .filter(value -> !isNaN(value))
                      .toList(),
                  members.size(),
                  null);
        });
  }

  /**
   * One member's seat, cell or direction, for the variable of this name. Its value is what the real
   * evaluator has drawn, if the manual allows that.
   */
  Phrase pick(String variable, String what, Scope scope) {
    Group group =
        group(scope, what.equals("cell") || (what.equals("direction") && world.hasGrid()), 1);
    String how = draw.any("drawn", "drawn", "weighted", "most", "least");
    Phrase where = draw.oneIn(2) ? condition(group.inner, 0) : null;
    Phrase by = how.equals("drawn") ? number(1) : below(3, group.inner, 0);
    String text =
        "%s(%s over %s%s%s)"
            .formatted(
                how.replace("weighted", "drawn"),
                what,
                group.text,
                where == null ? "" : " where " + where.text(),
                how.equals("drawn") ? "" : " by " + by.text());
    return new Phrase(
        text,
        Phrase.WORD,
        view -> {
          Map<View, Double> ranks = ranks(group, where, name(what), by, view);
          Collection<View> allowed =
              how.matches("most|least")
                  ? best(ranks, how.equals("most") ? 1 : -1)
                  : ranks.keySet().stream().filter(there -> ranks.get(there) > 0).toList();
          if (allowed.isEmpty()) {
            return NaN;
          }
          double drawn = LivingPast.of(view).real.get(view.step()).value(view.seat(), variable);
          assertThat(allowed.stream().map(name(what)::in).toList())
              .as("what agent %d may get as %s", view.seat(), variable)
              .contains(drawn);
          return drawn;
        });
  }

  private static Map<View, Double> ranks(
      Group group, Phrase where, Phrase each, Phrase rank, View view) {
    Map<View, Double> ranks = new LinkedHashMap<>();
    for (View there : Objects.requireNonNullElse(group.members.apply(view), List.<View>of())) {
      if ((where == null || where.holds(there)) && !isNaN(each.in(there) + rank.in(there))) {
        ranks.put(there, rank.in(there));
      }
    }
    return ranks;
  }

  private static List<View> best(Map<View, Double> ranks, int sign) {
    double top = ranks.values().stream().mapToDouble(rank -> sign * rank).max().orElse(NaN);
    return ranks.keySet().stream().filter(there -> sign * ranks.get(there) == top).toList();
  }

  Group group(Scope scope, boolean ofCells, int depth) {
    boolean seesAgents = scope.now.contains("cell");
    boolean local = scope.locates(scope.at) && (ofCells || seesAgents) && !draw.oneIn(4);
    String reach =
        !local ? "" : world.hasGrid() ? draw.any("here", "beside", "within", "within") : "within";
    String span =
        ofCells
            ? draw.any(
                "cells",
                seesAgents ? "empty cells" : "cells",
                reach.equals("within") ? "other cells" : "cells")
            : scope.at != Owner.AGENT
                ? "everyone"
                : draw.any("everyone", "others", "others", "neighbours", "followers", "strangers");
    int role =
        scope.now.contains("role") && span.matches("everyone|others|neighbours") && draw.oneIn(3)
            ? draw.any(0, 1)
            : -1;
    Phrase radius =
        !reach.equals("within")
            ? number(0)
            : depth > 0 && draw.oneIn(4)
                ? below(7, scope, depth - 1).op("-", number(1)).op("/", number(2))
                : number(draw.any(0.0, 0.25, 1.0, 1.0, 1.5, 2.0, 2.5, 3.0, 7.0));
    String words =
        role < 0
            ? span
            : Map.of("everyone", "", "others", "other ", "neighbours", "neighbouring ").get(span)
                + RandomWorld.ROLE_PLURALS.get(role);
    return new Group(
        (words + " " + reach).strip()
            + (reach.equals("within") ? " " + radius.text(Phrase.SUM) : ""),
        scope.at(ofCells ? Owner.CELL : Owner.AGENT, span.matches("neighbours|followers"), 1),
        view ->
            isNaN(radius.in(view))
                ? null
                : LivingPast.of(view)
                    .members(span, role, reach, radius.in(view), view)
                    .entrySet()
                    .stream()
                    .map(member -> view.at(member.getKey(), member.getValue()))
                    .toList());
  }

  /** The same kind of phrase at another time, seat or cell. */
  private Phrase elsewhere(Scope scope, Function<Scope, Phrase> phrase) {
    int way = draw.any(0, 1, 1, 2, 3, 4);
    if (way == 0 && !scope.earlier.isEmpty()) {
      return phrase.apply(scope.then(scope.earlier)).previous();
    } else if (way == 1 && !scope.later.isEmpty()) {
      return phrase.apply(scope.then(scope.later)).afterMove();
    } else if (way == 2 && scope.inside && scope.asker != Owner.WORLD) {
      return phrase.apply(scope.at(scope.asker, false, 0)).my();
    } else if (way == 3 && world.hasGrid()) {
      Phrase place = place(scope, 1);
      Phrase there = phrase.apply(scope.at(Owner.CELL, false, 0));
      return new Phrase(
          "(" + there.text(Phrase.WORD) + " " + place.text() + ")",
          Phrase.WORD,
          view ->
              isNaN(place.in(view)) ? NaN : there.in(view.at(PlainState.cell(place.in(view)), 1)));
    }
    Phrase seat = seat(scope);
    Phrase there = phrase.apply(scope.at(Owner.AGENT, false, 0));
    return new Phrase(
        "(" + there.text(Phrase.WORD) + " of " + seat.text() + ")",
        Phrase.WORD,
        view -> {
          Integer id = LivingPast.of(view).at(seat.in(view), view);
          return id == null ? NaN : there.in(view.at(id, 1));
        });
  }

  /** A seat's number, in the words that follow "of". */
  Phrase seat(Scope scope) {
    if (scope.at == Owner.AGENT && reads("partner", scope) && draw.oneIn(3)) {
      return name("partner");
    }
    Phrase number =
        scope.at != Owner.AGENT || draw.oneIn(3)
            ? below(9, scope, 0)
            : scope.later.contains("met") && draw.oneIn(2)
                ? name("met").afterMove()
                : scope.now.contains("met") && draw.oneIn(2)
                    ? name("met")
                    : name("seat").op(draw.any("+", "-"), number(1));
    return number.worded("seat (" + number.text() + ")");
  }

  /** A cell's number, in words such as "to the north". It has no value where there is no cell. */
  Phrase place(Scope scope, int depth) {
    if (scope.locates(scope.at) && !draw.oneIn(3)) {
      Phrase next = direction(scope, NaN);
      return next.worded("to the " + next.text());
    } else if (scope.at == Owner.AGENT && scope.now.contains("goal") && draw.oneIn(2)) {
      return new Phrase(
          "of cell goal",
          Phrase.WORD,
          view -> world.space.isCell(name("goal").in(view)) ? name("goal").in(view) : NaN);
    }
    Phrase cell = cellAt(scope, depth, NaN);
    return cell.worded("of " + cell.text());
  }

  /** The number of the next cell, in the word that names its direction. */
  Phrase direction(Scope scope, double nowhere) {
    String word = draw.any("heading", "action", "");
    if (scope.at == Owner.AGENT && reads(word, scope)) {
      return next(word, name(word)::in, RandomLivingWorld.LABELS.get(word), nowhere);
    }
    String fixed = draw.anyOf(PlainSpace.DIRECTIONS.subList(1, 9));
    return next(fixed, view -> 0, List.of(fixed), nowhere);
  }

  private Phrase next(
      String word, ToDoubleFunction<View> label, List<String> labels, double nowhere) {
    return new Phrase(
        word,
        Phrase.WORD,
        view ->
            isNaN(label.applyAsDouble(view))
                ? NaN
                : world.space.next(
                    name("cell").in(view), labels.get((int) label.applyAsDouble(view)), nowhere));
  }

  Phrase cellAt(Scope scope, int depth, double nowhere) {
    boolean near = scope.locates(scope.at) && draw.oneIn(2);
    Phrase x = near ? name("x").op("+", number(draw.any(1, 2, -2))) : below(4, scope, depth);
    Phrase y = near ? name("y") : below(4, scope, 0).op("-", number(1));
    return new Phrase(
        "cell(" + x.text() + ", " + y.text() + ")",
        Phrase.WORD,
        view -> world.space.cellAt(x.in(view), y.in(view), nowhere));
  }
}
