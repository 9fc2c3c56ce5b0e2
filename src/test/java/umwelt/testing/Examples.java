package umwelt.testing;

import java.util.List;
import umwelt.model.Column;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;

/** Models whose behaviour can be worked out by hand. */
public final class Examples {
  private Examples() {}

  /** The paper's maze, with open arms and log preferences. */
  public static GenerativeModel tMaze() {
    Variable location = Variable.of("location", "center", "right", "left", "cue");
    List<String> both = List.of("location", "context");
    return GenerativeModel.builder()
        .factor(location)
        .factor(Variable.of("context", "right", "left"))
        .initial("location", 1, 0, 0, 0)
        .transition(
            "location",
            List.of("location"),
            location.values(),
            (given, next) -> next.add(given[1], 1))
        .modality(location, List.of("location"), Examples::copy)
        .modality(
            Variable.of("reward", "none", "reward", "loss"),
            both,
            (given, seen) -> {
              if (given[0] == 0 || given[0] == 3) {
                seen.add(0, 1);
              } else {
                boolean correct = given[0] - 1 == given[1];
                seen.add(1, correct ? 0.98 : 0.02);
                seen.add(2, correct ? 0.02 : 0.98);
              }
            })
        .modality(
            Variable.of("cue", "right", "left"),
            both,
            (given, seen) -> {
              if (given[0] == 3) {
                seen.add(given[1], 1);
              } else {
                seen.addToAll(0.5);
              }
            })
        .build()
        .prefer("reward", new double[] {2, 3, 1});
  }

  /** Two observed places, left and right. A move reaches the one it names with this probability. */
  public static GenerativeModel corridor(double reliability) {
    Variable place = Variable.of("place", "left", "right");
    return GenerativeModel.builder()
        .factor(place)
        .transition(
            "place",
            List.of("place"),
            place.values(),
            (given, next) -> {
              next.add(given[1], reliability);
              next.add(1 - given[1], 1 - reliability);
            })
        .modality(place, List.of("place"), Examples::copy)
        .build();
  }

  /** The rule for an outcome, or a next state, that equals the first thing it depends on. */
  public static void copy(int[] given, Column column) {
    column.add(given[0], 1);
  }
}
