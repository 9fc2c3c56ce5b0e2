package umwelt.playback;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import umwelt.results.rows.ChildIds;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.world.shared.Lives;
import umwelt.world.shared.LivingEpisode;
import umwelt.world.shared.SharedEpisode;
import umwelt.world.shared.SharedWorld;

/** Knows who has each row of a world, and sums up the traits of each generation as it is born. */
final class Census {
  private final WorldAssignment assignment;
  private final int world;
  final GenerationTraits generations;
  private Individual[] rows = {};
  private @Nullable Object source;

  Census(Scenario scenario, int world) {
    assignment = scenario.assignment();
    this.world = world;
    generations =
        new GenerationTraits(
            scenario.hasLives() && scenario.schedule().first() instanceof SharedWorld shared
                ? shared.traits()
                : List.of());
  }

  /** Of the living. The array is never changed. */
  Individual[] rows() {
    return rows;
  }

  @SuppressWarnings("ReferenceEquality") // Rows that stay keep their very arrays.
  void update(int[] ids, @Nullable LivingEpisode living) {
    Object now = living == null ? ids : living.lives();
    if (now == source) {
      return;
    }
    source = now;
    if (living == null) {
      Individual[] before = rows;
      rows = new Individual[ids.length];
      Arrays.setAll(
          rows,
          seat ->
              seat < before.length && before[seat].serial() == ids[seat]
                  ? before[seat]
                  : founder(ids[seat], ids[seat], seat + 1));
    } else {
      follow(ids, living);
    }
  }

  /** Both the old rows and the new ones are in the order of their seats. */
  private void follow(int[] ids, LivingEpisode living) {
    Lives lives = living.lives();
    Individual[] next = new Individual[living.survivors()];
    List<Integer> born = new ArrayList<>();
    for (int row = 0, old = 0; row < next.length; row++) {
      while (old < rows.length && rows[old].seat() < lives.seats()[row]) {
        old++;
      }
      if (old < rows.length && rows[old].serial() == lives.serials()[row]) {
        next[row] = rows[old];
      } else {
        born.add(row);
      }
    }
    int[] wanted =
        born.stream().mapToInt(row -> (int) lives.parents()[row]).sorted().distinct().toArray();
    @Nullable Individual[] parents = new Individual[wanted.length];
    for (int old = 0; old < rows.length && wanted.length > 0; old++) {
      int at = Arrays.binarySearch(wanted, rows[old].serial());
      if (at >= 0) {
        parents[at] = rows[old];
      }
    }
    for (int row : born) {
      int serial = (int) lives.serials()[row];
      int seat = (int) lives.seats()[row];
      next[row] =
          serial < ids.length
              ? founder(serial, ids[serial], seat)
              : child(
                  Objects.requireNonNull(
                      parents[Arrays.binarySearch(wanted, (int) lives.parents()[row])]),
                  lives,
                  row,
                  ids.length);
      if (living instanceof SharedEpisode episode) {
        generations.add(next[row].generation(), episode.traits(row));
      }
    }
    rows = next;
  }

  private Individual founder(int serial, int id, int seat) {
    int population = assignment.populationOf(id);
    return new Individual(
        serial, population, id - assignment.firstAgent(population), seat, -1, seat, 0, 1, 1);
  }

  private Individual child(Individual parent, Lives lives, int row, int founders) {
    int serial = (int) lives.serials()[row];
    return new Individual(
        serial,
        parent.population(),
        ChildIds.of(world, serial - founders + 1),
        (int) lives.seats()[row],
        parent.number(),
        parent.lineage(),
        parent.generation() + 1,
        (int) lives.bornInEpisode()[row],
        (int) lives.bornAtStep()[row]);
  }
}
