package umwelt.world.external;

import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;

/** {@code world.type = external} without a command. A scenario must never start a program. */
public final class UnservedKind implements WorldKind {
  @Override
  public String type() {
    return ExternalKind.TYPE;
  }

  @Override
  public World configure(Settings settings) {
    throw settings.fault(
        "type",
        "an external world needs the command that serves it, which a scenario cannot name. Add"
            + " --world-command \"python -m umwelt MODULE:NAME\", or pass env= in Python."
            + " A run in such a world cannot be resumed");
  }
}
