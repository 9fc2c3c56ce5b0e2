package umwelt.store;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import umwelt.learning.ModelError;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.results.folder.FileSink;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Job;
import umwelt.results.statistics.FinishedJobs;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.world.World;

/**
 * Writes learned.json for the report: the mean learned tables of replicate 0, beside the true ones.
 */
public final class LearnedTables {
  private static final int MOST_AGENTS = 100;
  private static final int MOST_CONDITIONS = 24;
  private static final int MOST_ENTRIES = 150_000;

  private final StoredRun run;
  private final JsonGenerator out;
  private long room = MOST_ENTRIES;

  private LearnedTables(StoredRun run, JsonGenerator out) {
    this.run = run;
    this.out = out;
  }

  public static void write(StoredRun run, FileSink files) throws IOException {
    files.replace(
        "learned.json",
        file -> {
          try (JsonGenerator out = RunFolder.json().createGenerator(file)) {
            new LearnedTables(run, out).writeAll();
          }
        });
  }

  private void writeAll() throws IOException {
    FinishedJobs jobs = new FinishedJobs(run.folder(), run.plan());
    out.writeStartArray();
    int conditions = Math.min(MOST_CONDITIONS, run.experiment().conditions());
    for (int c = 0; c < conditions && jobs.has(new Job(c, 0)); c++) {
      for (Population population : run.experiment().condition(c).populations()) {
        if (population.design().filter(d -> d.model().learnedSlots().length > 0).isPresent()) {
          StoredRun.Subjects subjects = run.subjects(new Job(c, 0), population.name());
          LearnedCounts counts = new LearnedCounts(run, subjects);
          GenerativeModel model = population.design().orElseThrow().model();
          for (int slot : counts.size() == 0 ? new int[0] : model.learnedSlots()) {
            write(subjects, counts, model.structure(), slot);
          }
        }
      }
    }
    out.writeEndArray();
  }

  private void write(
      StoredRun.Subjects subjects, LearnedCounts counts, Structure structure, int slot)
      throws IOException {
    int agents = Math.min(MOST_AGENTS, counts.size() / subjects.population().seats());
    out.writeStartObject();
    out.writeNumberField("condition", subjects.job().condition());
    out.writeStringField("population", subjects.population().name());
    out.writeStringField("table", structure.name(slot));
    out.writeNumberField("agents", agents);
    long entries = (long) structure.columns(slot) * structure.rows(slot).size();
    if (entries <= room) {
      room -= entries;
      out.writePOJOField("rows", structure.rows(slot));
      out.writePOJOField("axes", structure.axes(slot));
      entries("learned", counts.mean(agents, agent -> agent.tables().table(slot)));
      Scenario scenario = subjects.scenario();
      World world = scenario.schedule().at(scenario.episodes());
      int truth = ModelError.counterpart(structure, slot, world.model().structure());
      if (truth >= 0 && !world.approximateTables().contains(structure.name(slot))) {
        entries("truth", world.model().table(truth));
      }
    }
    out.writeEndObject();
  }

  /** By column, to four decimals. */
  private void entries(String field, Table table) throws IOException {
    out.writeArrayFieldStart(field);
    for (int column = 0; column < table.columns(); column++) {
      out.writeStartArray();
      for (int row = 0; row < table.rows(); row++) {
        out.writeNumber(Math.round(table.get(row, column) * 1e4) / 1e4);
      }
      out.writeEndArray();
    }
    out.writeEndArray();
  }
}
