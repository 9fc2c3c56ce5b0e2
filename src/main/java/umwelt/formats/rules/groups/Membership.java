package umwelt.formats.rules.groups;

import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Positions;

/**
 * Who can be in a group, before its role and its condition are asked.
 *
 * @param positions null in a world without a space
 */
public record Membership(Span span, Reach reach, @Nullable Positions positions) {
  public static final Membership EVERYONE = new Membership(Span.EVERYONE, Reach.ANYWHERE, null);

  /** What the members are taken from. */
  public enum Span {
    EVERYONE,
    OTHERS,
    NEIGHBOURS,
    FOLLOWERS,
    STRANGERS,
    CELLS,
    OTHER_CELLS
  }

  /** How far they may be from the row that asks. */
  public enum Reach {
    ANYWHERE,
    HERE,
    BESIDE,
    WITHIN
  }

  public boolean holdsCells() {
    return span == Span.CELLS || span == Span.OTHER_CELLS;
  }

  public boolean followsLinks() {
    return span == Span.NEIGHBOURS || span == Span.FOLLOWERS;
  }

  public boolean isLocal() {
    return reach != Reach.ANYWHERE;
  }

  /** Whether it is the same for all who ask. */
  boolean isWhole() {
    return !isLocal() && (span == Span.EVERYONE || span == Span.CELLS);
  }

  /** Whether its members must be listed for each row, and are not all seats or all cells. */
  boolean isListed(Frame frame) {
    return isLocal() || span == Span.STRANGERS || (followsLinks() && !frame.links().isComplete());
  }

  /** What it takes to find the members, and to evaluate something at each. */
  public Needs needs(Needs atMembers) {
    Needs needs =
        (holdsCells() ? atMembers.atCells() : atMembers.atSeats())
            .with(Trait.STATE, Trait.OTHER_SEAT);
    if (positions != null && isLocal()) {
      needs =
          needs.and(
              holdsCells() ? positions.ofRow() : positions.ofRow().and(positions.ofEveryone()));
    }
    needs = span == Span.EVERYONE || holdsCells() ? needs : needs.with(Trait.SEAT);
    needs = followsLinks() || span == Span.STRANGERS ? needs.with(Trait.LINKS) : needs;
    return followsLinks() ? needs.without(Trait.WEIGHT) : needs;
  }
}
