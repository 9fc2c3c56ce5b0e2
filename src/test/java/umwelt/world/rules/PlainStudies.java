package umwelt.world.rules;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Three studies as plain loops, with closed forms for the choices and no code of Umwelt's. */
final class PlainStudies {
  private static final int[][] SIDES = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};

  private final Map<String, Double> parameters = new HashMap<>();
  private final Random random = new Random(1);

  /** Takes every parameter, as in "side=10 rounds=5". */
  PlainStudies(String pairs) {
    for (String pair : pairs.split(" ", -1)) {
      String[] parts = pair.split("=", -1);
      parameters.put(parts[0], Double.valueOf(parts[1]));
    }
  }

  /** The measures of one more world, at its end. */
  Map<String, Double> world(String study) {
    return switch (study) {
      case "sugarscape" -> sugarscape();
      case "flock" -> flock();
      case "cooperation" -> cooperation();
      default -> throw new IllegalArgumentException(study);
    };
  }

  private final class Forager {
    final int vision = between(1, get("most_vision"));
    final int metabolism = between(1, get("most_metabolism"));
    int wealth = between(5, 25);
    int roundsLeft = between(Math.ceil(get("lifespan") / 2), get("lifespan"));
    int cell;

    Forager(int cell) {
      this.cell = cell;
    }
  }

  private Map<String, Double> sugarscape() {
    int[] hills = hills();
    int[] sugar = hills.clone();
    List<Integer> free = new ArrayList<>(IntStream.range(0, hills.length).boxed().toList());
    Collections.shuffle(free, random);
    List<Forager> all = new ArrayList<>();
    free.subList(0, (int) get("agents")).forEach(cell -> all.add(new Forager(cell)));
    for (int round = 0; round < get("rounds"); round++) {
      boolean[] before = new boolean[hills.length];
      all.forEach(one -> before[one.cell] = true);
      int[] empty = IntStream.range(0, hills.length).filter(cell -> !before[cell]).toArray();
      boolean[] taken = before.clone();
      // In a random order, the first to claim a cell has won it by lot.
      Collections.shuffle(all, random);
      for (Forager one : all) {
        int target = bestInSight(one, sugar, before);
        if (chooses(Integer.signum(sugar[target] - sugar[one.cell])) && !taken[target]) {
          taken[one.cell] = false;
          taken[target] = true;
          one.cell = target;
        }
      }
      for (Forager one : all) {
        one.wealth += sugar[one.cell] - one.metabolism;
        one.roundsLeft--;
      }
      Arrays.setAll(sugar, cell -> Math.min(hills[cell], (taken[cell] ? 0 : sugar[cell]) + 1));
      all.replaceAll(
          one -> {
            if (one.wealth > 0 && one.roundsLeft > 0) {
              return one;
            }
            int cell = empty[random.nextInt(empty.length)];
            Forager newcomer = new Forager(taken[cell] ? one.cell : cell);
            taken[cell] = true;
            return newcomer;
          });
    }
    double wealth = mean(all, one -> one.wealth);
    double gap = mean(all, one -> mean(all, other -> Math.abs(one.wealth - other.wealth)));
    return Map.of(
        "gini",
        gap / (2 * wealth),
        "wealth",
        wealth,
        "vision",
        mean(all, one -> one.vision),
        "metabolism",
        mean(all, one -> one.metabolism));
  }

  private int bestInSight(Forager one, int[] sugar, boolean[] taken) {
    int side = (int) Math.sqrt(sugar.length);
    int best = one.cell;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int[] way : SIDES) {
      for (int far = 1; far <= one.vision; far++) {
        int x = one.cell % side + far * way[0];
        int y = one.cell / side + far * way[1];
        if (x >= 0 && x < side && y >= 0 && y < side && !taken[y * side + x]) {
          double score = 100 * sugar[y * side + x] - far + random.nextDouble();
          if (score > bestScore) {
            bestScore = score;
            best = y * side + x;
          }
        }
      }
    }
    return best;
  }

  /** The digits of the scenario's square map, row by row. */
  private static int[] hills() {
    try {
      return Files.readAllLines(Path.of("scenarios/studies/sugarscape.conf")).stream()
          .map(String::strip)
          .filter(line -> line.matches("\\d+"))
          .flatMapToInt(String::chars)
          .map(digit -> digit - '0')
          .toArray();
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  /** It has an angle where the rules have a vector. */
  private record Bird(double x, double y, double angle) {}

  private Map<String, Double> flock() {
    List<Bird> birds = new ArrayList<>();
    while (birds.size() < get("agents")) {
      double side = get("side");
      birds.add(
          new Bird(
              random.nextDouble(side), random.nextDouble(side), random.nextDouble(2 * Math.PI)));
    }
    for (int round = 0; round < get("rounds"); round++) {
      List<Bird> before = List.copyOf(birds);
      birds.replaceAll(
          bird -> {
            double pull = 0;
            for (Bird other : seenBy(bird, before)) {
              pull += Math.sin(other.angle - bird.angle);
            }
            return new Bird(
                bird.x + get("speed") * Math.cos(bird.angle),
                bird.y + get("speed") * Math.sin(bird.angle),
                bird.angle + (chooses(Math.signum(pull)) ? 1 : -1) * Math.atan(get("turn")));
          });
    }
    double east = mean(birds, bird -> Math.cos(bird.angle));
    double north = mean(birds, bird -> Math.sin(bird.angle));
    return Map.of(
        "order", Math.hypot(east, north),
        "company", mean(birds, bird -> seenBy(bird, birds).size()));
  }

  private List<Bird> seenBy(Bird bird, List<Bird> birds) {
    double side = get("side");
    double radius = get("radius");
    List<Bird> seen = new ArrayList<>();
    for (Bird other : birds) {
      double dx = other.x - bird.x - side * Math.rint((other.x - bird.x) / side);
      double dy = other.y - bird.y - side * Math.rint((other.y - bird.y) / side);
      if (dx * dx + dy * dy <= radius * radius && !other.equals(bird)) {
        seen.add(other);
      }
    }
    return seen;
  }

  private Map<String, Double> cooperation() {
    int cells = (int) (get("side") * get("side"));
    int[] care = random.ints(cells, 0, 2).toArray();
    int[] gives = new int[cells];
    double[] payoff = new double[cells];
    for (int generation = 0; generation < get("generations"); generation++) {
      int[] parents = care.clone();
      for (int cell = 0; generation > 0 && cell < cells; cell++) {
        if (happens(get("turnover"))) {
          int own = cell;
          int[] rivals =
              happens(get("scatter"))
                  ? IntStream.range(0, cells).filter(other -> other != own).toArray()
                  : beside(cell);
          care[cell] = parents[drawByPayoff(rivals, payoff)] ^ (happens(get("mutation")) ? 1 : 0);
        }
      }
      Arrays.setAll(gives, cell -> chooses(care[cell] * get("benefit") - 1) ? 1 : 0);
      Arrays.setAll(
          payoff,
          cell ->
              get("benefit") / 4 * Arrays.stream(beside(cell)).map(other -> gives[other]).sum()
                  - gives[cell]);
    }
    return Map.of(
        "care", Arrays.stream(care).average().orElseThrow(),
        "giving", Arrays.stream(gives).average().orElseThrow(),
        "payoff", Arrays.stream(payoff).average().orElseThrow());
  }

  private int[] beside(int cell) {
    int side = (int) get("side");
    return Arrays.stream(SIDES)
        .mapToInt(
            way ->
                Math.floorMod(cell / side + way[1], side) * side
                    + Math.floorMod(cell + way[0], side))
        .toArray();
  }

  /** Of exponential waits, each is the shortest with odds in proportion to its rate. */
  private int drawByPayoff(int[] rivals, double[] payoff) {
    int first = rivals[0];
    double shortest = Double.POSITIVE_INFINITY;
    for (int rival : rivals) {
      double wait = random.nextExponential() / Math.exp(get("selection") * payoff[rival]);
      if (wait < shortest) {
        shortest = wait;
        first = rival;
      }
    }
    return first;
  }

  /** Whether an agent takes the one of two actions that it prefers by so much. */
  private boolean chooses(double advantage) {
    return happens(1 / (1 + Math.exp(-get("precision") * advantage)));
  }

  private boolean happens(double probability) {
    return random.nextDouble() < probability;
  }

  private int between(double least, double most) {
    return random.nextInt((int) least, (int) most + 1);
  }

  private double get(String parameter) {
    return Objects.requireNonNull(parameters.get(parameter), parameter);
  }

  private static <T> double mean(List<T> all, ToDoubleFunction<T> value) {
    return all.stream().mapToDouble(value).average().orElseThrow();
  }
}
