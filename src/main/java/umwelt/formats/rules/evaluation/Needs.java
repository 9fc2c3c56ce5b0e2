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
    /** The row's own cell: that of a seat's agent, or the cell itself. */
    CELL,
    CHANCE,
    /** A tie that is broken once for all who ask. */
    TIE,
    PARAMETER,
    /** A parameter that differs between agents. */
    DRAWN_PARAMETER,
    LINKS,
    /** The values of a seat other than the one that names refer to. */
    OTHER_SEAT,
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
    Declared cell = variable.locatedBy();
    if (cell != null) {
      return new Needs(
          new LinkedHashSet<>(List.of(Use.now(variable), new Use(cell, Use.Time.NOW, true))),
          Set.of(),
          Set.of(Trait.STATE, Trait.CELL),
          1,
          0);
    }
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

  /** What it takes to evaluate the same at other seats, which the row does not decide. */
  public Needs atSeats() {
    Set<Use> plain = new LinkedHashSet<>();
    uses.forEach(use -> plain.add(new Use(use.variable(), use.time())));
    return new Needs(plain, own, traits, size, nesting).without(Trait.SEAT).without(Trait.CELL);
  }

  /** The same at cells. */
  public Needs atCells() {
    Set<Use> rest = new LinkedHashSet<>(uses);
    rest.removeIf(Use::locates);
    own.forEach(part -> rest.addAll(part.needs().uses));
    return new Needs(rest, own, traits, size, nesting).without(Trait.CELL);
  }

  /** Of a whole rule for cells, where even "my" means a cell. */
  public Needs inRuleOfCells() {
    return new Needs(uses, Set.of(), traits, size, nesting).atCells();
  }

  /** Whether it reads something that only a seat has, there or through "my". */
  public boolean needsASeat() {
    return has(Trait.SEAT) || own.stream().anyMatch(part -> part.needs().needsASeat());
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** At any time. */
  public boolean reads(Declared variable) {
    for (Use use : uses) {
      if (use.variable().equals(variable)) {
        return true;
      }
    }
    return false;
  }

  public boolean isConstant() {
    return !has(Trait.STATE) && !has(Trait.CHANCE);
  }

  /** Whether it can differ from one seat to another, apart from chance. */
  public boolean isPerSeat() {
    return has(Trait.SEAT) || has(Trait.CELL) || !own.isEmpty();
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
