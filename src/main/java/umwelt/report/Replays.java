package umwelt.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.schema.Columns;

/** Traced episodes of replicate 0, the most telling first, for as long as there is room. */
final class Replays {
  private static final int MOST_EPISODES = 24;
  private static final int MOST_AGENTS = 16;

  private final ShownSeries selection;
  private final CsvCursor rows;
  private final int firstNumber;
  private final int firstText;
  private final List<Object> traces = new ArrayList<>();
  private int room;

  private Replays(ShownSeries selection, CsvCursor rows, int room) {
    this.selection = selection;
    this.rows = rows;
    this.room = room;
    firstNumber = rows.column(Columns.PAYOFF);
    firstText = rows.column(Columns.BELIEF);
  }

  /** Takes about {@code room} bytes at most. */
  static Map<String, Object> read(RunFolder folder, ShownSeries selection, Curves curves, int room)
      throws IOException {
    try (CsvCursor rows = new CsvCursor(folder.path(Log.STEPS))) {
      Replays replays = new Replays(selection, rows, room);
      replays.gather(curves);
      List<String> header = rows.header();
      return PageJson.object(
          "header",
          header.subList(rows.column(Columns.ACTION), header.size()),
          "traces",
          replays.traces);
    }
  }

  private void gather(Curves curves) throws IOException {
    List<Series> traced = selection.series.stream().filter(s -> s.group().traced() > 0).toList();
    List<List<Integer>> episodes = new ArrayList<>();
    int firstAndLast = 0;
    for (Series series : traced) {
      episodes.add(Thinning.byInterest(series.condition(), curves.last(series), MOST_EPISODES));
      firstAndLast += Math.min(2, curves.last(series));
    }
    int allowance = room / Math.max(1, firstAndLast);
    int dearest = 0;
    // A round is begun only if it is likely to fit, so that no world is left with half its agents.
    for (int round = 0; round < MOST_EPISODES && (round < 2 || room > dearest); round++) {
      int before = room;
      for (int s = 0; s < traced.size(); s++) {
        if (round < episodes.get(s).size()) {
          add(traced.get(s), episodes.get(s).get(round), Math.min(room, allowance));
        }
      }
      dearest = Math.max(dearest, before - room);
    }
  }

  /** Adds whole agents while they fit. Only the first may be cut short. */
  private void add(Series series, int episode, int allowance) throws IOException {
    ToIntFunction<CsvCursor> order = series.rows(0, episode);
    List<PageJson.Encoded> agents = new ArrayList<>();
    int spent = 0;
    for (boolean more = rows.seek(order); more && agents.size() < MOST_AGENTS; ) {
      long number = rows.agent();
      Map<String, Object> agent =
          PageJson.object(
              "agent",
              number,
              "world",
              rows.whole(Columns.WORLD),
              "first",
              rows.whole(Columns.STEP));
      List<Object> steps = new ArrayList<>();
      int characters = 0;
      do {
        characters += addStep(steps);
        more = rows.nextOf(order);
      } while (more && rows.agent() == number && spent + characters < allowance);
      boolean cut = more && rows.agent() == number;
      if (!agents.isEmpty() && spent + characters >= allowance) {
        break;
      }
      agent.put("steps", steps);
      agent.put("cut", cut);
      agents.add(PageJson.encode(agent));
      spent += agents.get(agents.size() - 1).bytes();
      more &= !cut;
    }
    if (!agents.isEmpty()) {
      Map<String, Object> entry = series.entry();
      entry.put("episode", episode);
      entry.put("maps", Worlds.changedMaps(selection, series, episode));
      entry.put("agents", agents);
      PageJson.Encoded encoded = PageJson.encode(entry);
      room -= encoded.bytes();
      traces.add(encoded);
    }
  }

  /** Returns roughly what the step takes as JSON. */
  private int addStep(List<Object> steps) {
    List<Object> cells = new ArrayList<>();
    int characters = 0;
    for (int column = rows.column(Columns.ACTION); column < rows.header().size(); column++) {
      if (column >= firstNumber && column < firstText) {
        cells.add(rows.number(column));
        characters += 9;
      } else {
        String text = rows.text(column);
        cells.add(text);
        characters += 3 + text.length() * 5 / 4;
      }
    }
    steps.add(cells);
    return characters;
  }
}
