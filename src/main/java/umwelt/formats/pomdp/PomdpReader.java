package umwelt.formats.pomdp;

import static umwelt.formats.pomdp.PomdpTable.ANY;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Rounding;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Reads Cassandra's .pomdp format, and the .dpomdp format that adds agents to it. */
public final class PomdpReader {
  private final Source source;
  private final PomdpWords words;
  private final PomdpPreamble preamble;
  private final NameIndex states;
  private final JointLabels actions;
  private final JointLabels observations;
  private final PomdpTable transitions;
  private final PomdpTable sightings;
  private final PomdpRewards rewards;
  private PomdpRow start;

  private PomdpReader(Source source, PomdpWords words, boolean team) {
    this.source = source;
    this.words = words;
    preamble = new PomdpPreamble(source, words, team);
    states = new NameIndex(preamble.states.values());
    actions = preamble.actions;
    observations = preamble.observations;
    transitions = new PomdpTable(source, "T", actions.joint, preamble.states, states.size());
    sightings =
        new PomdpTable(source, "O", actions.joint, preamble.states, observations.joint.size());
    rewards =
        new PomdpRewards(source, actions.joint.size(), states.size(), observations.joint.size());
    start = evenly(List.of(), false);
    if (preamble.earlyStart != null) {
      start(preamble.earlyStart);
    }
  }

  public static Pomdp read(Source source, String text) {
    return read(source, text, false, PomdpReader::body);
  }

  public static DecPomdp readTeam(Source source, String text) {
    return source.read(
        text,
        () ->
            read(
                source,
                text,
                true,
                reader ->
                    new DecPomdp(
                        reader.preamble.agents,
                        reader.actions.parts,
                        reader.observations.parts,
                        PomdpMapping.model(source, reader.body()))));
  }

  private static <T> T read(
      Source source, String text, boolean team, Function<PomdpReader, T> rest) {
    PomdpWords words = new PomdpWords(text);
    try {
      return rest.apply(new PomdpReader(source, words, team));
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
        case "T" -> probabilities("T", transitions, () -> new int[] {state()});
        case "O" -> probabilities("O", sightings, () -> observations.read(source, words));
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
        actions.joint,
        observations.joint,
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

  private void probabilities(String name, PomdpTable table, Supplier<int[]> targets) {
    colon(name);
    int line = words.line();
    int[] chosen = actions.read(source, words);
    boolean oneRow = goesOn();
    int state = oneRow ? state() : ANY;
    Consumer<PomdpTable.RowChange> set =
        change -> Arrays.stream(chosen).forEach(action -> table.set(action, state, line, change));
    if (oneRow && goesOn() && !rowFollows(name)) {
      int[] entries = targets.get();
      words.takes(":");
      double value = probability(number(name, 0, 1));
      Arrays.stream(entries)
          .forEach(
              target ->
                  set.accept(
                      target == ANY
                          ? new PomdpTable.Fill(value)
                          : new PomdpTable.Entry(target, value)));
    } else if (words.takes("uniform")) {
      set.accept(new PomdpTable.Fill(1.0 / table.length()));
    } else if (words.takes("identity")) {
      if (table.length() != states.size()) {
        throw new BadInputException("identity needs as many observations as states");
      }
      set.accept(new PomdpTable.Identity());
    } else if (name.equals("T") && words.takes("reset")) {
      set.accept(new PomdpTable.Whole(start));
    } else {
      int rows = oneRow ? 1 : states.size();
      double[] row = new double[table.length()];
      for (int r = 0; r < rows; r++) {
        for (int i = 0; i < row.length; i++) {
          row[i] = probability(number(name, (long) r * row.length + i, (long) rows * row.length));
        }
        PomdpTable.Whole whole = new PomdpTable.Whole(PomdpRow.of(row));
        for (int action : chosen) {
          table.set(action, oneRow ? state : r, words.line(), whole);
        }
      }
    }
  }

  /**
   * Takes a colon, and tells whether a name follows. In a .dpomdp file, a colon that ends its line
   * comes before values.
   */
  private boolean goesOn() {
    boolean team = !preamble.agents.isEmpty();
    return words.takes(":")
        && (!team
            || (words.lineGoesOn()
                && !(words.peek().matches("uniform|identity|[0-9]*\\.[0-9]+")
                    && states.find(words.peek()) < 0)));
  }

  /** An old form of the grammar has a colon before a row, where a label or an index may stand. */
  private boolean rowFollows(String table) {
    String next = words.peek();
    return (next.equalsIgnoreCase("uniform") || (next.contains(".") && Numerals.isNumber(next)))
        && Names.find(next, table.equals("T") ? states.names() : observations.joint.values()) < 0;
  }

  private void rewards() {
    colon("R");
    int[] chosen = actions.read(source, words);
    colon("the action");
    int from = state();
    boolean team = !preamble.agents.isEmpty();
    // Several public .dpomdp files give a single reward after the first state.
    if (team && words.seesLastValue()) {
      words.takes(":");
      setRewards(chosen, from, ANY, new int[] {ANY}, number("R", 0, 1));
      return;
    }
    boolean toNamed = goesOn();
    int to = toNamed ? state() : ANY;
    boolean seenNamed = toNamed && goesOn();
    int[] seen = seenNamed ? observations.read(source, words) : new int[] {ANY};
    words.takes(":");
    int rows = toNamed ? 1 : states.size();
    int length = seenNamed ? 1 : observations.joint.size();
    for (int r = 0; r < rows; r++) {
      for (int i = 0; i < length; i++) {
        setRewards(
            chosen,
            from,
            toNamed ? to : r,
            seenNamed ? seen : new int[] {i},
            number("R", (long) r * length + i, (long) rows * length));
      }
    }
  }

  private void setRewards(int[] chosen, int from, int to, int[] seen, double value) {
    for (int action : chosen) {
      for (int observation : seen) {
        rewards.set(new int[] {action, from, to, observation}, preamble.sign() * value);
      }
    }
  }

  private void colon(String after) {
    if (!words.takes(":")) {
      throw new BadInputException("expected a colon after " + after);
    }
  }

  private int state() {
    return words.takes("*") ? ANY : states.requireLabelOrIndex(words.word("a state"), "a state");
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
