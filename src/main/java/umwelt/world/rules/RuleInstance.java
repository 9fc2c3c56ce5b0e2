package umwelt.world.rules;

import java.util.random.RandomGenerator;
import umwelt.model.Links;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.shared.SharedWorld;

/**
 * One rule world of a replicate.
 *
 * @param lastingKey what the starts of lasting variables are drawn from
 */
record RuleInstance(
    RuleWorld world, Seating seating, int[] roles, int steps, long lastingKey, Links links)
    implements SharedWorld.Instance {
  @Override
  public Episode begin(RandomGenerator random) {
    return new RuleEpisode(this, random);
  }
}
