package umwelt.formats.rules.execution;

import umwelt.formats.rules.evaluation.Declared;

/** The working out of a variable, for the seats of one role or for all. */
public record Assignment(Declared variable, int role) {
  static final int ALL_ROLES = -1;
}
