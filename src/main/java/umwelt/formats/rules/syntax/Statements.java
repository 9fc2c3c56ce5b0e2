package umwelt.formats.rules.syntax;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/**
 * The statements of a rule file, which are read in passes so that a name may be used above its
 * declaration.
 */
public final class Statements {
  private final Source source;
  private final List<StatementTokens> all;
  private final int[] roles;

  public Statements(Declarations declarations, String text) {
    source = declarations.source();
    all = IndexedStatements.split(declarations, text);
    roles = new int[all.size()];
    Arrays.fill(roles, Declarations.EVERY_ROLE);
  }

  /**
   * Gives the reader each statement that no earlier pass has finished, with the role that it stands
   * under.
   */
  public void pass(ObjIntConsumer<StatementTokens> reader) {
    for (int i = 0; i < all.size(); i++) {
      read(all.get(i), roles[i], reader);
    }
  }

  /**
   * Reads the rules, those between episodes after {@code beforeLast}, since they can read the
   * measures.
   */
  public void readRules(ObjIntConsumer<StatementTokens> reader, Runnable beforeLast) {
    pass(
        (sentence, role) -> {
          if (!RuleParser.seesBetweenEpisodes(sentence)) {
            reader.accept(sentence, role);
          }
        });
    beforeLast.run();
    pass(reader);
  }

  /** Whether any statement that is still unread passes a test. */
  public boolean any(Predicate<StatementTokens> test) {
    return all.stream().anyMatch(sentence -> !sentence.ended() && test.test(sentence));
  }

  /** Takes the headings "role NAME" and "every role". */
  public void readRoles(NameIndex names) {
    int[] current = {Declarations.EVERY_ROLE};
    for (int i = 0; i < all.size(); i++) {
      read(
          all.get(i),
          current[0],
          (sentence, before) -> current[0] = heading(sentence, before, names));
      roles[i] = current[0];
    }
  }

  /**
   * The passes that every kind of file begins with. {@code openers} are the words that may start a
   * line.
   */
  public void declare(Declarations declarations, List<String> openers) {
    pass((sentence, role) -> new DeclarationParser(declarations, sentence, role).readLet());
    pass(
        (sentence, role) ->
            new DeclarationParser(declarations, sentence, role).readVariable(openers));
  }

  private static int heading(StatementTokens sentence, int before, NameIndex names) {
    boolean every = sentence.sees(0, "every") && sentence.sees(1, "role");
    if (!every && (!sentence.sees(0, "role") || sentence.seesVerb(1))) {
      return before;
    }
    sentence.word("role");
    String name = sentence.word("the role's name");
    sentence.takes(":");
    sentence.requireEnd("the end of the line. What belongs to a role goes on the lines below it");
    if (!every && names.find(name) < 0) {
      if (names.size() == Source.MOST_VARIABLES) {
        throw new BadInputException(
            "this role is past the limit of " + Numbers.count(names.size()));
      }
      names.add(name);
    }
    return every ? Declarations.EVERY_ROLE : names.find(name);
  }

  private void read(StatementTokens sentence, int role, ObjIntConsumer<StatementTokens> reader) {
    try {
      if (!sentence.ended()) {
        reader.accept(sentence, role);
      }
    } catch (BadInputException fault) {
      throw source.locate(sentence.line(), fault);
    }
  }
}
