package umwelt.results.statistics;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import umwelt.results.folder.FileRange;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.RunPlan.Condition;
import umwelt.results.rows.RunPlan.Group;
import umwelt.results.rows.SliceValues;

/**
 * Each episode's statistics, kept on disk replicate by replicate and merged when they are read. The
 * memory this takes does not grow with the number of episodes.
 */
public final class Statistics {
  private static final int ALL_BUFFERS = 8 << 20;

  /** One point of one curve, over all the replicates that have reached it. */
  public record Point(
      int condition, int population, int episode, int measure, Moments moments, Quantiles spread) {}

  /** Takes points in the order of curves.csv. */
  @FunctionalInterface
  public interface Reader {
    void accept(Point point) throws IOException;
  }

  private Statistics() {}

  /** One record for each episode: a part for each population, each led by its length. */
  static byte[] encode(RunPlan plan, SliceValues slice) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();

    int measures = plan.measures().size();
    for (int e = 0; e < slice.values().length && slice.fromAgent() == 0; e++) {
      double[] values = slice.values()[e];
      int first = 0;
      for (Group group : plan.conditionOf(slice.job()).populations()) {
        double[] column = new double[group.size()];
        int from = first * measures;
        writePart(
            all,
            out -> {
              for (int m = 0; m < measures; m++) {
                copyColumn(values, from + m, measures, column);
                Moments moments = Moments.of(column, group.unitSize());
                moments.write(out);
                Quantiles.write(column, moments, out);
              }
            });
        first += group.size();
      }
    }
    return all.toByteArray();
  }

  /** Writes one population's moments and quantiles of each measure. */
  interface PartWriter {
    void write(DataOutputStream out) throws IOException;
  }

  static void writePart(ByteArrayOutputStream all, PartWriter writer) throws IOException {
    ByteArrayOutputStream part = new ByteArrayOutputStream(256);
    writer.write(new DataOutputStream(part));
    new DataOutputStream(all).writeInt(part.size());
    part.writeTo(all);
  }

  private static void copyColumn(double[] values, int first, int stride, double[] column) {
    for (int agent = 0; agent < column.length; agent++) {
      column[agent] = values[first + agent * stride];
    }
  }

  /** Reads the first {@code length} bytes, which hold whole episodes. */
  public static void read(RunFolder folder, RunPlan plan, long length, Reader reader)
      throws IOException {
    try (FileChannel file = FileChannel.open(folder.path(Log.STATISTICS))) {
      FileRange scan = new FileRange(file, 0, length, 1 << 16);
      DataInputStream lengths = new DataInputStream(scan);
      for (int c = 0; c < plan.conditions().size() && scan.position() < length; c++) {
        Condition condition = plan.conditions().get(c);
        long parts = (long) condition.episodes() * condition.populations().size();
        List<Long> bounds = new ArrayList<>(List.of(scan.position()));
        while (bounds.size() <= condition.replicates() && scan.position() < length) {
          for (long part = 0; part < parts && scan.position() < length; part++) {
            lengths.skipNBytes(lengths.readInt());
          }
          bounds.add(scan.position());
        }
        for (int p = 0; p < condition.populations().size(); p++) {
          readCurves(file, bounds, plan, c, p, reader);
        }
      }
    }
  }

  private static void readCurves(
      FileChannel file, List<Long> bounds, RunPlan plan, int c, int population, Reader reader)
      throws IOException {
    List<FileRange> replicates = new ArrayList<>();
    int buffer = Math.max(128, Math.min(1 << 16, ALL_BUFFERS / bounds.size()));
    for (int r = 0; r + 1 < bounds.size(); r++) {
      replicates.add(new FileRange(file, bounds.get(r), bounds.get(r + 1), buffer));
    }
    int populations = plan.conditions().get(c).populations().size();
    for (int episode = 1; !replicates.get(0).isSpent(); episode++) {
      List<Point> points = new ArrayList<>();
      for (int m = 0; m < plan.measures().size(); m++) {
        points.add(new Point(c, population, episode, m, new Moments(), new Quantiles()));
      }
      for (FileRange replicate : replicates) {
        DataInputStream in = new DataInputStream(replicate);
        for (int p = 0; p < populations && !replicate.isSpent(); p++) {
          int size = in.readInt();
          if (p == population) {
            merge(in, points);
          } else {
            in.skipNBytes(size);
          }
        }
      }
      for (Point point : points) {
        reader.accept(point);
      }
    }
  }

  private static void merge(DataInputStream in, List<Point> points) throws IOException {
    for (Point point : points) {
      Moments moments = Moments.read(in);
      point.moments.add(moments);
      point.spread.read(moments, in);
    }
  }
}
