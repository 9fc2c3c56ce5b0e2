package umwelt.manual;

import java.util.List;
import java.util.random.RandomGenerator;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;

/** Agents bet on a biased coin, or pass. Those in one world see the same toss. */
public final class CoinWorld implements WorldKind {
  @Override
  public String type() {
    return "coin";
  }

  @Override
  public String defaults() {
    return "bias = 0.5";
  }

  @Override
  public World configure(Settings settings) {
    double bias = settings.probability("bias");
    Variable result = Variable.of("result", "none", "win", "loss");
    GenerativeModel model =
        GenerativeModel.builder()
            .factor(result)
            .initial("result", 1, 0, 0)
            .modality(result, List.of("result"), (given, seen) -> seen.add(given[0], 1))
            .transition(
                "result",
                List.of(),
                List.of("pass", "bet"),
                (given, next) -> {
                  next.add(given[0] == 0 ? 0 : 1, bias);
                  next.add(given[0] == 0 ? 0 : 2, 1 - bias);
                })
            .build();
    return new Rules(model, List.of("reward"), bias);
  }

  private record Rules(GenerativeModel model, List<String> measures, double bias) implements World {
    @Override
    public Episode begin(Seating seating, RandomGenerator random) {
      int[] results = new int[seating.agents()];
      int[] totals = new int[seating.agents()];
      return new Episode() {
        @Override
        public double observe(int seat, int[] outcomes) {
          outcomes[0] = results[seat];
          int reward = results[seat] == 2 ? -1 : results[seat];
          totals[seat] += reward;
          return reward;
        }

        @Override
        public void act(int[] actions) {
          int toss = random.nextDouble() < bias ? 1 : 2;
          for (int seat = 0; seat < actions.length; seat++) {
            results[seat] = actions[seat] == 0 ? 0 : toss;
          }
        }

        @Override
        public void measure(int seat, double[] measures) {
          measures[0] = totals[seat];
        }
      };
    }
  }
}
