package umwelt.planning.graph;

import umwelt.model.BadInputException;

/** The beliefs within the horizon are too many to hold, even with equal ones merged. */
public final class TooLarge extends BadInputException {
  private static final long serialVersionUID = 1;

  TooLarge() {
    super("too many beliefs within planning.horizon");
  }
}
