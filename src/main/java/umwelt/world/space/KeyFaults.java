package umwelt.world.space;

import java.util.function.Supplier;
import umwelt.model.BadInputException;
import umwelt.world.Settings;

/** Places the faults of readers that know nothing of the scenario. */
final class KeyFaults {
  private KeyFaults() {}

  static <T> T at(Settings settings, String key, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BadInputException fault) {
      throw settings.fault(key, String.valueOf(fault.getMessage()));
    }
  }
}
