package umwelt.scenario.condition;

import org.jspecify.annotations.Nullable;
import umwelt.model.GenerativeModel;
import umwelt.scenario.files.Section;
import umwelt.world.World;
import umwelt.world.shared.Role;

/**
 * What a population's agents meet, in one kind of seat.
 *
 * @param model in a world without roles, the default model; otherwise one that names the role's
 *     modalities and actions
 * @param role null in a world without roles
 * @param waits whether they may ever have to wait
 * @param hears whether any population sends messages
 */
record Surroundings(
    Section worldKeys,
    World world,
    GenerativeModel model,
    @Nullable Role role,
    int steps,
    boolean waits,
    boolean hears) {

  /** For an agent that has just the modalities and actions of its seat. */
  NameMapping plainMapping() {
    return role == null ? NameMapping.SAME : NameMapping.of(model, role, world.model());
  }
}
