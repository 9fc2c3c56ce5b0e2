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

  public byte[] format(Slice slice) {
    Batch batch = slice.batch();
    List<Group> groups = plan.conditionOf(batch.job()).populations();
    byte[][] names = groups.stream().map(g -> CsvBuffer.cell(g.name())).toArray(byte[][]::new);
    CsvBuffer out = new CsvBuffer(slice.rows() * (40 + 10 * real.length));
    for (int e = slice.fromEpisode(); e < slice.toEpisode(); e++) {
      for (int p = 0, first = 0; p < names.length; first += groups.get(p++).size()) {
        int to = Math.min(slice.toAgent(), first + groups.get(p).size());
        for (int agent = Math.max(slice.fromAgent(), first); agent < to; agent++) {
          out.whole(batch.job().condition()).whole(batch.job().replicate());
          out.whole(batch.firstEpisode() + e).encoded(names[p]);
          out.whole(agent - first).whole(batch.worlds()[e][agent]);
          measures(batch.values()[e], agent * real.length, out);
        }
      }
    }
    return out.toBytes();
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
