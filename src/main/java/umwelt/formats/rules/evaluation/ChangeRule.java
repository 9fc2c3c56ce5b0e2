package umwelt.formats.rules.evaluation;

/**
 * A rule that adds an amount to a number, perhaps another seat's or a cell's.
 *
 * @param target the number of the seat or the cell that gets it
 */
public record ChangeRule(ParsedRule rule, Expression target, Giver giver) {
  /** Who applies it. */
  public enum Giver {
    EACH_SEAT,
    EACH_CELL,
    THE_WORLD
  }
}
