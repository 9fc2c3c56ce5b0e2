package umwelt.world.rules;

import java.util.random.RandomGenerator;
import umwelt.model.Links;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.WorldTables;

/**
 * One rule world of a replicate.
 *
 * @param lastingKey what the starts of lasting variables are drawn from
 */
record RuleInstance(
    RuleWorld world, Seating seating, int[] roles, int steps, long lastingKey, Links links)
    implements SharedWorld.Instance {
  @Override
  public Episode begin(RandomGenerator random, int episode, WorldTables tables) {
    return new RuleEpisode(this, random, episode, tables);
  }
}
