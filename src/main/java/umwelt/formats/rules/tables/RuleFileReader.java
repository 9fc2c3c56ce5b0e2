package umwelt.formats.rules.tables;

import java.util.List;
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
          "modality",
          "unobserved",
          "actions",
          "when",
          "if",
          "otherwise",
          "prefer",
          "let");

  private final ModelContext context;
  private final Declarations declarations;
  private final RulePreferences preferences;
  private final TheoryOfMind theoryOfMind;

  private RuleFileReader(Source source, ModelContext context) {
    this.context = context;
    declarations = new Declarations(source, Dialect.MODEL, context.parameters());
    preferences = new RulePreferences(source);
    theoryOfMind = new TheoryOfMind(declarations, context);
  }

  public static GenerativeModel read(Source source, String text, ModelContext context) {
    return new RuleFileReader(source, context).model(new Statements(source, text));
  }

  private GenerativeModel model(Statements statements) {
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
    GenerativeModel model =
        preferences.applyTo(new RuleTables(declarations).model(context.waits()));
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
