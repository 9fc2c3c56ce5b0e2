package umwelt.benchmark;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentDesign;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Inference;
import umwelt.model.GenerativeModel;
import umwelt.model.ModelBuilder;
import umwelt.model.Payment;
import umwelt.model.Variable;
import umwelt.planning.InformationGain;
import umwelt.planning.PlannedModalities;
import umwelt.planning.planner.Planner;
import umwelt.scenario.Experiment;

/** The kernels of one decision, without actors, and with nothing kept from an earlier decision. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class Decisions {
  @Param({"t-maze", "grid-20x20-horizon-20", "mean-field-20-factors"})
  public String model = "";

  private AgentDesign design;
  private int[] observation;

  @Setup
  public void design() {
    design =
        switch (model) {
          case "t-maze" -> scenario("steps = 3, world.type = t-maze");
          case "grid-20x20-horizon-20" ->
              scenario(
                  "steps = 21, world { type = grid, start = [10, 10], goal = [19, 19], map = \""
                      + String.join("/", Collections.nCopies(20, ".".repeat(20)))
                      + "\" }");
          default -> linkedFactors();
        };
    observation = new int[design.model().structure().modalityCount()];
    observation[0] = model.startsWith("grid") ? 210 : 0;
  }

  /** Perceives and plans, on a new planner, whose set-up is therefore counted too. */
  @Benchmark
  public double[] perceiveAndPlan() {
    ActiveInference agent = new ActiveInference(design);
    agent.observe(observation, 0);
    BeliefSpace space = BeliefSpace.of(design.model().structure(), design.inference());
    PlannedModalities senses =
        new PlannedModalities(
            IntStream.range(0, observation.length).toArray(),
            new int[0],
            true,
            Payment.in(design.model().structure()));
    double[] probabilities = new double[design.model().structure().actions()];
    new Planner(space, senses, agent.planning(), agent.tables()).plan(agent, probabilities);
    return probabilities;
  }

  private static AgentDesign scenario(String world) {
    String text = world + ", populations.p { size = 1, preferences.reward.reward = 2 }";
    Experiment experiment = Experiment.parse(text, Path.of(""), List.of(), List.of());
    return experiment.condition(0).populations().get(0).design().orElseThrow();
  }

  /** Twenty factors of ten states. Each sensor sees two neighbours, and the first is controlled. */
  private static AgentDesign linkedFactors() {
    SplittableRandom random = new SplittableRandom(1);
    ModelBuilder.Rule noisy =
        (given, column) -> {
          column.add(random.nextInt(10), 0.7);
          column.addToAll(0.03);
        };
    ModelBuilder builder = GenerativeModel.builder();
    IntStream.range(0, 20).forEach(f -> builder.factor(Variable.numbered("f" + f, 10)));
    for (int f = 0; f < 20; f++) {
      List<String> pair = List.of("f" + f, "f" + (f + 1) % 20);
      builder.modality(Variable.numbered("m" + f, 10), pair, noisy);
      builder.transition("f" + f, pair, f == 0 ? List.of("a", "b", "c", "d") : List.of(), noisy);
    }
    return AgentDesign.builder(builder.build(), 2)
        .inference(Inference.MEAN_FIELD)
        .informationGain(InformationGain.PER_MODALITY)
        .build();
  }
}
