import java.nio.file.Path;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;
import umwelt.simulation.Result;
import umwelt.simulation.Simulation;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;

/** Cashing in pays 1 and terminates. Going on pays 0.6, and is cut short. */
public class WorldProgram implements WorldKind {
  public static List<Object> run(Path release, Path scratch) {
    String scenario =
        """
        episodes = 20, steps = 4, world.type = stall
        populations.a { size = 1, type = q-learning, q-learning { rate = 0.5, epsilon = 0.4 } }
        """;
    try (Stream<Result> results =
        Simulation.parse(scenario).world(new WorldProgram()).stream(scratch.resolve("run"))) {
      return results.<Object>map(row -> row.measure("reward")).toList();
    }
  }

  @Override
  public String type() {
    return "stall";
  }

  @Override
  public String defaults() {
    return "pay = 0.6";
  }

  @Override
  public World configure(Settings settings) {
    Variable stall = Variable.of("stall", "open");
    GenerativeModel model =
        GenerativeModel.builder()
            .factor(stall)
            .modality(stall, List.of("stall"), (given, seen) -> seen.add(0, 1))
            .transition("stall", List.of(), List.of("cash", "on"), (given, next) -> next.add(0, 1))
            .build();
    return new Stall(model, List.of("reward"), settings.probability("pay"));
  }

  record Stall(GenerativeModel model, List<String> measures, double pay) implements World {
    @Override
    public Episode begin(Seating seating, RandomGenerator random) {
      return new Episode() {
        private int action = -1;

        @Override
        public double observe(int seat, int[] outcomes) {
          return action < 0 ? 0 : action == 0 ? 1 : pay;
        }

        @Override
        public void act(int[] actions) {
          action = actions[0];
        }

        @Override
        public void measure(int seat, double[] measures) {
          measures[0] = action == 0 ? 1 : pay;
        }

        @Override
        public boolean isOver(int seat) {
          return action >= 0;
        }

        @Override
        public boolean isTruncated(int seat) {
          return action == 1;
        }
      };
    }
  }
}
