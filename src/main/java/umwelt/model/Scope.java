package umwelt.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** An ordered list of factors, whose joint states are numbered with the last changing fastest. */
public final class Scope {
  private final int number;
  private final int[] factors;
  private final int[] sizes;
  private final double states;
  private final Map<Scope, Projection> projections = new ConcurrentHashMap<>();

  Scope(int number, int[] factors, List<Variable> all) {
    this.number = number;
    this.factors = factors.clone();
    this.sizes = Arrays.stream(factors).map(f -> all.get(f).size()).toArray();
    this.states = Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  /** Counts the scopes of one structure from 0, so that arrays can be indexed by scope. */
  public int number() {
    return number;
  }

  public int length() {
    return factors.length;
  }

  public int factor(int position) {
    return factors[position];
  }

  public int[] factors() {
    return factors.clone();
  }

  public int sizeAt(int position) {
    return sizes[position];
  }

  /** The number of joint states, which may be far too many to number. */
  public double states() {
    return states;
  }

  public int positionOf(int factor) {
    for (int i = 0; i < factors.length; i++) {
      if (factors[i] == factor) {
        return i;
      }
    }
    return -1;
  }

  /** How much the joint state's number grows when the factor at this position grows by one. */
  public int stride(int position) {
    int stride = 1;
    for (int i = position + 1; i < sizes.length; i++) {
      stride *= sizes[i];
    }
    return stride;
  }

  /** The number of the joint state, given the state of every factor of the model. */
  public int indexOf(int[] state) {
    int index = 0;
    for (int i = 0; i < factors.length; i++) {
      index = index * sizes[i] + state[factors[i]];
    }
    return index;
  }

  public Projection onto(Scope part) {
    Projection known = projections.get(part);
    return known != null
        ? known
        : projections.computeIfAbsent(part, key -> new Projection(this, key));
  }
}
