package umwelt.results.statistics;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.results.rows.Batch;
import umwelt.results.rows.LifeRow;
import umwelt.results.rows.LifeSlice;
import umwelt.results.rows.RowRun;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.SortedRows;
import umwelt.results.rows.Trace;

/**
 * Cuts a batch whose agents are born and die into slices, and works out each episode's statistics
 * as its rows go by. A shared measure is averaged over worlds, so that one which has died out
 * counts as much as any. The others are averaged over rows, with intervals over worlds.
 */
public final class LifeSlices implements Iterator<LifeSlice> {
  private static final int ROWS = 1024;

  private final RunPlan plan;
  private final Batch batch;
  private final RunPlan.Condition condition;
  private final SortedRows.Merged merged;
  private final int width;
  private final int firstMeasure;

  /** For each measure, its place among a world's shared ones, or −1. */
  private final int[] shared;

  private final int worldWidth;
  private final int[] firstUnit;

  /** By unit and measure, and by population and measure. */
  private Moments[] byWorld = {};

  private Sample[] samples = {};
  private int episode;
  private int nextTrace;
  private boolean opened;

  public LifeSlices(RunPlan plan, Batch batch) throws IOException {
    this.plan = plan;
    this.batch = batch;
    condition = plan.conditionOf(batch.job());
    merged = batch.sorted().read(RowRun.RowKind.LIVES);
    width = LifeRow.width(plan, batch.job());
    firstMeasure = width - plan.measures().size();
    List<String> ofWorlds = plan.worldOf(batch.job()).sharedMeasures();
    shared = plan.measures().stream().mapToInt(ofWorlds::indexOf).toArray();
    worldWidth = ofWorlds.size() + condition.populations().size();
    firstUnit =
        IntStream.rangeClosed(0, condition.populations().size())
            .map(condition::firstUnit)
            .toArray();
    episode = batch.firstEpisode();
    clear();
  }

  @Override
  public boolean hasNext() {
    return !opened || episode <= batch.lastEpisode();
  }

  @Override
  public LifeSlice next() {
    try {
      return slice();
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  private LifeSlice slice() throws IOException {
    boolean opens = !opened;
    opened = true;
    if (batch.episodes() == 0) {
      return new LifeSlice(batch, episode, new double[0], List.of(), new byte[0], null, true, true);
    }
    double[] ofWorlds = batch.worldRows().values()[episode - batch.firstEpisode()];
    double[] rows = new double[16 * width];
    int firstTrace = nextTrace;
    int size = 0;
    for (; size < ROWS * width && isInEpisode(); size += width) {
      rows = size < rows.length ? rows : Arrays.copyOf(rows, 4 * size);
      merged.take(rows, size);
      add(rows, size, ofWorlds);
    }
    List<Trace> traces = batch.traces().subList(firstTrace, nextTrace);
    if (isInEpisode()) {
      return new LifeSlice(batch, episode, rows, traces, new byte[0], null, opens, false);
    }
    addWorlds(ofWorlds);
    LifeSlice.WorldSums sums =
        new LifeSlice.WorldSums(
            Stream.of(byWorld).mapToDouble(Moments::sum).toArray(),
            Stream.of(byWorld).mapToDouble(Moments::count).toArray());
    LifeSlice last =
        new LifeSlice(
            batch,
            episode,
            Arrays.copyOf(rows, size),
            traces,
            statistics(),
            sums,
            opens,
            episode == batch.lastEpisode());
    episode++;
    clear();
    return last;
  }

  private boolean isInEpisode() {
    return !merged.isSpent() && merged.get(LifeRow.EPISODE) == episode;
  }

  /** Takes in a row, and gives it its world's shared measures, which are known only now. */
  private void add(double[] rows, int at, double[] ofWorlds) {
    int population = (int) rows[at + LifeRow.POPULATION];
    int world = (int) rows[at + LifeRow.WORLD];
    int unit = firstUnit[population] + world - condition.populations().get(population).firstWorld();
    for (int m = 0; m < shared.length; m++) {
      if (shared[m] >= 0) {
        rows[at + firstMeasure + m] = ofWorlds[world * worldWidth + shared[m]];
      } else {
        add(population, unit, m, rows[at + firstMeasure + m]);
      }
    }
    Trace trace = nextTrace < batch.traces().size() ? batch.traces().get(nextTrace) : null;
    if (trace != null
        && trace.episode() == episode
        && trace.population() == population
        && trace.number() == (long) rows[at + LifeRow.AGENT]) {
      nextTrace++;
    }
  }

  private void addWorlds(double[] ofWorlds) {
    for (int p = 0; p < condition.populations().size(); p++) {
      for (int unit = firstUnit[p], world = condition.populations().get(p).firstWorld();
          unit < firstUnit[p + 1];
          unit++, world++) {
        for (int m = 0; m < shared.length; m++) {
          add(p, unit, m, shared[m] < 0 ? Double.NaN : ofWorlds[world * worldWidth + shared[m]]);
        }
      }
    }
  }

  private void add(int population, int unit, int measure, double value) {
    if (!Double.isNaN(value)) {
      byWorld[unit * shared.length + measure].addToUnit(value);
      samples[population * shared.length + measure].add(value);
    }
  }

  private byte[] statistics() throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (int p = 0; p < condition.populations().size(); p++) {
      int population = p;
      Statistics.writePart(
          all,
          out -> {
            for (int m = 0; m < shared.length; m++) {
              Moments moments = new Moments();
              for (int unit = firstUnit[population]; unit < firstUnit[population + 1]; unit++) {
                moments.add(byWorld[unit * shared.length + m]);
              }
              moments.write(out);
              Quantiles.write(samples[population * shared.length + m].values(), moments, out);
            }
          });
    }
    return all.toByteArray();
  }

  private void clear() {
    byWorld =
        Stream.generate(Moments::new)
            .limit((long) firstUnit[firstUnit.length - 1] * plan.measures().size())
            .toArray(Moments[]::new);
    samples =
        Stream.generate(Sample::new)
            .limit((long) condition.populations().size() * shared.length)
            .toArray(Sample[]::new);
  }

  /**
   * The values that quantiles are taken from: all, or beyond a limit every second, fourth and so
   * on.
   */
  private static final class Sample {
    private static final int MOST = 1 << 17;

    private double[] values = {};
    private int size;
    private long seen;
    private long stride = 1;

    void add(double value) {
      if ((seen++ & (stride - 1)) != 0) {
        return;
      } else if (size == MOST) {
        size /= 2;
        stride *= 2;
        for (int i = 0; i < size; i++) {
          values[i] = values[2 * i];
        }
      } else if (size == values.length) {
        values = Arrays.copyOf(values, Math.max(16, 2 * size));
      }
      values[size++] = value;
    }

    double[] values() {
      return Arrays.copyOf(values, size);
    }
  }
}
