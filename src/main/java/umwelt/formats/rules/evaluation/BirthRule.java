package umwelt.formats.rules.evaluation;

import java.util.Map;

/**
 * A rule by which agents have children, or are replaced by one.
 *
 * @param rule gives the number of children, or else the seat of the parent whose child takes over
 * @param values what the child is born with, each worked out at its parent
 */
public record BirthRule(ParsedRule rule, boolean replaces, Map<Declared, Outcomes> values) {}
