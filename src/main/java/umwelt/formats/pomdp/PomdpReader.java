package umwelt.formats.pomdp;

import static umwelt.formats.pomdp.PomdpTable.ANY;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Rounding;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/** Reads Cassandra's .pomdp format. */
public final class PomdpReader {
  private final Source source;
  private final PomdpWords words;
  private final PomdpPreamble preamble;
  private final NameIndex states;
  private final NameIndex actions;
  private final NameIndex observations;
  private final PomdpTable transitions;
  private final PomdpTable sightings;
  private final PomdpRewards rewards;
  private PomdpRow start;

  private PomdpReader(Source source, PomdpWords words) {
    this.source = source;
    this.words = words;
    preamble = new PomdpPreamble(source, words);
    states = new NameIndex(preamble.states.values());
    actions = new NameIndex(preamble.actions.values());
    observations = new NameIndex(preamble.observations.values());
    transitions = new PomdpTable(source, "T", preamble.actions, preamble.states, states.size());
    sightings = new PomdpTable(source, "O", preamble.actions, preamble.states, observations.size());
    rewards = new PomdpRewards(source, actions.size(), states.size(), observations.size());
    start = evenly(List.of(), false);
    if (preamble.earlyStart != null) {
      start(preamble.earlyStart);
    }
  }

  public static Pomdp read(Source source, String text) {
    PomdpWords words = new PomdpWords(text);
    try {
      return new PomdpReader(source, words).body();
    } catch (BadInputException fault) {
      throw source.locate(words.line(), fault);
    }
  }

  private Pomdp body() {
    while (!words.peek().isEmpty()) {
      String keyword = PomdpPreamble.keyword(words);
      switch (keyword) {
        case "start" -> start(PomdpPreamble.StartStatement.read(source, words));
        case "discount" -> {
          colon(keyword);
          preamble.read(keyword, words);
        }
        case "T" -> probabilities("T", transitions, states, "a state");
        case "O" -> probabilities("O", sightings, observations, "an observation");
        case "R" -> rewards();
        default -> throw new BadInputException(keyword + " must come before T, O and R");
      }
    }
    PomdpRow[][] moves = transitions.rows((action, state) -> true, words.line());
    BitSet reached = new BitSet();
    for (int a = 0; a < moves.length; a++) {
      for (PomdpRow row : moves[a]) {
        for (int next : row.indices()) {
          reached.set(a * states.size() + next);
        }
      }
    }
    PomdpRow[][] seen =
        sightings.rows((a, next) -> reached.get(a * states.size() + next), words.line());
    return new Pomdp(
        preamble.states,
        preamble.actions,
        preamble.observations,
        start,
        moves,
        seen,
        rewards,
        preamble.discount());
  }

  private void start(PomdpPreamble.StartStatement statement) {
    boolean exclude = statement.exclude();
    boolean listed = statement.listed();
    List<String> given = statement.given();
    boolean numbers =
        given.stream().allMatch(word -> states.find(word) < 0 || Numerals.isNumber(word));
    if (!listed
        && given.size() == 1
        && given.get(0).equalsIgnoreCase("uniform")
        && !states.names().contains(given.get(0))) {
      start = evenly(List.of(), false);
    } else if (listed
        || !numbers
        || (given.size() == 1 && (states.size() > 1 || given.contains("0")))) {
      start = evenly(given, !exclude);
    } else if (given.size() != states.size()) {
      throw new BadInputException(
          "start has "
              + Numbers.count(given.size(), "number")
              + ", but needs "
              + states.size()
              + ". To list states, write \"start include:\"");
    } else {
      PomdpRow row =
          PomdpRow.of(
              given.stream().mapToDouble(word -> probability(Numerals.parse(word))).toArray());
      start = row.mended(() -> "start");
      if (Rounding.worthANote(Math.abs(row.sum() - 1))) {
        source.note(words.line(), Rounding.note("start", row.sum(), 1));
      }
    }
  }

