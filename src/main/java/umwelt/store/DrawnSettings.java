package umwelt.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import umwelt.model.BadInputException;
import umwelt.results.folder.FileSink;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.schema.ResultTable;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.RandomStreams;
import umwelt.scenario.condition.Scenario;

/** Writes agents.csv, if the agents have drawn settings or traits. */
public final class DrawnSettings {
  private static final double[] UNKNOWN = {};

  private DrawnSettings() {}

  public static void write(Experiment experiment, FileSink files) throws IOException {
    List<String> keys = experiment.agentColumns();
    if (!keys.isEmpty()) {
      files.replace(ResultTable.AGENTS.file(), out -> write(experiment, keys, out));
    }
  }

  /** None if a world cannot start. The run then meets the same fault, and reports it. */
  private static double[][] firstTraits(Scenario scenario, RandomStreams streams) {
    try {
      return scenario.traits().first(streams);
    } catch (BadInputException fault) {
      return new double[0][];
    }
  }

  private static void write(Experiment experiment, List<String> keys, OutputStream out)
      throws IOException {
    CsvBuffer row = new CsvBuffer(256);
    row.texts(ResultTable.AGENTS.opening()).texts(keys).endRow();
    for (int c = 0; c < experiment.conditions(); c++) {
      Scenario scenario = experiment.condition(c);
      for (int r = 0; r < scenario.replicates(); r++) {
        RandomStreams streams = scenario.streams(r);
        double[][] told = firstTraits(scenario, streams);
        int counted = 0;
        for (Population population : scenario.populations()) {
          byte[] name = CsvBuffer.cell(population.name());
          for (int agent = 0; agent < population.size(); agent++) {
            Map<String, Object> cells =
                population.cells(streams, agent, told.length == 0 ? UNKNOWN : told[counted++]);
            row.whole(c).whole(r).encoded(name).whole(agent);
            for (String key : keys) {
              Object cell = cells.getOrDefault(key, Double.NaN);
              if (cell instanceof Double number) {
                row.number(number);
              } else {
                row.text(cell.toString());
              }
            }
            row.endRow();
            row.drainTo(out);
          }
        }
      }
    }
  }
}
