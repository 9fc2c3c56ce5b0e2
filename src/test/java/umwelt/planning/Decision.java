package umwelt.planning;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.inference.Inference;
import umwelt.testing.DenseModel;
import umwelt.testing.PlainFilter;
import umwelt.testing.Trace;
import umwelt.testing.Vectors;

/** One random decision, set up alike for an agent and for the plain versions. */
final class Decision {
  final DenseModel model;
  final Trace trace;
  final int step;
  final int horizon;
  final double precision;
  final double[] habits;
  final AgentBuilder builder;
  final PlainEnergy energy;
  final double[] belief;

  /** {@code branches} is how many ways the plain version will split after each action. */
  Decision(
      DenseModel model, Inference inference, InformationGain gain, int branches, Random random) {
    this.model = model;
    step = random.nextInt(2);
    horizon = Math.min(1 + random.nextInt(6), branches * model.actions.length > 12 ? 2 : 3);
    precision = random.nextInt(8) * 0.5;
    habits =
        Vectors.of(
            model.actions.length,
            a -> a > 0 && random.nextInt(5) == 0 ? 0 : 0.2 + random.nextDouble());
    int blind = random.nextInt(3) == 0 ? random.nextInt(model.outcomes.length) : -1;
    int[] sensed = IntStream.range(0, model.outcomes.length).filter(m -> m != blind).toArray();
    int beyond = random.nextInt(2);
    builder =
        AgentDesign.builder(model.build(), step + 1 + horizon + beyond)
            .inference(inference)
            .informationGain(gain)
            .precision(precision)
            .habits(habits)
            .novelty(true);
    if (beyond > 0) {
      builder.horizon(horizon);
    }
    trace = Trace.sample(model, step + 1, random);
    Trace seen =
        new Trace(trace.observations().stream().map(int[]::clone).toList(), trace.actions());
    if (blind >= 0) {
      builder.blindTo("m" + blind);
      seen.observations().forEach(observation -> observation[blind] = -1);
    }
    energy = new PlainEnergy(new PlainFilter(model, inference), gain, sensed);
    belief = energy.filter.belief(seen);
  }

  static double[] probabilities(List<Deliberation.Option> options) {
    return options.stream().mapToDouble(Deliberation.Option::probability).toArray();
  }
}
