package umwelt.scenario.models;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.model.Variable;
import umwelt.scenario.text.Numerals;

/** The lines that open a .pomdp file: discount, values, states, actions and observations. */
final class PomdpPreamble {
  private static final int MOST_PAIRS = 1_000_000;
  private static final Lookup KEYWORDS =
      new Lookup(
          List.of(
              "discount", "values", "states", "actions", "observations", "start", "T", "O", "R"));
  private static final Lookup VALUES = new Lookup(List.of("reward", "cost"));
  private static final Set<String> BODY = Set.of("start", "T", "O", "R");

  final Variable states;
  final Variable actions;
  final Variable observations;

  private final Source source;
  private final Map<String, Variable> lists = new HashMap<>();
  private boolean costs;

  PomdpPreamble(Source source, PomdpWords words) {
    this.source = source;
    Set<String> seen = new HashSet<>();
    while (!words.peek().isEmpty() && !startsBody(words.peek())) {
      String keyword = keyword(words);
      if (!seen.add(keyword)) {
        source.note(words.line(), keyword + " is given twice; this later one is used");
      }
      if (!words.takes(":")) {
        throw new BadInputException("expected a colon after " + keyword);
      }
      read(keyword, words);
    }
    states = list("states");
    actions = list("actions");
    observations = list("observations");
    if ((long) states.size() * actions.size() > MOST_PAIRS) {
      throw new BadInputException(
          "states × actions is past the limit of " + Numbers.count(MOST_PAIRS));
    }
  }

  /** Takes the word that starts a statement, and gives its usual spelling. */
  static String keyword(PomdpWords words) {
    String word = words.word("a statement such as \"T:\"");
    if (Numerals.isNumber(word)) {
      throw new BadInputException(
          "the number "
              + word
              + " is one too many for the statement before it. Check the lengths of its rows");
    }
    return KEYWORDS.names().get(KEYWORDS.require(word, "a statement of a .pomdp file"));
  }

  /** −1 if the file's values are costs, and otherwise 1. */
  int sign() {
    return costs ? -1 : 1;
  }

  private static boolean startsBody(String word) {
    int found = KEYWORDS.find(word);
    return found >= 0 && BODY.contains(KEYWORDS.names().get(found));
  }

  private void read(String keyword, PomdpWords words) {
    switch (keyword) {
      case "discount" -> discount(words.number(), words.line());
      case "values" ->
          costs = VALUES.require(words.word("reward or cost"), "a kind of values") == 1;
      default -> lists.put(keyword, variable(keyword, words.rest(source)));
    }
  }

  private void discount(double discount, int line) {
    if (discount < 0 || discount > 1) {
      throw new BadInputException("the discount lies between 0 and 1");
    } else if (discount < 1) {
      source.note(
          line, "the discount is not used: agents weigh all steps up to their horizon alike");
    }
  }

  private Variable variable(String keyword, List<String> names) {
    if (names.size() == 1 && Numerals.isNumber(names.get(0))) {
      long count = Numerals.parseWhole(names.get(0));
      if (count < 1) {
        throw new BadInputException(keyword + " needs a count of at least 1, or a list of names");
      }
      return source.numbered(keyword, count);
    } else if (names.stream().anyMatch(name -> name.endsWith(",") || name.equals("*"))) {
      throw new BadInputException(
          keyword + " are names with spaces between them, without commas or *");
    }
    return source.variable(keyword, names);
  }

  private Variable list(String keyword) {
    Variable list = lists.get(keyword);
    if (list == null) {
      throw new BadInputException(
          "\""
              + keyword
              + ":\" is missing. It takes a count or names, and comes before start, T, O and R");
    }
    return list;
  }
}
