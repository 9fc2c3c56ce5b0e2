package umwelt.world.rules.plain;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** A variable of a living world, with its rules. */
final class LivingVariable {
  /** Who has a variable, or applies a rule. */
  enum Owner {
    AGENT,
    CELL,
    WORLD;

    static Owner of(int id) {
      return id >= 0 ? AGENT : id == PlainState.WORLD ? WORLD : CELL;
    }
  }

  /** When a rule is applied. The order is part of the key of a draw. */
  enum Kind {
    STARTS,
    BECOMES,
    IS,
    BETWEEN
  }

  /** {@code target} gives a seat's or a cell's number. It is null for a shared variable. */
  record Change(Kind kind, Owner giver, PlainRule amount, Phrase target) {}

  final String name;
  final Owner owner;

  /** Nothing, "kept", "trait" or "lasting". */
  final String modifier;

  /** How many labels it has; 0 for a number. */
  final int labels;

  /** The only one that has it, or −1. */
  final int role;

  final List<Change> changes = new ArrayList<>();
  private final Map<Kind, List<PlainRule>> rules = new EnumMap<>(Kind.class);

  LivingVariable(String name, Owner owner, String modifier, int labels, int role) {
    this.name = name;
    this.owner = owner;
    this.modifier = modifier;
    this.labels = labels;
    this.role = role;
  }

  List<PlainRule> rules(Kind kind) {
    return rules.computeIfAbsent(kind, first -> new ArrayList<>());
  }

  boolean isKept() {
    return modifier.equals("kept") || modifier.equals("trait");
  }

  boolean isOf(int id, int ownRole) {
    return owner == Owner.of(id) && (role < 0 || role == ownRole);
  }
}
