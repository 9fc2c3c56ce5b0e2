package umwelt.scenario.condition;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import umwelt.model.Names;
import umwelt.scenario.files.Section;
import umwelt.world.RandomOrder;

/**
 * What a setting is drawn from, for each agent. A normal is cut off at the setting's limits.
 *
 * @param origin "file:line"
 */
public record Distribution(
    Shape shape, double[] numbers, double least, double most, boolean whole, String origin) {
  /** The share of a normal that is cut from each end, so that its extremes can be checked. */
  private static final double TAIL = 1e-6;

  /** Each is a key of the scenario. */
  public enum Shape {
    UNIFORM,
    LOG_UNIFORM,
    NORMAL,
    LOG_NORMAL,
    LOGIT_NORMAL,
    CHOICE,
    EACH;

    public boolean isNormal() {
      return this == NORMAL || this == LOG_NORMAL || this == LOGIT_NORMAL;
    }

    public boolean isList() {
      return this == CHOICE || this == EACH;
    }
  }

  public static Distribution read(
      Section parent, String key, double least, double most, boolean whole) {
    Section section = parent.inside(key);
    List<String> shapes = Arrays.stream(Shape.values()).map(Names::keyword).toList();
    section.allowOnly(shapes);
    if (section.keys().size() != 1) {
      throw parent.fault(key, "must be a number, or one distribution: { uniform = [1, 4] }");
    }
    String name = section.keys().get(0);
    Shape shape = Shape.values()[section.named(name, shapes, "a distribution")];
    Section list = section.inside(name);
    boolean bell = shape.isNormal();
    int count = list.keys().size();
    if (!section.isList(name) || count == 0 || (!shape.isList() && count != 2)) {
      throw section.fault(name, "needs a list" + (shape.isList() ? "" : " of two numbers"));
    }
    double[] numbers = new double[count];
    for (int i = 0; i < count; i++) {
      String position = Integer.toString(i);
      if (bell && i == 1) {
        numbers[i] = list.number(position, 0, 1e100);
      } else {
        numbers[i] =
            whole && !bell
                ? list.integer(position, (int) least, (int) most)
                : list.number(position, least, most);
      }
    }
    if ((shape == Shape.LOG_UNIFORM || shape == Shape.LOG_NORMAL) && numbers[0] <= 0) {
      throw section.fault(name, "needs numbers above 0");
    }
    if (shape == Shape.LOGIT_NORMAL && (whole || numbers[0] <= 0 || numbers[0] >= 1)) {
      throw section.fault(
          name,
          whole
              ? "gives shares, and this is a whole number"
              : "needs a median above 0 and below 1");
    }
    if (!bell && !shape.isList() && numbers[0] > numbers[1]) {
      throw section.fault(name, "needs the lower number first");
    }
    return new Distribution(shape, numbers, least, most, whole, section.tree().origin());
  }

  /** On the whole line. */
  public static Distribution normal(double mean, double sd) {
    return new Distribution(
        Shape.NORMAL, new double[] {mean, sd}, -Double.MAX_VALUE, Double.MAX_VALUE, false, "");
  }

  /** The words that a choice or an each lists, if it lists nothing else. */
  static List<String> words(Section parent, String key) {
    Section section = parent.inside(key);
    List<String> shapes = section.keys();
    if (shapes.size() != 1
        || !shapes.get(0).matches("(?i)choice|each")
        || !section.isList(shapes.get(0))) {
      return List.of();
    }
    List<String> items =
        section.tree().get(shapes.get(0)).items().stream()
            .map(item -> parent.parameters().preview(item.unquoted()))
            .toList();
    return items.stream().allMatch(item -> item.matches("\\p{L}[^()*+^<>/]*")) ? items : List.of();
  }

  /** Draws a position among the {@link #words}. */
  static Distribution ofPositions(Section parent, String key) {
    Section section = parent.inside(key);
    double[] positions = IntStream.range(0, words(parent, key).size()).asDoubleStream().toArray();
    Shape shape = section.keys().get(0).equalsIgnoreCase("each") ? Shape.EACH : Shape.CHOICE;
    return new Distribution(shape, positions, 0, positions.length, false, section.tree().origin());
  }

  /** The value with which the population is sized up: the largest, where that sets the cost. */
  double representative() {
    boolean bell = shape.isNormal();
    return bell && !whole ? numbers[0] : highest();
  }

  double lowest() {
    return shape.isList() ? Arrays.stream(numbers).min().orElseThrow() : quantile(0);
  }

  double highest() {
    return shape.isList() ? Arrays.stream(numbers).max().orElseThrow() : quantile(1);
  }

  public double draw(int agent, RandomGenerator random) {
    if (shape == Shape.EACH) {
      return numbers[agent % numbers.length];
    }
    return shape.isList()
        ? numbers[RandomOrder.draw(numbers.length, random)]
        : quantile(random.nextDouble());
  }

  private double quantile(double u) {
    double first = numbers[0];
    double second = numbers[1];
    double margin = whole ? 0.5 : 0;
    return fit(
        switch (shape) {
          case LOG_UNIFORM -> first * StrictMath.pow(second / first, u);
          case NORMAL -> normal(first, second, least, most, u);
          case LOG_NORMAL ->
              StrictMath.exp(normal(StrictMath.log(first), second, lnOf(least), lnOf(most), u));
          case LOGIT_NORMAL ->
              logistic(
                  normal(
                      logit(first),
                      second,
                      logit(Math.max(0, least)),
                      logit(Math.min(1, most)),
                      u));
          default -> Math.min(second, first - margin + u * (second - first + 2 * margin));
        });
  }

  private double fit(double value) {
    return Math.min(most, Math.max(least, whole ? Math.floor(value + 0.5) : value));
  }

  public static double logit(double share) {
    return StrictMath.log(share) - StrictMath.log1p(-share);
  }

  public static double logistic(double logit) {
    return 1 / (1 + StrictMath.exp(-logit));
  }

  private static double lnOf(double limit) {
    return StrictMath.log(Math.max(0, limit));
  }

  /** By the inverse of the distribution function, so that one number from the stream is enough. */
  private static double normal(double mean, double sd, double low, double high, double u) {
    if (sd == 0) {
      return mean;
    }
    double scale = sd * StrictMath.sqrt(2);
    double from = Erf.erf((low - mean) / scale);
    double to = Erf.erf((high - mean) / scale);
    return mean + scale * Erf.erfInv(from + Math.min(1 - TAIL, Math.max(TAIL, u)) * (to - from));
  }
}
