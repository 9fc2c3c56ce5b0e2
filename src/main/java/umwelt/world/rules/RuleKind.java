package umwelt.world.rules;

import umwelt.formats.rules.WorldFileReader;
import umwelt.formats.rules.WorldRules;
import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;
import umwelt.world.network.Network;

/** {@code world.type = rules}. */
public final class RuleKind implements WorldKind {
  @Override
  public String type() {
    return "rules";
  }

  @Override
  public World configure(Settings settings) {
    WorldRules rules =
        settings.parse(
            "file", (source, text) -> WorldFileReader.read(source, text, settings.parameters()));
    Turns.Rotation rotation = settings.keyword("turns", Turns.Rotation.class);
    if (rotation == Turns.Rotation.BY_ROLE && rules.roles().size() < 2) {
      throw settings.fault(
          "turns",
          "by-role needs two roles or more. Begin each in the world's rules with \"role NAME\"");
    }
    return new RuleWorld(
        rules,
        settings.has("network") ? Network.read(settings, "network") : Network.ABSENT,
        rotation,
        settings.keyword("partners", Partners.Pairing.class));
  }
}
