package umwelt.world.tmaze;

import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;

/** {@code world.type = t-maze}. */
public final class TMazeKind implements WorldKind {
  private enum Arms {
    ABSORBING,
    OPEN
  }

  @Override
  public String type() {
    return "t-maze";
  }

  @Override
  public World configure(Settings settings) {
    int unlimited = Integer.MAX_VALUE;
    return new TMaze(
        new TMaze.Rules(
            settings.keyword("arms", Arms.class) == Arms.ABSORBING,
            settings.probability("reward-probability"),
            settings.probability("cue-validity"),
            settings.probability("right-probability"),
            settings.flag("others"),
            settings.has("portions") ? settings.integer("portions", 0, unlimited) : unlimited));
  }
}
