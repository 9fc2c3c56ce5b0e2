package umwelt.formats.rules.syntax;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.operations.Chain;
import umwelt.formats.rules.operations.Conversion;
import umwelt.formats.rules.operations.Literal;
import umwelt.formats.rules.operations.Logic;
import umwelt.formats.rules.operations.OneOf;
import umwelt.formats.rules.operations.Operator;
import umwelt.formats.rules.operations.Unary;
import umwelt.formats.source.Source;

/** Combines terms into expressions, and converts each to the kind of value that is needed. */
final class Operators {
  private Operators() {}

  static Term apply(Unary function, Term term) {
    return Term.number(Expression.of(function, term.asNumber().code()));
  }

  static Term apply(Term left, Operator operator, Term right) {
    return chain(List.of(left, right), List.of(operator));
  }

  /** The terms with the operators between them. A single term stays as it is. */
  static Term chain(List<Term> terms, List<Operator> operators) {
    return operators.isEmpty()
        ? terms.get(0)
        : Term.number(Expression.of(new Chain(List.copyOf(operators)), numbers(terms)));
  }

  static Term not(Term term) {
    return Term.truth(apply(Unary.NOT, term).code());
  }

  /** A single term stays as it is. */
  static Term join(Logic logic, List<Term> terms) {
    return terms.size() == 1 ? terms.get(0) : Term.truth(Expression.of(logic, numbers(terms)));
  }

  /** Whether a term has one of these labels. */
  static Term isAmong(Term term, BitSet labels) {
    return Term.truth(Expression.of(new OneOf(labels, List.of()), term.code()));
  }

  /**
   * Whether a term has one of the labels or equals one of the others. Labels are compared by name,
   * and numbers by value.
   */
  static Term isOneOf(Term term, BitSet labels, List<Term> others, Source source) {
    if (term.text() != null && others.stream().allMatch(other -> other.text() != null)) {
      String own = keyword(term);
      boolean same = others.stream().anyMatch(other -> keyword(other).equals(own));
      return Term.truth(Expression.of(new Literal(same ? 1 : 0, true)));
    }
    Declared own = term.labels();
    List<Expression> operands =
        new ArrayList<>(List.of((own == null ? term.asNumber() : term).code()));
    List<Conversion> conversions = new ArrayList<>();
    for (Term other : others) {
      Declared theirs = other.labels();
      if (own != null && other.text() != null) {
        conversions.add(new Conversion.Unchanged());
        operands.add(into(own, other, source));
      } else if (own != null && theirs != null) {
        conversions.add(
            new Conversion.ToNamesake(own, theirs, own.namesakesIn(theirs, source), false));
        operands.add(other.code());
      } else {
        conversions.add(
            own == null
                ? new Conversion.Unchanged()
                : (Conversion) term.asNumber().code().operation());
        operands.add(other.asNumber().code());
      }
    }
    return Term.truth(Expression.of(new OneOf(labels, List.copyOf(conversions)), operands));
  }

  /** A term's value as one of a variable's own. */
  static Expression into(Declared subject, Term term, Source source) {
    Declared from = term.labels();
    if (subject.size() == 0) {
      return term.asNumber().code();
    } else if (term.text() != null) {
      return Expression.of(
          new Literal(subject.labels().require(term.text(), "a value of " + subject.name()), true));
    } else if (from == null) {
      source.spend(20L * subject.size());
      return Expression.of(new Conversion.ToLabel(subject), term.code());
    }
    return from.equals(subject)
        ? term.code()
        : Expression.of(
            new Conversion.ToNamesake(from, subject, from.namesakesIn(subject, source), true),
            term.code());
  }

  private static List<Expression> numbers(List<Term> terms) {
    return terms.stream().map(term -> term.asNumber().code()).toList();
  }

  private static String keyword(Term term) {
    return Objects.requireNonNull(term.text()).toLowerCase(Locale.ROOT).replaceAll("[_ ]", "-");
  }
}
