package umwelt.formats.pomdp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.model.Variable;

/** The lines that open a .pomdp file: discount, values, states, actions and observations. */
final class PomdpPreamble {
  private static final int MOST_PAIRS = 1_000_000;
  private static final int MOST_AGENTS = 100;
  private static final NameIndex KEYWORDS =
      new NameIndex(
          List.of(
              "discount",
              "values",
              "states",
              "actions",
              "observations",
              "start",
              "T",
              "O",
              "R",
              "agents"));
  private static final NameIndex VALUES =
      new NameIndex(List.of("reward", "cost", "rewards", "costs"));
  private static final Set<String> BODY = Set.of("start", "T", "O", "R");

  /** A start statement: its words, and whether they list states to include or to exclude. */
  record StartStatement(boolean listed, boolean exclude, List<String> given) {
    static StartStatement read(Source source, PomdpWords words) {
      boolean exclude = words.takes("exclude");
      boolean listed = exclude || words.takes("include");
      if (!words.takes(":")) {
        throw new BadInputException("expected a colon after start");
      }
      return new StartStatement(listed, exclude, words.rest(source));
    }
  }

  /** One that stands among the preamble's lines. */
  @Nullable StartStatement earlyStart;

  final Variable states;
  final JointLabels actions;
  final JointLabels observations;

  /** Empty in a .pomdp file. */
  final List<String> agents = new ArrayList<>();

  private final boolean team;

  private final Source source;
  private final Map<String, List<Variable>> lists = new HashMap<>();
  private boolean costs;
  private double discount = 1;

  PomdpPreamble(Source source, PomdpWords words, boolean team) {
    this.team = team;
    this.source = source;
    Set<String> seen = new HashSet<>();
    while (!words.peek().isEmpty() && (!startsBody(words.peek()) || startsEarly(words))) {
      String keyword = keyword(words);
      if (keyword.equals("start")) {
        earlyStart = StartStatement.read(source, words);
        continue;
      }
      if (!seen.add(keyword)) {
        source.note(words.line(), keyword + " is given twice; this later one is used");
      }
      if (!words.takes(":")) {
        throw new BadInputException("expected a colon after " + keyword);
      }
      read(keyword, words);
    }
    states = list("states").get(0);
    actions = new JointLabels(source, list("actions"), "an action");
    observations = new JointLabels(source, list("observations"), "an observation");
    if ((long) states.size() * actions.joint.size() > MOST_PAIRS) {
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

  private boolean startsEarly(PomdpWords words) {
    return words.peek().equalsIgnoreCase("start") && lists.size() < 3;
  }

  private static boolean startsBody(String word) {
    int found = KEYWORDS.find(word);
    return found >= 0 && BODY.contains(KEYWORDS.names().get(found));
  }

  /** Reads the value after a keyword and its colon. */
  void read(String keyword, PomdpWords words) {
    switch (keyword) {
      case "discount" -> discount = words.statementEnded() ? 1 : requireShare(words.number());
      case "values" ->
          costs = VALUES.require(words.word("reward or cost"), "a kind of values") % 2 == 1;
      case "agents" -> readAgents(words);
      default ->
          lists.put(
              keyword,
              team && !keyword.equals("states")
                  ? oneForEachAgent(keyword, words)
                  : List.of(variable(keyword, words.rest(source))));
    }
  }

  private void readAgents(PomdpWords words) {
    if (!team) {
      throw new BadInputException("a file with agents is a Dec-POMDP. Name it .dpomdp");
    } else if (!lists.keySet().stream().allMatch("states"::equals)) {
      throw new BadInputException("agents must come before their actions and observations");
    }
    List<String> given = words.rest(source);
    List<String> names = variable("agents", given).values();
    if (names.size() > MOST_AGENTS) {
      throw new BadInputException("a .dpomdp file may have " + MOST_AGENTS + " agents at most");
    }
    boolean counted = given.size() == 1 && Numerals.isNumber(given.get(0));
    agents.clear();
    IntStream.range(0, names.size())
        .forEach(agent -> agents.add(counted ? "agent" + (agent + 1) : names.get(agent)));
  }

  /** Each agent's list stands on a line of its own. */
  private List<Variable> oneForEachAgent(String keyword, PomdpWords words) {
    if (agents.isEmpty()) {
      throw new BadInputException(
          "\"agents:\" is missing. It takes a count or names, and comes first");
    }
    List<Variable> variables = new ArrayList<>();
    while (!words.statementEnded()) {
      variables.add(variable(keyword, words.restOfLine(source)));
    }
    if (variables.size() != agents.size()) {
      throw new BadInputException(
          keyword
              + " has "
              + Numbers.count(variables.size(), "line")
              + ", but needs one for each of the "
              + agents.size()
              + " agents");
    }
    return variables;
  }

  /** 1 if the file gives none. */
  double discount() {
    return discount;
  }

  private static double requireShare(double discount) {
    if (discount < 0 || discount > 1) {
      throw new BadInputException("the discount lies between 0 and 1");
    }
    return discount;
  }

  private Variable variable(String keyword, List<String> names) {
    if (names.size() == 1 && Numerals.isNumber(names.get(0))) {
      long count = Numerals.parseWhole(names.get(0));
      if (count < 1) {
        throw new BadInputException(keyword + " needs a count of at least 1, or a list of names");
      }
      return source.numbered(keyword, count);
    } else if (names.contains("*")) {
      throw new BadInputException(
          keyword + " are names with spaces between them, and * is not a name");
    }
    // A name may hold commas, as s(1,2) does, so only those that plainly part names are dropped.
    boolean joined = names.size() == 1 && !names.get(0).matches(".*[(\\[{<].*");
    return source.variable(
        keyword,
        names.stream()
            .flatMap(name -> Stream.of(name.split(joined ? "," : ",$", -1)))
            .filter(name -> !name.isEmpty())
            .toList());
  }

  private List<Variable> list(String keyword) {
    List<Variable> list = lists.get(keyword);
    if (list == null) {
      throw new BadInputException(
          "\""
              + keyword
              + ":\" is missing. It takes a count or names, and comes before T, O and R");
    }
    return list;
  }
}
