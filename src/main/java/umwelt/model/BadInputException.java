package umwelt.model;

/** Input that cannot be used. The message is written for the person who supplied it. */
public class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {
    super(message);
  }

  /** The same fault, with the place where it was found in front. */
  public BadInputException at(String place) {
    return new BadInputException(place + ": " + getMessage());
  }
}
