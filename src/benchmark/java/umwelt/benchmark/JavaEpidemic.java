package umwelt.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import umwelt.model.GenerativeModel;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;

/** The epidemic of {@link RuleWorlds} on a ring, written by hand as a Java class. */
final class JavaEpidemic implements WorldKind, World {
  private static final int WELL = 0;
  private static final int ILL = 1;
  private static final int IMMUNE = 2;
  private static final int OUT = 0;
  private static final int REACH = 3;

  private final GenerativeModel model;

  JavaEpidemic(GenerativeModel model) {
    this.model = model;
  }

  @Override
  public String type() {
    return "java-epidemic";
  }

  @Override
  public World configure(Settings settings) {
    return this;
  }

  @Override
  public GenerativeModel model() {
    return model;
  }

  @Override
  public List<String> measures() {
    return List.of("ill", "at_home");
  }

  @Override
  public Episode begin(Seating seating, RandomGenerator random) {
    return new Outbreak(seating.agents(), random);
  }

  private static final class Outbreak implements Episode {
    private final RandomGenerator random;
    private final int[] daysAtHome;
    private int[] health;
    private int days;

    Outbreak(int seats, RandomGenerator random) {
      this.random = random;
      daysAtHome = new int[seats];
      health = new int[seats];
      Arrays.setAll(health, seat -> random.nextDouble() < 0.1 ? ILL : WELL);
    }

    @Override
    public double observe(int seat, int[] outcomes) {
      outcomes[0] = health[seat];
      outcomes[1] = Math.min(4, illNeighbours(seat, null));
      return 0;
    }

    @Override
    public void act(int[] actions) {
      int[] next = health.clone();
      for (int seat = 0; seat < next.length; seat++) {
        if (health[seat] == WELL && actions[seat] == OUT) {
          next[seat] =
              random.nextDouble() < 1 - StrictMath.pow(0.85, illNeighbours(seat, actions))
                  ? ILL
                  : WELL;
        } else if (health[seat] == ILL) {
          next[seat] = random.nextDouble() < 0.1 ? IMMUNE : ILL;
        }
        daysAtHome[seat] += actions[seat] == OUT ? 0 : 1;
      }
      health = next;
      days++;
    }

    @Override
    public void measure(int seat, double[] measures) {
      measures[0] = health[seat] == ILL ? 1 : 0;
      measures[1] = (double) daysAtHome[seat] / days;
    }

    /** With actions, only those who are out. */
    private int illNeighbours(int seat, int[] actions) {
      int count = 0;
      for (int offset = -REACH; offset <= REACH; offset++) {
        int other = Math.floorMod(seat + offset, health.length);
        count +=
            offset != 0 && health[other] == ILL && (actions == null || actions[other] == OUT)
                ? 1
                : 0;
      }
      return count;
    }
  }
}
