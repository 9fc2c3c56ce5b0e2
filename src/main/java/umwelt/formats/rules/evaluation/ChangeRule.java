package umwelt.formats.rules.evaluation;

/**
 * A rule that adds an amount to a number, perhaps another seat's.
 *
 * @param target the number of the seat that gets it
 * @param perSeat whether each seat applies it; otherwise it is applied once
 */
public record ChangeRule(ParsedRule rule, Expression target, boolean perSeat) {}
