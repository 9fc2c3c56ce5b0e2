package umwelt.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import umwelt.inference.Inference;
import umwelt.learning.Update;
import umwelt.testing.DenseModel;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;

class SaveAndLoadTest {
  @Seeded
  void aLoadedAgentGoesOnBitForBit(@ForAll long seed) throws IOException {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).learning().next();
    AgentBuilder builder =
        AgentDesign.builder(model.build(), 3)
            .inference(RandomModels.oneOf(Inference.values(), random))
            .novelty(true)
            .learnHabits(1)
            .retention(random.nextInt(3) * 0.5)
            .expectedLog(random.nextBoolean());
    AgentDesign design =
        (random.nextBoolean() ? builder.update(Update.STEP) : builder.rounds(1 + random.nextInt(2)))
            .build();
    check(model, () -> new ActiveInference(design), random);
  }

  @Seeded
  void aLoadedQLearnerGoesOnBitForBit(@ForAll long seed) throws IOException {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).next();
    check(
        model,
        () ->
            new QLearning(
                new QLearning.Parameters(
                    model.outcomes, model.actions.length, 0.3, 0.9, 0.2, Double.NaN, 0.5)),
        random);
  }

  private static void check(DenseModel model, Supplier<SimulatedAgent> blank, Random random)
      throws IOException {
    SimulatedAgent original = blank.get();
    live(original, model, random.nextInt(4), random.nextLong());
    SimulatedAgent loaded = blank.get();
    ByteArrayInputStream bytes = new ByteArrayInputStream(saved(original));
    loaded.load(new DataInputStream(bytes));
    assertThat(bytes.available()).isZero();
    long future = random.nextLong();
    assertThat(live(loaded, model, 3, future)).isEqualTo(live(original, model, 3, future));
    assertThat(saved(loaded)).isEqualTo(saved(original));
  }

  /** Everything that the agent shows of itself over some episodes. */
  private static List<Object> live(
      SimulatedAgent agent, DenseModel model, int episodes, long seed) {
    Random random = new Random(seed);
    List<Object> shown = new ArrayList<>();
    for (int episode = 0; episode < episodes; episode++) {
      List<int[]> observations = Trace.sample(model, 3, random).observations();
      for (int step = 0; step < 3; step++) {
        agent.observe(observations.get(step), random.nextGaussian());
        if (step < 2) {
          shown.add(Arrays.stream(agent.actionProbabilities()).boxed().toList());
          shown.add(agent.act(random));
        }
      }
      shown.add(agent.learn(EpisodeEnd.COMPLETED));
    }
    return shown;
  }

  private static byte[] saved(SimulatedAgent agent) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    agent.save(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }
}
