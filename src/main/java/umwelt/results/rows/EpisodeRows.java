package umwelt.results.rows;

import java.util.List;
import umwelt.results.rows.RunPlan.Group;
import umwelt.results.schema.AgentMeasure;
import umwelt.results.schema.ResultTable;

/** The rows of episodes.csv. */
public final class EpisodeRows {

  private final RunPlan plan;
  private final boolean[] real;

  public EpisodeRows(RunPlan plan) {
    this.plan = plan;
    real = new boolean[plan.measures().size()];
    for (int m = 0; m < real.length; m++) {
      real[m] =
          AgentMeasure.ofColumn(plan.measures().get(m)).filter(own -> !own.isCount()).isPresent();
    }
  }

  public byte[] header() {
    CsvBuffer header =
        new CsvBuffer(200).texts(ResultTable.EPISODES.opening()).texts(plan.measures());
    header.endRow();
    return header.toBytes();
  }

  public byte[] format(SliceValues slice) {
    int rows = slice.values().length * (slice.toAgent() - slice.fromAgent());
    CsvBuffer out = new CsvBuffer(rows * (40 + 10 * real.length));
    List<Group> groups = plan.conditionOf(slice.job()).populations();
    byte[][] names = groups.stream().map(g -> CsvBuffer.cell(g.name())).toArray(byte[][]::new);
    for (int e = 0; e < slice.values().length; e++) {
      for (int p = 0, first = 0; p < names.length; first += groups.get(p++).size()) {
        int to = Math.min(slice.toAgent(), first + groups.get(p).writtenAgents());
        for (int agent = Math.max(slice.fromAgent(), first); agent < to; agent++) {
          row(slice, e, names[p], agent - first, agent - slice.fromAgent(), out);
        }
      }
    }
    return out.toBytes();
  }

  public byte[] format(LifeSlice slice) {
    Job job = slice.batch().job();
    int width = LifeRow.width(plan, job);
    double[] rows = slice.rows();
    CsvBuffer out = new CsvBuffer(rows.length / width * (40 + 10 * real.length));
    List<Group> groups = plan.conditionOf(job).populations();
    byte[][] names = groups.stream().map(g -> CsvBuffer.cell(g.name())).toArray(byte[][]::new);
    for (int at = 0; at < rows.length; at += width) {
      int population = (int) rows[at + LifeRow.POPULATION];
      Integer written = groups.get(population).written();
      if (written == null || rows[at + LifeRow.AGENT] < written) {
        out.whole(job.condition())
            .whole(job.replicate())
            .whole(slice.episode())
            .encoded(names[population]);
        out.whole((long) rows[at + LifeRow.AGENT]).whole((long) rows[at + LifeRow.WORLD]);
        measures(rows, at + width - real.length, out);
      }
    }
    return out.toBytes();
  }

  private void row(SliceValues slice, int e, byte[] population, int number, int at, CsvBuffer out) {
    out.whole(slice.job().condition()).whole(slice.job().replicate());
    out.whole(slice.firstEpisode() + e).encoded(population);
    out.whole(number).whole(slice.worlds()[e][at]);
    measures(slice.values()[e], at * real.length, out);
  }

  private void measures(double[] values, int offset, CsvBuffer out) {
    for (int m = 0; m < real.length; m++) {
      if (real[m]) {
        out.real(values[offset + m]);
      } else {
        out.number(values[offset + m]);
      }
    }
    out.endRow();
  }
}
