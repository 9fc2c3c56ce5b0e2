package umwelt.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.model.PortableMath;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Structure;

/**
 * E[∏ₘ p(oᵐ|s)] over all factors but one, by summing them out one at a time. The cost follows how
 * tightly the modalities link the factors, not the size of the joint.
 */
final class Elimination {
  static final int NO_FACTOR = -1;

  private record Potential(Scope scope, double[] values) {}

  /** Multiplies potentials over {@code union}, and sums out {@code factor} under its belief. */
  private record SummingStep(
      int factor,
      int states,
      Projection state,
      double[][] inputs,
      Projection[] reads,
      double[] output,
      Projection writes) {}

  private final Structure structure;
  private final List<SummingStep> steps = new ArrayList<>();
  private final double[] result;

  Elimination(Structure structure, double[][] likelihoods, int kept) {
    this.structure = structure;
    List<Potential> open = new ArrayList<>();
    for (int m = 0; m < likelihoods.length; m++) {
      open.add(new Potential(structure.given(m), likelihoods[m]));
    }
    List<Integer> waiting =
        new ArrayList<>(IntStream.range(0, structure.factorCount()).boxed().toList());
    waiting.remove(Integer.valueOf(kept));
    while (!waiting.isEmpty()) {
      Integer cheapest =
          waiting.stream().min(Comparator.comparingDouble(f -> cost(open, f))).orElseThrow();
      waiting.remove(cheapest);
      List<Potential> inputs = touching(open, cheapest);
      if (!inputs.isEmpty()) {
        open.removeAll(inputs);
        open.add(combine(inputs, members(inputs), cheapest));
      }
    }
    result = combine(open, kept == NO_FACTOR ? new int[0] : new int[] {kept}, NO_FACTOR).values();
  }

  /** Returns the logarithm of the scale that was taken out of {@link #result}. */
  double run(double[][] beliefs) {
    double lnScale = 0;
    for (SummingStep step : steps) {
      double[] output = step.output();
      Arrays.fill(output, 0);
      for (int joint = 0; joint < step.states(); joint++) {
        double product = step.factor() < 0 ? 1 : beliefs[step.factor()][step.state().of(joint)];
        for (int i = 0; product != 0 && i < step.inputs().length; i++) {
          product *= step.inputs()[i][step.reads()[i].of(joint)];
        }
        output[step.writes().of(joint)] += product;
      }
      double highest = 0;
      for (double value : output) {
        highest = Math.max(highest, value);
      }
      for (int i = 0; highest > 0 && i < output.length; i++) {
        output[i] /= highest;
      }
      lnScale += PortableMath.ln(highest);
    }
    return lnScale;
  }

  double result(int state) {
    return result[state];
  }

  private Potential combine(List<Potential> inputs, int[] members, int summed) {
    Scope union = structure.scope(members);
    if (union.states() > BeliefSpace.MOST_STATES) {
      throw new BadInputException(
          "the modalities link the factors so tightly that fixed-point inference would range over "
              + Numbers.count(union.states())
              + " joint states. Use inference.type = mean-field");
    }
    Scope rest = structure.scope(Arrays.stream(members).filter(f -> f != summed).toArray());
    double[] output = new double[(int) rest.states()];
    steps.add(
        new SummingStep(
            summed,
            (int) union.states(),
            union.onto(summed == NO_FACTOR ? rest : structure.only(summed)),
            inputs.stream().map(Potential::values).toArray(double[][]::new),
            inputs.stream().map(input -> union.onto(input.scope())).toArray(Projection[]::new),
            output,
            union.onto(rest)));
    return new Potential(rest, output);
  }

  private double cost(List<Potential> open, int factor) {
    return Arrays.stream(members(touching(open, factor)))
        .mapToDouble(f -> structure.only(f).states())
        .reduce(1, (a, b) -> a * b);
  }

  private static List<Potential> touching(List<Potential> open, int factor) {
    return open.stream().filter(potential -> potential.scope().positionOf(factor) >= 0).toList();
  }

  private static int[] members(List<Potential> potentials) {
    return potentials.stream()
        .flatMapToInt(potential -> Arrays.stream(potential.scope().factors()))
        .distinct()
        .sorted()
        .toArray();
  }
}
