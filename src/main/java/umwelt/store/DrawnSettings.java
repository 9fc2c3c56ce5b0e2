package umwelt.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.results.folder.FileSink;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.schema.ResultTable;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;

/** Writes agents.csv, if any setting is drawn for each agent. */
public final class DrawnSettings {
  private DrawnSettings() {}

  public static void write(Experiment experiment, FileSink files) throws IOException {
    List<String> keys =
        IntStream.range(0, experiment.conditions())
            .boxed()
            .flatMap(c -> experiment.condition(c).populations().stream())
            .flatMap(population -> population.drawnKeys().stream())
            .distinct()
            .sorted()
            .toList();
    if (!keys.isEmpty()) {
      files.replace(ResultTable.AGENTS.file(), out -> write(experiment, keys, out));
    }
  }

  private static void write(Experiment experiment, List<String> keys, OutputStream out)
      throws IOException {
    CsvBuffer row = new CsvBuffer(256);
    row.texts(ResultTable.AGENTS.opening()).texts(keys).endRow();
    for (int c = 0; c < experiment.conditions(); c++) {
      Scenario scenario = experiment.condition(c);
      for (int r = 0; r < scenario.replicates(); r++) {
        for (Population population : scenario.populations()) {
          int[] positions = keys.stream().mapToInt(population.drawnKeys()::indexOf).toArray();
          byte[] name = CsvBuffer.cell(population.name());
          for (int agent = 0; agent < population.size(); agent++) {
            double[] drawn = population.drawnValues(scenario.streams(r), agent);
            row.whole(c).whole(r).encoded(name).whole(agent);
            for (int position : positions) {
              row.number(position < 0 ? Double.NaN : drawn[position]);
            }
            row.endRow();
            row.drainTo(out);
          }
        }
      }
    }
  }
}
