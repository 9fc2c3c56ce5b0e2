package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One episode of a rule world, worked out as docs/rules.md says. Each value of each seat is found
 * by itself when it is first asked for, so no order of rules is needed.
 */
final class PlainWorld implements Past {
  /**
   * What the world is told, by step from 1: whose turn it is, the round, the partners and the
   * actions.
   */
  record Step(boolean[] turn, int round, int nextRound, double[] partners, int[] actions) {}

  final List<Step> steps = new ArrayList<>();
  private final RandomWorld world;
  private final long key;
  private final long lastingKey;
  private final Map<List<Object>, Double> known = new HashMap<>();

  private final Map<List<Object>, double[]> given = new HashMap<>();

  PlainWorld(RandomWorld world, long key, long lastingKey) {
    this.world = world;
    this.key = key;
    this.lastingKey = lastingKey;
  }

  @Override
  public int seats() {
    return world.roles.length;
  }

  @Override
  public Map<Integer, Double> group(String name, int seat) {
    Map<Integer, Double> members = new TreeMap<>();
    int role = RandomWorld.ROLE_PLURALS.indexOf(name.replaceFirst(".* ", ""));
    for (int other = 0; other < seats(); other++) {
      Double weight = 1.0;
      if (world.links != null && name.matches("neighbour.*|followers")) {
        weight =
            world.links.get(name.equals("followers") ? List.of(seat, other) : List.of(other, seat));
      }
      boolean itself = other == seat && name.matches("other.*|neighbour.*|followers");
      if (weight != null && !itself && (role < 0 || world.roles[other] == role)) {
        members.put(other, weight);
      }
    }
    return members;
  }

  @Override
  public double value(String name, View view) {
    int step = view.step();
    int seat = view.seat();
    int move = view.moving() ? step : step - 1;
    return switch (name) {
      case "seat" -> seat + 1;
      case "seats" -> seats();
      case "step" -> step;
      case "round" -> step > steps.size() ? at(step - 1).nextRound : at(step).round;
      case "weight" -> view.weight();
      case "role" -> world.roles[seat];
      case "action" -> move == 0 || at(move).actions[seat] < 0 ? NaN : at(move).actions[seat];
      case "partner" -> at(Math.max(1, move)).partners[seat];
      case "next partner" -> at(step).partners[seat];
      case "acting" -> Phrase.truth(acts(step, seat));
      case "reward" -> step == 1 || hasGone(step, seat) ? 0 : of(name, step, seat);
      default -> of(name, step, seat, view.dice().key == lastingKey);
    };
  }

  double of(String name, int step, int seat) {
    return of(name, step, seat, false);
  }

  /**
   * What a lasting start reads is drawn from its key too, or it could not be the same in every
   * episode.
   */
  private double of(String name, int step, int asked, boolean forLasting) {
    PlainVariable variable = world.variables.get(name);
    int seat = variable.shared() ? 0 : asked;
    List<Object> question = List.of(name, step, seat, forLasting);
    Double value = known.get(question);
    if (value == null) {
      value =
          variable.role() >= 0 && variable.role() != world.roles[seat]
              ? NaN
              : workOut(variable, step, seat, forLasting);
      known.put(question, value);
    }
    return value;
  }

  private double workOut(PlainVariable variable, int step, int seat, boolean forLasting) {
    String name = variable.name();
    int role = world.roles[seat];
    if (!variable.is().isEmpty() || variable.kind().isEmpty()) {
      String what = variable.kind().equals("modality") ? "outcome of " + name : name;
      return variable.show(
          role,
          new View(this, step, false, seat, variable.shared(), new Dice(key, what, step, seat)));
    } else if (step > 1) {
      double moved =
          variable.move(
              role,
              new View(
                  this,
                  step - 1,
                  true,
                  seat,
                  variable.shared(),
                  new Dice(key, name, step - 1, seat)));
      return withGifts(moved, name, step - 1, seat);
    }
    Dice dice =
        new Dice(
            variable.lasting() || forLasting ? lastingKey : key,
            variable.lasting() ? name : "start of " + name,
            1,
            seat);
    return variable.start(role, new View(this, 1, false, seat, variable.shared(), dice));
  }

  private double withGifts(double moved, String name, int step, int seat) {
    double value = moved;
    for (RandomWorld.Gift gift : world.gifts) {
      for (int giver = 0; giver < seats() && gift.variable().equals(name); giver++) {
        double[] given = give(gift, step, giver);
        if (!isNaN(given[0] + given[1])
            && Math.floorMod(Math.round(given[0]) - 1, seats()) == seat) {
          value += given[1];
        }
      }
    }
    return value;
  }

  /** To which seat, and how much. */
  private double[] give(RandomWorld.Gift gift, int step, int giver) {
    List<Object> question = List.of(gift.variable(), step, giver);
    if (!given.containsKey(question)) {
      View view =
          new View(
              this,
              step,
              true,
              giver,
              false,
              new Dice(key, "change 0 of " + gift.variable(), step, giver));
      given.put(
          question,
          gift.condition().holds(view)
              ? new double[] {gift.whom().in(view), gift.amount().in(view)}
              : new double[] {NaN, NaN});
    }
    return given.get(question);
  }

  boolean isOver(int step, int seat) {
    return hasGone(step, seat)
        || of("the agent leaves", step, seat) == 1
        || IntStream.range(0, seats()).anyMatch(any -> of("the episode ends", step, any) == 1);
  }

  boolean hasGone(int step, int seat) {
    return step > 1 && isOver(step - 1, seat);
  }

  boolean acts(int step, int seat) {
    return step < world.steps
        && at(step).turn[seat]
        && !isOver(step, seat)
        && of("the agent waits", step, seat) != 1;
  }

  /** A measure's value at one step. NaN if it is not taken. */
  double measure(RandomWorld.Measure measure, int step, int asked) {
    int seat = measure.shared() ? 0 : asked;
    View view =
        new View(
            this,
            step,
            false,
            seat,
            measure.shared(),
            new Dice(key, "measure " + measure.name(), step, seat));
    boolean leftOut = step == 1 && measure.ending().matches("on average|in total");
    return leftOut || (measure.condition() != null && !measure.condition().holds(view))
        ? NaN
        : measure.value().in(view);
  }

  /** Its value for the episode, which has ended. */
  double total(RandomWorld.Measure measure, int seat) {
    double[] all =
        IntStream.rangeClosed(1, steps.size())
            .filter(step -> measure.shared() || !hasGone(step, seat))
            .mapToDouble(step -> measure(measure, step, seat))
            .toArray();
    DoubleStream taken = Arrays.stream(all).filter(value -> !isNaN(value));
    return switch (measure.ending()) {
      case "on average" -> taken.average().orElse(NaN);
      case "in total" -> taken.sum();
      case "at its highest" -> taken.max().orElse(NaN);
      case "at its lowest" -> taken.min().orElse(NaN);
      default ->
          measure.condition() == null
              ? all[all.length - 1]
              : taken.reduce((earlier, later) -> later).orElse(NaN);
    };
  }

  private Step at(int step) {
    return steps.get(step - 1);
  }
}
