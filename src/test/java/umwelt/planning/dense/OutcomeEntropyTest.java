package umwelt.planning.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import umwelt.inference.blocks.Axes;
import umwelt.inference.blocks.Blocks;
import umwelt.model.GenerativeModel;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.model.Variable;
import umwelt.model.kernels.Kernels;
import umwelt.model.kernels.Lanes;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Vectors;

class OutcomeEntropyTest {
  @Seeded
  void givesTheEntropyOfTheJointOutcome(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    GenerativeModel model = new RandomModels(random).next().build();
    Structure structure = model.structure();
    Assume.that(structure.modalityCount() > 1);
    Scope all = structure.everything();
    double[] belief = Vectors.normalised(Vectors.of((int) all.states(), s -> random.nextDouble()));

    int outcomes = model.modalities().stream().mapToInt(Variable::size).reduce(1, (a, b) -> a * b);
    double plain = 0;
    for (int joint = 0; joint < outcomes; joint++) {
      double probability = 0;
      for (int state = 0; state < belief.length; state++) {
        double mass = belief[state];
        for (int m = 0, left = joint;
            m < structure.modalityCount();
            left /= model.table(m++).rows()) {
          mass *=
              model
                  .table(m)
                  .get(left % model.table(m).rows(), all.onto(structure.given(m)).of(state));
        }
        probability += mass;
      }
      plain -= probability > 0 ? probability * Math.log(probability) : 0;
    }

    int lanes = 1 + random.nextInt(6);
    int lane = random.nextInt(lanes);
    double[] entropy = new double[lanes];
    double[] beliefs =
        Vectors.of(
            belief.length * lanes + Kernels.SLACK,
            i ->
                i % lanes == lane && i / lanes < belief.length
                    ? belief[i / lanes]
                    : 1.0 / belief.length);
    OutcomeEntropy joint =
        new OutcomeEntropy(
            new SteeredBlocks(Blocks.whole(structure)),
            IntStream.range(0, structure.modalityCount()).toArray(),
            Axes.of(Axes.AxisKind.STATE, all),
            m -> new int[0]);
    joint.load(new Tables(model));
    joint.add(new Lanes().of(beliefs, 0, lanes), lanes, entropy, 0);
    assertThat(entropy[lane]).isCloseTo(plain, within(1e-13));
  }
}
