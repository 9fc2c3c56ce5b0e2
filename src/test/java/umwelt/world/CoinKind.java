package umwelt.world;

import java.util.List;
import java.util.random.RandomGenerator;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;

/** A kind of world that only the tests' service file names: agents watch a coin being tossed. */
public final class CoinKind implements WorldKind {
  @Override
  public String type() {
    return "coin";
  }

  @Override
  public String defaults() {
    return "bias = 0.5, measure = heads";
  }

  @Override
  public World configure(Settings settings) {
    Variable side = Variable.of("side", "tails", "heads");
    double bias = settings.probability("bias");
    GenerativeModel model =
        GenerativeModel.builder()
            .factor(side)
            .initial("side", 1 - bias, bias)
            .modality(side, List.of("side"), (given, seen) -> seen.add(given[0], 1))
            .build();
    return new Coin(model, List.of(settings.text("measure")), bias);
  }

  private record Coin(GenerativeModel model, List<String> measures, double bias) implements World {
    @Override
    public Episode begin(Seating seating, RandomGenerator random) {
      return new Toss(random.nextDouble() < bias ? 1 : 0);
    }
  }

  private record Toss(int side) implements Episode {
    @Override
    public double observe(int seat, int[] outcomes) {
      outcomes[0] = side;
      return 0;
    }

    @Override
    public void act(int[] actions) {}

    @Override
    public void measure(int seat, double[] measures) {
      measures[0] = side;
    }
  }
}
