package umwelt.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import umwelt.results.folder.RunFolder;
import umwelt.results.folder.RunStatus;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.ResultTable;
import umwelt.results.traits.SplitCurves;

/**
 * The page's data, gathered part by part in order of importance. Each part thins itself; one that
 * still does not fit, or cannot be read, is left out and the page says so.
 */
final class Contents {
  /** The rest of 10 MB is for the scripts. */
  private static final int ROOM = 8_700_000;

  private static final int LONGEST_SCENARIO = 200_000;

  private interface PagePart {
    Object read() throws IOException;
  }

  private final RunFolder folder;
  private final ShownSeries selection;
  private final Map<String, Object> parts = new LinkedHashMap<>();
  private final List<String> omissions = new ArrayList<>();
  private int room = ROOM;

  private Contents(RunFolder folder, RunPlan plan) throws IOException {
    this.folder = folder;
    selection = new ShownSeries(plan);
    put("run", PageJson.encode(selection.outline()));
    add("scenario", "The scenario", this::scenario);
  }

  /** Of a run as its folder stands. */
  static String of(RunFolder folder) throws IOException {
    RunPlan plan = folder.plan();
    RunStatus status = folder.status();
    Contents contents = new Contents(folder, plan);
    contents.put("status", PageJson.encode(status));
    contents.parts.put(
        "folder",
        folder.root().toString().isEmpty()
            ? "."
            : String.valueOf(folder.root().normalize().getFileName()));
    contents.addResults(status);
    return contents.text();
  }

  /** Of a run under way. */
  static String live(
      RunFolder folder, RunPlan plan, WrittenExtent written, List<String> notes, String playback)
      throws IOException {
    Contents contents = new Contents(folder, plan);
    contents.parts.put("live", true);
    contents.parts.put(
        "status",
        PageJson.object("rows", written.rows(), "plannedRows", plan.rows(), "notes", notes));
    contents.addCurves(written);
    contents.put("playback", PageJson.raw(playback));
    return contents.text();
  }

  private Curves addCurves(WrittenExtent written) {
    Curves curves = new Curves(selection, written.rows());
    add("curves", "The curves", () -> curves.readLog(folder, written.statistics()).entries());
    return curves;
  }

  private Curves addCurves(RunStatus status) {
    Curves curves = new Curves(selection, status.rows());
    add("curves", "The curves", () -> curves.readResults(folder).entries());
    return curves;
  }

  private void addResults(RunStatus status) throws IOException {
    // A killed run's run.json is from its start, and any results are from an earlier go.
    boolean ended =
        !status.status().equals("running") && Files.exists(folder.path(ResultTable.CURVES.file()));
    Curves curves = ended ? addCurves(status) : addCurves(WrittenExtent.in(folder, selection.plan));
    if (selection.series.stream().allMatch(series -> series.condition().episodes() == 1)
        || !selection.plan.measuresByStep().isEmpty()) {
      add("stepCurves", "The curves by step", () -> StepCurves.read(folder, selection));
    }
    if (ended && Files.exists(folder.path(SplitCurves.FILE))) {
      add("split", "The split curves", () -> GroupCurves.read(folder, selection, curves));
    }
    if (ended) {
      add("summary", "The summary", () -> Summary.read(folder, selection));
    }
    if (Files.exists(folder.path(RunFolder.PLAYBACK))) {
      add(
          "playback",
          "The playback",
          () -> PageJson.raw(Files.readString(folder.path(RunFolder.PLAYBACK))));
    }
    if (ended) {
      add("learned", "The learned tables", () -> LearnedEntries.read(folder));
    }
    add("individuals", "The individuals", () -> Individuals.read(folder, selection, curves));
    add("worlds", "The visit maps", () -> Worlds.describe(selection));
    if (parts.containsKey("worlds") && ended) {
      add("visits", "The visit maps", () -> Worlds.visits(folder, selection));
    }
  }

  private String scenario() throws IOException {
    Path original = folder.path(RunFolder.ORIGINALS + "/scenario.conf");
    try (InputStream in =
        Files.newInputStream(Files.exists(original) ? original : folder.path("scenario.conf"))) {
      String text = new String(in.readNBytes(LONGEST_SCENARIO), UTF_8);
      return in.read() < 0 ? text : text + "\n# The rest is in scenario.conf.";
    }
  }

  private void add(String name, String title, PagePart part) {
    try {
      PageJson.Encoded encoded = PageJson.encode(part.read());
      if (encoded.bytes() <= room) {
        put(name, encoded);
      } else {
        omissions.add(title + ": left out, to keep this page under 10 MB.");
      }
    } catch (IOException | NumberFormatException | IndexOutOfBoundsException damaged) {
      omissions.add(title + ": left out, because a file of the run is missing or damaged.");
    }
  }

  private void put(String name, PageJson.Encoded encoded) {
    parts.put(name, encoded);
    room -= encoded.bytes();
  }

  private String text() throws IOException {
    parts.put("omissions", omissions);
    return PageJson.encode(parts).text();
  }
}
