package umwelt.model;

/** A fault in one of an agent's settings. A scenario's reader finds its line by the key. */
public final class BadSettingException extends BadInputException {
  private static final long serialVersionUID = 1;

  private final String key;
  private final String reason;

  /** {@code key} is the scenario key, such as {@code planning.horizon}. */
  public BadSettingException(String key, String reason) {
    super(key + ": " + reason);
    this.key = key;
    this.reason = reason;
  }

  public String key() {
    return key;
  }

  public String reason() {
    return reason;
  }
}
