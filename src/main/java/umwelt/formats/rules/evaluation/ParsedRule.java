package umwelt.formats.rules.evaluation;

/**
 * One rule: where its condition holds, the whole distribution of its variable.
 *
 * @param needs of its condition and its outcomes
 */
public record ParsedRule(int line, Expression condition, Outcomes outcomes, Needs needs) {
  /** Whether its condition depends on a parameter, so that it may be meant to be idle. */
  public boolean isOptional() {
    return condition.needs().has(Needs.Trait.PARAMETER);
  }

  /** Whether it is plain from the rule alone that it gives a value in every state. */
  public boolean alwaysApplies() {
    return Expression.isTrue(condition.constantOrNaN())
        && outcomes.expressions().stream().noneMatch(part -> Double.isNaN(part.constantOrNaN()));
  }

  /** Whether giving a value by it takes a random number. */
  public boolean draws() {
    return needs.has(Needs.Trait.CHANCE) || needs.has(Needs.Trait.TIE) || !outcomes.isCertain();
  }
}
