package umwelt.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import umwelt.model.GenerativeModel;
import umwelt.model.ModelBuilder;
import umwelt.model.Sparse;
import umwelt.model.Tables;
import umwelt.model.Variable;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Vectors;

class DenseMeanFieldTest {
  @Seeded
  void reachesTheBeliefAndFreeEnergyOfTheGeneralIteration(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    int[] sizes = random.ints(2 + random.nextInt(3), 2, 7).toArray();
    ModelBuilder builder = GenerativeModel.builder();
    int[] offset = new int[sizes.length + 1];
    for (int f = 0; f < sizes.length; f++) {
      builder.factor(Variable.numbered("f" + f, sizes[f]));
      offset[f + 1] = offset[f] + sizes[f];
    }
    int modalities = 1 + random.nextInt(4);
    for (int m = 0; m < modalities; m++) {
      List<String> given =
          new ArrayList<>(IntStream.range(0, sizes.length).mapToObj(f -> "f" + f).toList());
      Collections.shuffle(given, random);
      builder.modality(
          Variable.numbered("m" + m, 2),
          given.subList(0, 1 + random.nextInt(sizes.length)),
          (states, seen) -> {
            double p = 0.01 + 0.98 * random.nextDouble();
            seen.add(0, p);
            seen.add(1, 1 - p);
          });
    }
    GenerativeModel model = builder.build();
    Tables tables = new Tables(model);
    DenseMeanField dense = new DenseMeanField(model.structure(), offset);
    MeanField general = new MeanField(model.structure(), offset);

    for (int round = 0; round < 4; round++) {
      Sparse prior = new Sparse();
      for (int f = 0; f < sizes.length; f++) {
        int ruledOut = sizes[f] > 2 ? random.nextInt(2 * sizes[f]) : -1;
        double[] belief =
            Vectors.normalised(
                Vectors.of(sizes[f], s -> s == ruledOut ? 0 : 0.01 + random.nextDouble()));
        for (int s = 0; s < belief.length; s++) {
          prior.append(offset[f] + s, belief[s]);
        }
      }
      int[] observation = random.ints(modalities, BeliefSpace.UNSEEN, 2).toArray();
      Sparse quick = new Sparse();
      Sparse plain = new Sparse();
      double lnEvidence = dense.condition(tables, prior, observation, quick);
      assertThat(general.solve(tables, prior, observation, plain)).isTrue();
      assertThat(quick.toDense(offset[sizes.length]))
          .containsExactly(plain.toDense(offset[sizes.length]), within(1e-12));
      assertThat(lnEvidence)
          .isCloseTo(general.lnEvidence(prior, observation, plain), within(1e-12));
    }
  }
}
