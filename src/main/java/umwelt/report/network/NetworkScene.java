package umwelt.report.network;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/**
 * The first world of a condition's first replicate, with one of its episodes if that was recorded.
 */
public final class NetworkScene {
  private static final int MOST_SEATS = 20_000;
  private static final int BYTES_PER_LINK = 11;
  private static final int BYTES_PER_SEAT = 8;
  private static final int FEWEST_WITHOUT_LINKS = 4;

  private final RunFolder folder;
  private final RunPlan plan;
  private final int condition;
  private final int episode;

  /** Each holds its two seats, and 1 if it goes one way only. */
  private final List<int[]> links = new ArrayList<>();

  private int seats;
  private boolean listed;
  private boolean complete;

  private NetworkScene(RunFolder folder, RunPlan plan, int condition, int episode) {
    this.folder = folder;
    this.plan = plan;
    this.condition = condition;
    this.episode = episode;
  }

  /**
   * Takes about {@code room} bytes at most. There is none for a world without a network that has
   * few recorded agents.
   */
  public static Optional<Map<String, Object>> read(
      RunFolder folder, RunPlan plan, int condition, int episode, int room) throws IOException {
    // Only the first links are read here, so a later episode would be played on the wrong ones.
    boolean changing = plan.worldOf(new Job(condition, 0)).changesLinks();
    NetworkScene scene = new NetworkScene(folder, plan, condition, changing ? 1 : episode);
    scene.readLinks();
    return scene.entry(room);
  }

  private Optional<Map<String, Object>> entry(int room) throws IOException {
    List<RunPlan.Group> groups =
        plan.conditions().get(condition).populations().stream()
            .filter(group -> group.firstWorld() == 0)
            .toList();
    boolean dealt = groups.stream().anyMatch(group -> group.unit().equals("replicate"));
    RunPlan.WorldView world = plan.worldOf(new Job(condition, 0));
    if (!listed
        && (dealt
            || world.living()
            || world.spatial()
            || world.changesLinks()
            || groups.stream().anyMatch(group -> group.traced() < group.unitSize()))) {
      return Optional.empty();
    }
    seats = listed ? seats : groups.stream().mapToInt(RunPlan.Group::unitSize).sum();
    Map<String, Object> entry =
        new TreeMap<>(
            Map.of(
                "condition",
                condition,
                "episode",
                episode,
                "seats",
                seats,
                "allLinks",
                links.size(),
                "complete",
                complete || !listed,
                "changing",
                world.changesLinks()));
    if (seats > MOST_SEATS
        || seats * BYTES_PER_SEAT > room / 2
        || (!listed && seats < FEWEST_WITHOUT_LINKS)) {
      return listed ? Optional.of(entry) : Optional.empty();
    }
    boolean drawn = links.size() * (long) BYTES_PER_LINK < room / 3;
    entry.put(
        "positions",
        Arrays.stream(SeatPositions.of(seats, drawn ? links : List.of()))
            .map(position -> Math.rint(999 * position))
            .toArray());
    entry.put("links", drawn ? links : List.of());
    if (!world.changesLinks()) {
      addColours(
          entry,
          groups,
          room - seats * BYTES_PER_SEAT - (drawn ? links.size() * BYTES_PER_LINK : 0),
          dealt);
    }
    return Optional.of(entry);
  }

  private void addColours(
      Map<String, Object> entry, List<RunPlan.Group> groups, int room, boolean dealt)
      throws IOException {
    RunPlan.WorldView world = plan.worldOf(new Job(condition, 0));
    int steps = plan.conditions().get(condition).steps();
    int frames = Math.max(1, Math.min(steps, room / seats / SeatColours.expectedLayers(world)));
    int[] shown =
        IntStream.range(0, frames)
            .map(frame -> 1 + (int) ((long) frame * (steps - 1) / Math.max(1, frames - 1)))
            .toArray();
    SeatColours colours = new SeatColours(world, seats, frames);
    int reached = 0;
    try (CsvCursor rows = new CsvCursor(folder.path(Log.STEPS))) {
      for (RunPlan.Group group : groups) {
        ToIntFunction<CsvCursor> order = CsvCursor.inEpisode(condition, 0, episode, group.name());
        for (boolean more = rows.seek(order);
            more && (dealt || rows.whole(Columns.WORLD) == 0);
            more = rows.nextOf(order)) {
          int frame = Arrays.binarySearch(shown, rows.whole(Columns.STEP));
          if (frame >= 0 && rows.whole(Columns.WORLD) == 0) {
            colours.add(rows, frame, rows.whole(Columns.SEAT) - 1);
            reached = Math.max(reached, frame + 1);
          }
        }
      }
    }
    entry.put("steps", Arrays.copyOf(shown, reached));
    entry.put("layers", colours.entries());
  }

  /** Keeps the links that are in force in the episode. */
  private void readLinks() throws IOException {
    Path file = folder.path(ResultTable.LINKS.file());
    if (!Files.exists(file)) {
      return;
    }
    Set<List<Integer>> pairs = new LinkedHashSet<>();
    try (CsvCursor rows = new CsvCursor(file)) {
      ToIntFunction<CsvCursor> order =
          row ->
              row.whole(Columns.CONDITION) != condition
                  ? row.whole(Columns.CONDITION) - condition
                  : row.whole(Columns.REPLICATE) + row.whole(Columns.WORLD);
      int since = 0;
      for (boolean more = rows.seek(order);
          more && rows.whole(Columns.EPISODE) <= episode;
          more = rows.nextOf(order)) {
        if (rows.whole(Columns.EPISODE) > since) {
          since = rows.whole(Columns.EPISODE);
          pairs.clear();
        }
        listed = true;
        seats = Math.max(seats, rows.whole(Columns.TO));
        complete = rows.text(Columns.FROM).isEmpty() && !rows.text(Columns.WEIGHT).isEmpty();
        if (!rows.text(Columns.FROM).isEmpty() && seats <= MOST_SEATS) {
          pairs.add(List.of(rows.whole(Columns.FROM) - 1, rows.whole(Columns.TO) - 1));
        }
      }
    }
    for (List<Integer> pair : pairs) {
      boolean both = pairs.contains(List.of(pair.get(1), pair.get(0)));
      if (!both || pair.get(0) < pair.get(1)) {
        links.add(
            both ? new int[] {pair.get(0), pair.get(1)} : new int[] {pair.get(0), pair.get(1), 1});
      }
    }
  }
}
