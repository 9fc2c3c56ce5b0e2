package umwelt.formats.rules.tables;

import java.util.List;
import java.util.Map;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.syntax.DeclarationParser;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.rules.syntax.RuleParser;
import umwelt.formats.rules.syntax.StatementTokens;
import umwelt.formats.rules.syntax.Statements;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;

/** Reads a .model file: declarations and rules, with names in place of arrays. */
public final class RuleFileReader {
  private static final List<String> OPENERS =
      List.of(
          "factor",
          "kept",
          "fresh",
          "trait",
          "phases",
          "between",
          "for",
          "modality",
          "unobserved",
          "actions",
          "when",
          "if",
          "otherwise",
          "prefer",
          "let");

  private final Declarations declarations;
  private final RulePreferences preferences;
  private final TheoryOfMind theoryOfMind;
  private final RuleTables tables;

  private RuleFileReader(Source source, String text, ModelContext context) {
    declarations = new Declarations(source, Dialect.MODEL, context.parameters());
    preferences = new RulePreferences();
    theoryOfMind = new TheoryOfMind(declarations, context);
    parse(new Statements(declarations, text));
    tables = new RuleTables(declarations);
  }

  /**
   * Agents that differ only in drawn parameters share one parse, unless their model imagines
   * another agent.
   */
  public static GenerativeModel read(Source source, String text, ModelContext context) {
    Map<Object, Object> parsedFiles = context.parameters().parsedFiles();
    if (parsedFiles.get(text) instanceof RuleFileReader known) {
      return known.model(source, context);
    }
    RuleFileReader parsed = new RuleFileReader(source, text, context);
    GenerativeModel model = parsed.model(source, context);
    if (parsed.declarations.drawn().allowBinding() && !parsed.theoryOfMind.isUsed()) {
      parsedFiles.put(text, parsed);
    }
    return model;
  }

  private void parse(Statements statements) {
    statements.declare(declarations, OPENERS);
    if (declarations.state().isEmpty() || declarations.modalities().isEmpty()) {
      String kind = declarations.state().isEmpty() ? "factor" : "modality";
      throw new BadInputException(
          "a model needs at least one "
              + kind
              + ", declared as in \""
              + kind
              + " light: off, on\"");
    }
    statements.pass(
        (sentence, role) -> new DeclarationParser(declarations, sentence, role).readActions());
    statements.pass((sentence, role) -> theoryOfMind.read(sentence));
    statements.pass(this::readRule);
    declarations.requireSoundLets();
    theoryOfMind.noteIfIdle();
  }

  private GenerativeModel model(Source source, ModelContext context) {
    double[] parameters = declarations.bind(context.parameters(), source);
    Map<Declared, List<double[]>> preferred = preferences.byStep(source, parameters);
    GenerativeModel model =
        RulePreferences.applyTo(
            tables.model(source, parameters, context.waits()), preferred, source);
    for (Declared modality : declarations.modalities()) {
      model = modality.is(Modifier.UNOBSERVED) ? model.withUnobserved(modality.name()) : model;
    }
    return model;
  }

  private void readRule(StatementTokens sentence, int role) {
    if (!sentence.seesVerb(1) && sentence.takes("prefer")) {
      preferences.read(sentence, declarations);
    } else {
      new RuleParser(declarations, sentence, role).readRule(theoryOfMind);
    }
  }
}
