package umwelt.world.rules.plain;

/**
 * From where and when a phrase is read.
 *
 * @param moving whether it stands in a rule with "becomes", so that the action is the one being
 *     taken
 * @param own the seat whose rule it is
 * @param top whether no group, "of" or "my" has led away from the rule's own place
 * @param shared whether the rule is declared as shared
 */
record View(
    Past past,
    int step,
    boolean moving,
    int seat,
    int own,
    double weight,
    boolean top,
    boolean shared,
    Dice dice) {
  View(Past past, int step, boolean moving, int seat, boolean shared, Dice dice) {
    this(past, step, moving, seat, seat, 1, true, shared, dice);
  }

  View at(int otherSeat, double otherWeight) {
    return new View(past, step, moving, otherSeat, own, otherWeight, false, shared, dice);
  }

  View when(int otherStep, boolean stillMoving) {
    return new View(past, otherStep, stillMoving, seat, own, weight, top, shared, dice);
  }
}
