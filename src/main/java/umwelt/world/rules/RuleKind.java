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
import umwelt.world.space.SpaceKeys;

/** {@code world.type = rules}. */
public final class RuleKind implements WorldKind {
  private static final int MOST_AGENTS = 100_000_000;

  @Override
  public String type() {
    return "rules";
  }

  @Override
  public World configure(Settings settings) {
    SpaceKeys space = settings.has("space") ? SpaceKeys.read(settings, "space") : null;
    WorldRules rules =
        settings.parse(
            "file",
            (source, text) ->
                space == null
                    ? WorldFileReader.read(source, text, settings.parameters())
                    : WorldFileReader.read(
                        source, text, settings.parameters(), space.space(), space::cellStarts));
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
            pairing,
            settings.has("most-agents") ? settings.integer("most-agents", 1, MOST_AGENTS) : 0,
            space == null ? List.of() : space.readings());
    if (world.editsLinks && !world.hasNetwork()) {
      throw settings.fault(
          "network",
          "is missing, and the rules change links. Say which there are at first: network = none, complete, or any other");
    } else if (settings.flag("redeal")
        && (world.hasLives()
            || (world.kept.stream().anyMatch(Declared::isPosition)
                && world.capacity() < Integer.MAX_VALUE))) {
      throw settings.fault(
          "redeal",
          (world.hasLives()
                  ? "births, deaths and new roles happen within one world"
                  : "an agent keeps its cell, which may be full in another world")
              + ", so agents cannot be dealt again. Leave this out");
    } else if (pairing == Partners.Pairing.NEIGHBOURS && !world.hasNetwork()) {
      throw settings.fault(
          "partners",
          "partners among neighbours need a world.network. To draw them among all, write"
              + " each-round");
    } else if (pairing == Partners.Pairing.EACH_ROUND
        && world.usesPartners
        && world.leaves != null) {
      settings.warn(
          "partners",
          "pairs are drawn among all seats, so an agent's partner may be one that has left");
    }
    List<String> lasting =
        rules.lasting().stream().filter(Declared::isOfSeats).map(Declared::name).toList();
    if (!lasting.isEmpty() && settings.flag("redeal")) {
      settings.warn(
          "redeal",
          "what is lasting ("
              + Names.list(lasting)
              + ") stays with the seat, and does not follow an agent that is dealt again. What is"
              + " kept does");
    }
    return world;
  }
}
