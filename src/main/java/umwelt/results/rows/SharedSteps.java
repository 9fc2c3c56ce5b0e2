package umwelt.results.rows;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The shared measures at each step of an episode, over some consecutive worlds of a population.
 *
 * @param moments by step and measure, three numbers: how many worlds have a value, their mean, and
 *     the sum of their squared deviations
 */
public record SharedSteps(
    int episode, int population, int firstWorld, int worlds, double[] moments) {
  /**
   * Pools worlds along a fixed binary tree over their numbers. So the result does not depend on how
   * they were cut into blocks or when they ended, and little waits in memory.
   */
  public static final class Pool {
    private final NavigableSet<SharedSteps> waiting =
        new TreeSet<>(
            Comparator.comparingInt(SharedSteps::episode)
                .thenComparingInt(SharedSteps::population)
                .thenComparingInt(SharedSteps::firstWorld));

    /** Takes one world, or one of another pool's {@link #parts}. */
    public void add(SharedSteps part) {
      boolean isLeft = (part.firstWorld & part.worlds) == 0;
      SharedSteps other = isLeft ? waiting.higher(part) : waiting.lower(part);
      if (other != null
          && part.isSameCurve(other)
          && other.worlds == part.worlds
          && other.firstWorld == (part.firstWorld ^ part.worlds)) {
        waiting.remove(other);
        add(isLeft ? part.plus(other) : other.plus(part));
      } else {
        waiting.add(part);
      }
    }

    public List<SharedSteps> parts() {
      return List.copyOf(waiting);
    }

    /** Once all worlds are in: one for each episode and population, in that order. */
    public List<SharedSteps> pooled() {
      Deque<SharedSteps> curves = new ArrayDeque<>();
      for (SharedSteps part : waiting) {
        boolean goesOn = !curves.isEmpty() && curves.getLast().isSameCurve(part);
        curves.add(goesOn ? curves.removeLast().plus(part) : part);
      }
      return List.copyOf(curves);
    }
  }

  /** Of one world, from its values by step and measure. NaN is left out. */
  public static SharedSteps of(int episode, int population, int world, double[][] steps) {
    double[] moments = new double[3 * steps.length * steps[0].length];
    int at = 0;
    for (double[] step : steps) {
      for (double value : step) {
        if (!Double.isNaN(value)) {
          moments[at] = 1;
          moments[at + 1] = value;
        }
        at += 3;
      }
    }
    return new SharedSteps(episode, population, world, 1, moments);
  }

  /** Only the first and the last episode of a run have such curves. */
  public static boolean areKept(int episode, int episodes) {
    return episode == 1 || episode == episodes;
  }

  private boolean isSameCurve(SharedSteps other) {
    return episode == other.episode && population == other.population;
  }

  private SharedSteps plus(SharedSteps next) {
    double[] sum = Arrays.copyOf(moments, Math.max(moments.length, next.moments.length));
    for (int at = 0; at < next.moments.length; at += 3) {
      if (next.moments[at] > 0) {
        double share = next.moments[at] / (sum[at] + next.moments[at]);
        double gap = next.moments[at + 1] - sum[at + 1];
        sum[at + 2] += next.moments[at + 2] + sum[at] * share * gap * gap;
        sum[at + 1] += share * gap;
        sum[at] += next.moments[at];
      }
    }
    return new SharedSteps(episode, population, firstWorld, worlds + next.worlds, sum);
  }
}
