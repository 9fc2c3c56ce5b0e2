package umwelt.formats.rules.evaluation;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/**
 * What evaluating an expression takes.
 *
 * @param own the parts that are read at the asking seat, through "my"
 * @param size about how many operations
 * @param nesting how many groups it goes over, one inside the other
 */
public record Needs(Set<Use> uses, Set<Expression> own, Set<Trait> traits, int size, int nesting) {
  public static final Needs NOTHING = new Needs(Set.of(), Set.of(), Set.of(), 1, 0);
  private static final int MOST_OPERATIONS = 10_000;

  /** What an expression depends on, besides its variables. */
  public enum Trait {
    STATE,
    SEAT,
    CHANCE,
    /** A tie that is broken once for all who ask. */
    TIE,
    PARAMETER,
    LINKS,
    /** The weight of a link that no group of its own follows. */
    WEIGHT,
    /** The previous or the new state. */
    OTHER_TIME
  }

  public Needs {
    if (size > MOST_OPERATIONS) {
      throw new BadInputException(
          "this has more than "
              + Numbers.count(MOST_OPERATIONS, "operation")
              + ", with every let written out. Keep a part of it in a number");
    }
  }

  public static Needs of(Trait... traits) {
    return new Needs(Set.of(), Set.of(), Set.of(traits), 1, 0);
  }

  public static Needs of(Declared variable) {
    return new Needs(
        Set.of(Use.now(variable)),
        Set.of(),
        variable.isShared() ? Set.of(Trait.STATE) : Set.of(Trait.STATE, Trait.SEAT),
        1,
        0);
  }

  public static Needs ofAll(List<Expression> expressions) {
    List<Needs> parts = new ArrayList<>();
    expressions.forEach(expression -> parts.add(expression.needs()));
    return parts.isEmpty() ? NOTHING : union(parts);
  }

  public Needs and(Needs other) {
    return union(List.of(this, other));
  }

  public Needs with(Trait... more) {
    Set<Trait> all = copyOfTraits();
    all.addAll(List.of(more));
    return new Needs(uses, own, all, size, nesting);
  }

  public Needs without(Trait trait) {
    Set<Trait> rest = copyOfTraits();
    rest.remove(trait);
    return new Needs(uses, own, rest, size, nesting);
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  public boolean isConstant() {
    return !has(Trait.STATE) && !has(Trait.CHANCE);
  }

  /** Whether it can differ from one seat to another, apart from chance. */
  public boolean isPerSeat() {
    return has(Trait.SEAT) || !own.isEmpty();
  }

  private Set<Trait> copyOfTraits() {
    return traits.isEmpty() ? EnumSet.noneOf(Trait.class) : EnumSet.copyOf(traits);
  }

  private static Needs union(List<Needs> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    Set<Use> uses = new LinkedHashSet<>();
    Set<Expression> own = new LinkedHashSet<>();
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    long size = 0;
    int nesting = 0;
    for (Needs part : parts) {
      uses.addAll(part.uses);
      own.addAll(part.own);
      traits.addAll(part.traits);
      size += part.size;
      nesting = Math.max(nesting, part.nesting);
      if (size > MOST_OPERATIONS) {
        break;
      }
    }
    return new Needs(
        uses.isEmpty() ? Set.of() : uses,
        own.isEmpty() ? Set.of() : own,
        traits,
        (int) size,
        nesting);
  }
}
