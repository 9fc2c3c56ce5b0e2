package umwelt.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import umwelt.model.Links;
import umwelt.results.folder.FileSink;
import umwelt.results.folder.LogFiles.Mark;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.schema.ResultTable;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.Schedule;
import umwelt.world.shared.SharedWorld;

/**
 * Writes links.csv, if any world has a network: that of the first world, and of every world that is
 * recorded.
 */
public final class LinkRows {
  /** The links of a larger complete network are not listed. */
  private static final int MOST_IN_COMPLETE = 100;

  private final CsvBuffer row = new CsvBuffer(256);
  private final OutputStream out;

  private LinkRows(OutputStream out) {
    this.out = out;
  }

  public static void write(Experiment experiment, FileSink files) throws IOException {
    if (IntStream.range(0, experiment.conditions())
        .mapToObj(experiment::condition)
        .flatMap(scenario -> scenario.schedule().phases().stream())
        .anyMatch(phase -> phase.world() instanceof SharedWorld shared && shared.hasNetwork())) {
      files.replace(ResultTable.LINKS.file(), out -> new LinkRows(out).writeAll(experiment));
    }
  }

  /**
   * Whether a run was begun on other links than its scenario now gives, because an earlier release
   * read them otherwise.
   *
   * @param written how the run left its results
   */
  static boolean haveChanged(Experiment stored, Map<String, Mark> written) throws IOException {
    Mark before = written.get(ResultTable.LINKS.file());
    return before != null
        && !before.equals(
            Mark.of(out -> new LinkRows(out).writeAll(stored), OutputStream.nullOutputStream()));
  }

  private void writeAll(Experiment experiment) throws IOException {
    row.texts(ResultTable.LINKS.opening()).endRow();
    row.drainTo(out);
    for (int c = 0; c < experiment.conditions(); c++) {
      Scenario scenario = experiment.condition(c);
      for (int replicate = 0; replicate < scenario.replicates(); replicate++) {
        for (int world = 0; world < scenario.assignment().worlds(); world++) {
          if (scenario.assignment().rankInGroup(world) < Math.max(1, scenario.record())) {
            writeWorld(scenario, c, replicate, world);
          }
        }
      }
    }
  }

  /** A change of the schedule has rows only if it changes the links. */
  private void writeWorld(Scenario scenario, int condition, int replicate, int world)
      throws IOException {
    Links before = null;
    for (Schedule.Phase phase : scenario.schedule().phases()) {
      if (phase.firstEpisode() <= scenario.episodes()
          && phase.world() instanceof SharedWorld shared
          && shared.hasNetwork()) {
        Links links = scenario.instance(shared, scenario.streams(replicate), world).links();
        int seats =
            before != null && before.sameAs(links)
                ? 0
                : scenario.assignment().seating(world).agents();
        for (int seat = 0; seat < seats; seat++) {
          writeSeat(
              new int[] {condition, replicate, world, phase.firstEpisode()}, links, seat, seats);
        }
        before = links;
      }
    }
  }

  /**
   * A seat without a listed neighbour has one row with no {@code from}, so that every seat appears.
   */
  private void writeSeat(int[] keys, Links links, int seat, int seats) throws IOException {
    int first = links.isComplete() ? 0 : links.start(seat);
    int end =
        !links.isComplete()
            ? links.start(seat + 1)
            : seats <= MOST_IN_COMPLETE && seats > 1 ? seats : 0;
    if (first == end) {
      Arrays.stream(keys).forEach(row::whole);
      row.empty().whole(seat + 1).number(links.isComplete() && seats > 1 ? 1 : Double.NaN).endRow();
    }
    for (int link = first; link < end; link++) {
      int other = links.isComplete() ? link : links.other(link);
      if (other != seat) {
        Arrays.stream(keys).forEach(row::whole);
        row.whole(other + 1).whole(seat + 1).number(links.weight(link)).endRow();
      }
    }
    row.drainTo(out);
  }
}
