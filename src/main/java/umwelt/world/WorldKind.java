package umwelt.world;

/**
 * A value of {@code world.type}. To add one, implement this and name the class in {@code
 * META-INF/services/umwelt.world.WorldKind}.
 */
public interface WorldKind {
  String type();

  /**
   * Its keys with their defaults, in HOCON; {@code null} where there is none. Others are refused.
   */
  default String defaults() {
    return "";
  }

  /**
   * Reads the keys. It is called again, with the new values, for each of the scenario's changes.
   */
  World configure(Settings settings);
}
