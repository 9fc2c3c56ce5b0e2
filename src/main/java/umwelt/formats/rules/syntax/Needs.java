package umwelt.formats.rules.syntax;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Use;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/**
 * What evaluating an expression takes.
 *
 * @param own the parts that are read at the asking seat, through "my"
 * @param size about how many operations
 * @param nesting how many groups it goes over, one inside the other
 */
public record Needs(Set<Use> uses, List<Expression> own, Set<Trait> traits, int size, int nesting) {
  public static final Needs NOTHING = new Needs(Set.of(), List.of(), Set.of(), 1, 0);
  private static final int MOST_OPERATIONS = 10_000;

  /** What an expression depends on, besides its variables. */
  public enum Trait {
    STATE,
    SEAT,
    CHANCE,
    PARAMETER,
    LINKS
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
    return new Needs(Set.of(), List.of(), Set.of(traits), 1, 0);
  }

  public static Needs of(Declared variable) {
    boolean shared = variable.is(Declared.Modifier.SHARED);
    return new Needs(
        Set.of(Use.now(variable)),
        List.of(),
        shared ? Set.of(Trait.STATE) : Set.of(Trait.STATE, Trait.SEAT),
        1,
        0);
  }

  public Needs and(Needs other) {
    return new Needs(
        union(uses, other.uses),
        Stream.concat(own.stream(), other.own.stream()).toList(),
        union(traits, other.traits),
        size + other.size,
        Math.max(nesting, other.nesting));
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

  /** The same for an expression that is read at some seat that it picks itself. */
  Needs atOtherSeats(int deeper) {
    Set<Trait> rest = new HashSet<>(traits);
    rest.remove(Trait.SEAT);
    return new Needs(uses, own, rest, size, nesting + deeper);
  }

  private static <T> Set<T> union(Set<T> one, Set<T> other) {
    if (one.containsAll(other)) {
      return one;
    }
    Set<T> both = new LinkedHashSet<>(one);
    both.addAll(other);
    return both;
  }
}
