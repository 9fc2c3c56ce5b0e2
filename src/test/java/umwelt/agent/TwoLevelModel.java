package umwelt.agent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import umwelt.model.GenerativeModel;
import umwelt.model.ModelBuilder;
import umwelt.model.Variable;

/** A random model with kept and fresh factors, as rules and as plain arrays over joint states. */
final class TwoLevelModel {
  static final int STEPS = 3;

  /** Columns go by the factors in {@code before}, those in {@code after}, and then the action. */
  final class PlainTable {
    final String name;
    final int[] before;
    final int[] after;
    final int controls;
    double[][] columns;

    PlainTable(String name, int[] before, int[] after, int controls, int rows, boolean certain) {
      this.name = name;
      this.before = before;
      this.after = after;
      this.controls = controls;
      columns = new double[count(before) * count(after) * controls][rows];
      for (double[] column : columns) {
        int only = random.nextInt(rows);
        Arrays.setAll(column, row -> certain ? (row == only ? 1 : 0) : 0.05 + random.nextDouble());
        double total = Arrays.stream(column).sum();
        Arrays.setAll(column, row -> column[row] / total);
      }
    }

    int column(int from, int to, int action) {
      return (index(before, from) * count(after) + index(after, to)) * controls + action % controls;
    }

    /** One rule for each column. {@code later} is how a factor in {@code after} is tested. */
    void write(String opening, String later, String subject) {
      boolean[] written = new boolean[columns.length];
      for (int i = 0; i < states * states * controls; i++) {
        int from = i / controls / states;
        int to = i / controls % states;
        int column = column(from, to, i);
        if (!written[column]) {
          written[column] = true;
          List<String> tests = new ArrayList<>();
          IntStream.of(before).forEach(f -> tests.add("f" + f + " is s" + state(from, f)));
          IntStream.of(after).forEach(f -> tests.add("f" + f + later + "s" + state(to, f)));
          if (controls > 1) {
            tests.add("action is u" + i % controls);
          }
          text.append(opening)
              .append(tests.isEmpty() ? "" : "when " + String.join(" and ", tests) + ", ")
              .append(subject)
              .append(
                  IntStream.range(0, columns[column].length)
                      .mapToObj(row -> " s" + row + " with probability " + columns[column][row])
                      .collect(Collectors.joining(",", "", "\n")));
        }
      }
    }
  }

  final StringBuilder text = new StringBuilder("actions: u0, u1\n");
  final int[] sizes;
  final int states;
  final boolean[] kept;
  final PlainTable[] a;
  final PlainTable[] b;
  final PlainTable[] d;

  /** A factor that is not kept has its D here too. */
  final PlainTable[] k;

  private final Random random;

  TwoLevelModel(Random random, boolean readsNewStates) {
    this.random = random;
    int factors = 2 + random.nextInt(3);
    sizes = IntStream.range(0, factors).map(f -> f == 1 ? 2 + random.nextInt(2) : 2).toArray();
    states = count(IntStream.range(0, factors).toArray());
    kept = new boolean[factors];
    random.ints(2, 0, factors).forEach(f -> kept[f] = true);
    a = new PlainTable[factors];
    b = new PlainTable[factors];
    d = new PlainTable[factors];
    k = new PlainTable[factors];
    boolean maze = random.nextInt(4) == 0;
    for (int f = 0; f < factors; f++) {
      declare(f, maze, readsNewStates);
    }
    text.append("prefer m0: s0 1\n");
  }

