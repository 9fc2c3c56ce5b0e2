package umwelt.formats.rules.evaluation;

import umwelt.model.BadInputException;

/** A rule that cannot give a value in some state. Its message goes on from the variable's name. */
public final class EvaluationFault extends BadInputException {
  private static final long serialVersionUID = 1;

  public EvaluationFault(String message) {
    super(message);
  }

  public static EvaluationFault overflow() {
    return new EvaluationFault(
        "overflows: a number in it is beyond 1.8e308. Bound it with min and max, or work with its"
            + " logarithm");
  }
}
