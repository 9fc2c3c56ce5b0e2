package umwelt.engine.protocol;

import umwelt.results.rows.ChildIds;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.world.shared.Lives;

/**
 * Turns the rows of a world whose agents come and go into the job's numbers.
 *
 * @param founders by their first seats, counted through the job
 */
public record Lineage(WorldAssignment assignment, int world, int[] founders) {
  /** A founder's number in the job, or a child's own. */
  public long key(double serial) {
    return serial < founders.length
        ? founders[(int) serial]
        : ChildIds.of(world, (int) serial - founders.length + 1);
  }

  /** As episodes.csv has it. */
  public long number(double serial) {
    long key = key(serial);
    return ChildIds.isChild(key)
        ? key
        : key - assignment.firstAgent(assignment.populationOf((int) key));
  }

  public int population(Lives lives, int row) {
    return assignment.populationOf(founders[lives.founder(row)]);
  }

  public NewAgent agent(Lives lives, int row, byte[] state, boolean inherits) {
    long key = key(lives.serials()[row]);
    return new NewAgent(
        key, founders[lives.founder(row)], ChildIds.isChild(key) ? key : 0, state, inherits);
  }
}