  /** The even distribution over the named states, or over all others. */
  private PomdpRow evenly(List<String> names, boolean include) {
    source.spend(3L * states.size());
    BitSet chosen = new BitSet();
    names.forEach(name -> chosen.set(states.requireLabelOrIndex(name, "a state")));
    if (!include) {
      chosen.flip(0, states.size());
    }
    if (chosen.isEmpty()) {
      throw new BadInputException("start leaves no state to start in");
    }
    double[] shares = new double[chosen.cardinality()];
    Arrays.fill(shares, 1.0 / shares.length);
    return new PomdpRow(chosen.stream().toArray(), shares);
  }

  private void probabilities(String name, PomdpTable table, NameIndex targets, String what) {
    colon(name);
    int line = words.line();
    int action = index(actions, "an action");
    boolean oneRow = words.takes(":");
    int state = oneRow ? index(states, "a state") : ANY;
    if (oneRow && words.takes(":") && !rowFollows(targets)) {
      int target = index(targets, what);
      words.takes(":");
      double value = probability(number(name, 0, 1));
      table.set(
          action,
          state,
          line,
          target == ANY ? new PomdpTable.Fill(value) : new PomdpTable.Entry(target, value));
    } else if (words.takes("uniform")) {
      table.set(action, state, line, new PomdpTable.Fill(1.0 / table.length()));
    } else if (words.takes("identity")) {
      if (table.length() != states.size()) {
        throw new BadInputException("identity needs as many observations as states");
      }
      table.set(action, state, line, new PomdpTable.Identity());
    } else if (name.equals("T") && words.takes("reset")) {
      table.set(action, state, line, new PomdpTable.Whole(start));
    } else {
      int rows = oneRow ? 1 : states.size();
      double[] row = new double[table.length()];
      for (int r = 0; r < rows; r++) {
        for (int i = 0; i < row.length; i++) {
          row[i] = probability(number(name, (long) r * row.length + i, (long) rows * row.length));
        }
        table.set(action, oneRow ? state : r, words.line(), new PomdpTable.Whole(PomdpRow.of(row)));
      }
    }
  }

  /** An old form of the grammar has a colon before a row, where a label or an index may stand. */
  private boolean rowFollows(NameIndex targets) {
    String next = words.peek();
    return targets.find(next) < 0
        && (next.equalsIgnoreCase("uniform") || (next.contains(".") && Numerals.isNumber(next)));
  }

  private void rewards() {
    colon("R");
    int[] at = {index(actions, "an action"), ANY, ANY, ANY};
    colon("the action");
    at[1] = index(states, "a state");
    int named = 2;
    for (; named < at.length && words.takes(":"); named++) {
      at[named] = named == 2 ? index(states, "a state") : index(observations, "an observation");
    }
    words.takes(":");
    int rows = named <= 2 ? states.size() : 1;
    int length = named <= 3 ? observations.size() : 1;
    for (int r = 0; r < rows; r++) {
      for (int i = 0; i < length; i++) {
        at[2] = named <= 2 ? r : at[2];
        at[3] = named <= 3 ? i : at[3];
        rewards.set(at, preamble.sign() * number("R", (long) r * length + i, (long) rows * length));
      }
    }
  }

  private void colon(String after) {
    if (!words.takes(":")) {
      throw new BadInputException("expected a colon after " + after);
    }
  }

  private int index(NameIndex labels, String what) {
    return words.takes("*") ? ANY : labels.requireLabelOrIndex(words.word(what), what);
  }

  private double number(String statement, long read, long needed) {
    if (words.statementEnded()) {
      throw new BadInputException(
          "this "
              + statement
              + " statement has "
              + Numbers.count((double) read, "number")
              + ", but needs "
              + needed);
    }
    return words.number();
  }

  private static double probability(double value) {
    if (value < 0 || value > 1.01) {
      throw new BadInputException(
          "a probability lies between 0 and 1, not " + Numbers.brief(value));
    }
    return value;
  }
}
