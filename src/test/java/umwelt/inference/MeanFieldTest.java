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

class MeanFieldTest {
  @Seeded
  void reachesAFixedPointAndItsFreeEnergyWithUpToFourFactors(@ForAll long seed) {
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
    BeliefSpace space = BeliefSpace.of(model.structure(), Inference.MEAN_FIELD);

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
      Sparse solved = new Sparse();
      double lnEvidence = space.condition(tables, prior, observation, solved);
      assertThat(lnEvidence)
          .isCloseTo(-space.freeEnergy(tables, prior, solved, observation), within(1e-12));
      for (int f = 0; f < sizes.length; f++) {
        int factor = f;
        double[] update =
            Vectors.of(
                sizes[f],
                s -> {
                  Sparse assumed = new Sparse();
                  for (int i = 0; i < offset[sizes.length]; i++) {
                    assumed.append(
                        i,
                        i < offset[factor] || i >= offset[factor + 1]
                            ? solved.get(i)
                            : i == offset[factor] + s ? 1 : 0);
                  }
                  return prior.get(offset[factor] + s)
                      * Math.exp(space.accuracy(tables, assumed, observation));
                });
        assertThat(space.marginals(solved)[f])
            .containsExactly(Vectors.normalised(update), within(1e-8));
      }
    }
  }
}
