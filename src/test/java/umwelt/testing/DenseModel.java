package umwelt.testing;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Variable;

/** A model as plain arrays. Tables are by [slot][column][row]: each A, each B, then each D. */
public final class DenseModel {
  public final int[] sizes;
  public final int[] controls;
  public final int[] outcomes;
  public final int[][] dependencies;
  public final double[][][] tables;

  /** Null for a table that is not learned. */
  public final double[][][] counts;

  /** By [modality][step][outcome]. */
  public final double[][][] preferences;

  /** Every joint state, and every action, as one value for each factor. */
  public final int[][] states;

  public final int[][] actions;

  DenseModel(int[] sizes, int[] controls, int[] outcomes, int[][] dependencies) {
    this.sizes = sizes;
    this.controls = controls;
    this.outcomes = outcomes;
    this.dependencies = dependencies;
    tables = new double[dependencies.length][][];
    counts = new double[dependencies.length][][];
    preferences = new double[outcomes.length][][];
    states = Vectors.combinations(sizes);
    actions = Vectors.combinations(controls);
  }

  public int slotB(int factor) {
    return outcomes.length + factor;
  }

  public int slotD(int factor) {
    return outcomes.length + sizes.length + factor;
  }

  public int[] learned() {
    return IntStream.range(0, counts.length).filter(slot -> counts[slot] != null).toArray();
  }

  /** The column of A that a joint state picks. */
  public int column(int slot, int state) {
    int column = 0;
    for (int f : dependencies[slot]) {
      column = column * sizes[f] + states[state][f];
    }
    return column;
  }

  public int columnOfB(int factor, int state, int action) {
    return column(slotB(factor), state) * controls[factor] + actions[action][factor];
  }

  public double initial(int state) {
    double p = 1;
    for (int f = 0; f < sizes.length; f++) {
      p *= tables[slotD(f)][0][states[state][f]];
    }
    return p;
  }

  public double transition(int next, int state, int action) {
    double p = 1;
    for (int f = 0; f < sizes.length; f++) {
      p *= tables[slotB(f)][columnOfB(f, state, action)][states[next][f]];
    }
    return p;
  }

  /** An outcome of −1 is one that was not seen. */
  public double likelihood(int[] observation, int state) {
    double p = 1;
    for (int m = 0; m < outcomes.length; m++) {
      p *= observation[m] < 0 ? 1 : tables[m][column(m, state)][observation[m]];
    }
    return p;
  }

  public double[][] marginals(double[] joint) {
    double[][] marginals = new double[sizes.length][];
    Arrays.setAll(marginals, f -> new double[sizes[f]]);
    for (int s = 0; s < states.length; s++) {
      for (int f = 0; f < sizes.length; f++) {
        marginals[f][states[s][f]] += joint[s];
      }
    }
    return marginals;
  }

  /** The same model, with each learned table made from these counts. */
  public DenseModel withCounts(double[][][] changed, boolean expectedLog) {
    DenseModel other = new DenseModel(sizes, controls, outcomes, dependencies);
    Arrays.setAll(other.preferences, m -> preferences[m]);
    Arrays.setAll(other.tables, slot -> tables[slot]);
    for (int slot : learned()) {
      other.counts[slot] = changed[slot];
      other.tables[slot] =
          Arrays.stream(changed[slot])
              .map(a -> expectedLog ? expectedLog(a) : Vectors.normalised(a))
              .toArray(double[][]::new);
    }
    return other;
  }

  /** Factors are called f0, f1 and so on, and modalities m0, m1. */
  public GenerativeModel build() {
    List<int[]> given = List.of(dependencies);
    Structure structure =
        new Structure(
            variables("f", sizes),
            variables("u", controls),
            variables("m", outcomes),
            given.subList(0, slotB(0)),
            given.subList(slotB(0), slotD(0)));
    GenerativeModel model =
        GenerativeModel.of(
            structure, Arrays.stream(tables).map(DenseModel::table).toArray(Table[]::new));
    for (int slot : learned()) {
      model = model.withCounts(slot, table(counts[slot]));
    }
    for (int m = 0; m < outcomes.length; m++) {
      model = model.prefer("m" + m, preferences[m]);
    }
    return model;
  }

  public static Table table(double[][] columns) {
    int n = columns.length;
    return Table.ofDense(
        columns[0].length, Vectors.of(n * columns[0].length, i -> columns[i % n][i / n]));
  }

  public static double[][] dense(Table table) {
    return IntStream.range(0, table.columns())
        .mapToObj(column -> Vectors.of(table.rows(), row -> table.get(row, column)))
        .toArray(double[][]::new);
  }

  private static double[] expectedLog(double[] a) {
    double ofTotal = Gamma.digamma(Vectors.sum(a));
    return Vectors.of(a.length, i -> a[i] == 0 ? 0 : Math.exp(Gamma.digamma(a[i]) - ofTotal));
  }

  private static List<Variable> variables(String prefix, int[] sizes) {
    return IntStream.range(0, sizes.length)
        .mapToObj(i -> Variable.numbered(prefix + i, sizes[i]))
        .toList();
  }
}