  private void declare(int f, boolean maze, boolean readsNewStates) {
    int[] none = {};
    boolean fresh = !maze && random.nextInt(4) == 0;
    boolean still = f > 0 && !fresh && (maze || random.nextBoolean());
    String labels = sizes[f] == 2 ? ": s0, s1\n" : ": s0, s1, s2\n";
    text.append((kept[f] ? "kept " : "") + (fresh ? "fresh " : "") + "factor f" + f + labels);
    text.append("modality m" + f + ": s0, s1\n");
    a[f] =
        new PlainTable(
            "A[m" + f + "]", none, some(g -> g == f || random.nextInt(8) == 0), 1, 2, false);
    a[f].write("", " is ", "m" + f + " is");
    b[f] =
        new PlainTable(
            "B[f" + f + "]",
            some(g -> g == f ? !fresh : !maze && !still && random.nextInt(8) == 0),
            none,
            f == 0 ? 2 : 1,
            sizes[f],
            maze);
    if (still) {
      Arrays.setAll(
          b[f].columns,
          s -> IntStream.range(0, sizes[f]).mapToDouble(t -> s == t ? 1 : 0).toArray());
    } else {
      b[f].write("", "", "f" + f + " becomes");
    }
    d[f] =
        new PlainTable(
            "D[f" + f + "]",
            none,
            some(g -> !kept[f] && kept[g] && random.nextInt(3) > 0),
            1,
            sizes[f],
            maze && f == 0);
    d[f].write("", " is ", "f" + f + " starts");
    k[f] = d[f];
    if (kept[f]) {
      k[f] =
          new PlainTable(
              "K[f" + f + "]",
              some(g -> g == f || random.nextInt(3) == 0),
              some(g -> readsNewStates && g > f && kept[g] && random.nextBoolean()),
              1,
              sizes[f],
              false);
      k[f].write("between episodes, ", " becomes ", "f" + f + " becomes");
    }
  }

  int state(int joint, int factor) {
    int left = joint;
    for (int f = sizes.length - 1; f > factor; f--) {
      left /= sizes[f];
    }
    return left % sizes[factor];
  }

  /** p(to | from, action) by one table for each factor. */
  double move(PlainTable[] tables, int from, int to, int action) {
    double product = 1;
    for (int f = 0; f < sizes.length; f++) {
      product *= tables[f].columns[tables[f].column(from, to, action)][state(to, f)];
    }
    return product;
  }

  double[] marginal(double[] joint, int factor) {
    double[] marginal = new double[sizes[factor]];
    IntStream.range(0, joint.length).forEach(s -> marginal[state(s % states, factor)] += joint[s]);
    return marginal;
  }

  /** The model of one long episode. Its one factor is a step of the episode and a joint state. */
  GenerativeModel flat() {
    ModelBuilder flat =
        GenerativeModel.builder()
            .factor(Variable.numbered("all", STEPS * states))
            .initial(
                "all",
                IntStream.range(0, STEPS * states)
                    .mapToDouble(s -> s < states ? move(d, 0, s, 0) : 0)
                    .toArray())
            .transition(
                "all",
                List.of("all"),
                List.of("u0", "u1"),
                (given, next) -> {
                  int step = (given[0] / states + 1) % STEPS;
                  for (int to = 0; to < states; to++) {
                    next.add(
                        step * states + to,
                        move(step == 0 ? k : b, given[0] % states, to, given[1]));
                  }
                });
    for (int m = 0; m < a.length; m++) {
      PlainTable table = a[m];
      flat.modality(
          Variable.numbered("m" + m, 2),
          List.of("all"),
          (given, seen) ->
              IntStream.range(0, 2)
                  .forEach(
                      o -> seen.add(o, table.columns[table.column(0, given[0] % states, 0)][o])));
    }
    return flat.build().prefer("m0", new double[] {1, 0});
  }

  private int[] some(IntPredicate chosen) {
    return IntStream.range(0, sizes.length).filter(chosen).toArray();
  }

  private int count(int[] factors) {
    int count = 1;
    for (int f : factors) {
      count *= sizes[f];
    }
    return count;
  }

  private int index(int[] factors, int joint) {
    int index = 0;
    for (int f : factors) {
      index = index * sizes[f] + state(joint, f);
    }
    return index;
  }
}
