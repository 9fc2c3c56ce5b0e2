package umwelt.world.network;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.formats.graph.EdgeList;
import umwelt.world.Settings;

/** Reads the links that a scenario lists. */
final class TypedLinks {
  private static final Pattern PAIR =
      Pattern.compile("\\(?\\s*([0-9]{1,9})\\s*(?:->|[-–,>])?\\s*\\b([0-9]{1,9})\\s*\\)?");

  private TypedLinks() {}

  /** Reads [[1, 2], [2, 3, 0.5]] or [1-2, 2-3]. Seats count from 1. */
  static EdgeList read(Settings section, String key, boolean directed, boolean sums) {
    if (!section.isList(key)) {
      throw section.fault(key, "must be a list of pairs of seats, as in [[1, 2], [2, 3]]");
    }
    EdgeList list = EdgeList.ofSeats();
    Settings links = section.inside(key);
    for (String position : links.keys()) {
      int[] ends = new int[2];
      double weight = Double.NaN;
      Matcher pair =
          PAIR.matcher(
              links.isList(position) || links.isSection(position) ? "" : links.text(position));
      if (pair.matches()) {
        Arrays.setAll(ends, end -> Integer.parseInt(pair.group(end + 1)));
      } else if (links.isList(position) && links.inside(position).keys().size() / 2 == 1) {
        Settings link = links.inside(position);
        Arrays.setAll(ends, end -> link.integer(Integer.toString(end), 0, 999_999_999));
        weight = link.has("2") ? link.number("2", -1e12, 1e12) : weight;
      } else {
        throw links.fault(
            position, "must be two seats, and perhaps a weight, as in [1, 2] or [1, 2, 0.5]");
      }
      if (ends[0] == 0 || ends[1] == 0 || ends[0] == ends[1]) {
        throw links.fault(
            position,
            ends[0] == ends[1]
                ? "links a seat to itself. Leave it out"
                : "seats count from 1. Add 1 to each");
      }
      list.add(Integer.toString(ends[0]), Integer.toString(ends[1]), weight, directed, 0);
    }
    list.merge(sums, (warning, line) -> section.warn(key, warning));
    return list;
  }
}
