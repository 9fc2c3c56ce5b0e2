package umwelt.formats.rules.evaluation;

/**
 * A rule by which agents cut links, or make them.
 *
 * @param rule gives the seat at the other end, or 1 where there is a group
 * @param weight for one seat, the link's weight. For a group it is their sum, whose members are the
 *     other ends
 * @param weighs whether the rule gives a weight. If not, a link that is there keeps its own
 */
public record LinkRule(
    ParsedRule rule, boolean cuts, boolean toGroup, Expression weight, boolean weighs) {}
