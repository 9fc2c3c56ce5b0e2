package umwelt.world.rules;

import java.util.List;
import umwelt.formats.rules.WorldFileReader;
import umwelt.formats.rules.WorldRules;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.model.Names;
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
    Partners.Pairing pairing = settings.keyword("partners", Partners.Pairing.class);
    RuleWorld world =
        new RuleWorld(
            rules,
            settings.has("network") ? Network.read(settings, "network") : Network.ABSENT,
            rotation,
            pairing);
    if (pairing == Partners.Pairing.EACH_ROUND && world.usesPartners && world.leaves != null) {
      settings.warn(
          "partners",
          "pairs are drawn among all seats, so an agent's partner may be one that has left");
    }
    List<String> lasting =
        rules.lasting().stream()
            .filter(variable -> !variable.isShared())
            .map(Declared::name)
            .toList();
    if (!lasting.isEmpty() && settings.flag("redeal")) {
      settings.warn(
          "redeal",
          "what is lasting ("
              + Names.list(lasting)
              + ") stays with the seat, and does not follow an agent that is dealt again");
    }
    return world;
  }
}
