package umwelt.formats.rules.syntax;

import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;

/** Works out a value that a scenario gives as arithmetic on its parameters. */
public final class Arithmetic {
  private Arithmetic() {}

  /** A Double, or the String that a parameter holds. */
  public static Object evaluate(String text, ParameterValues parameters) {
    Source source = new Source("", note -> {});
    if (text.chars().anyMatch(c -> "\n#\"'‘“”„".indexOf(c) >= 0) || text.isBlank()) {
      throw new BadInputException(Source.quote(text) + " is not a number");
    }
    StatementTokens sentence =
        StatementTokens.split(source, text).stream()
            .findFirst()
            .orElseThrow(() -> new BadInputException("this is not a number"));
    Term term =
        new ExpressionParser(new Declarations(source, Dialect.MODEL, parameters), sentence)
            .condition("a number");
    sentence.requireEnd("+, -, *, / or the end of the value");
    return term.text() != null ? term.text() : (Object) term.constantValue("the value");
  }
}
