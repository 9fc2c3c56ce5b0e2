package umwelt.formats.rules;

import java.util.BitSet;
import java.util.List;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.model.Column;

/** One episode of a script, for one agent or for several that see and do the same. */
public final class ScriptSeats {
  private final ScriptRules parsed;
  private final RuleSet rules;
  final Frame frame;
  private final SeatRows seats;
  private boolean started;

  ScriptSeats(ScriptRules parsed, Frame frame, int episode) {
    this.parsed = parsed;
    this.frame = frame;
    rules = parsed.rules;
    seats = frame.seats() == 1 ? SeatRows.FIRST : SeatRows.range(0, frame.seats());
    frame.set(parsed.episode, new double[] {episode});
  }

  /** Gives it the kept variables of an episode before, which had as many seats. */
  public void keepFrom(ScriptSeats before) {
    for (int k = 0; k < parsed.kept.size(); k++) {
      frame.set(parsed.kept.get(k), before.frame.column(before.parsed.kept.get(k)));
    }
  }

  boolean hasStarted() {
    return started;
  }

  /** Takes an observation, and lets the factors and numbers move. */
  public void observe(int[] outcomes, double paid) {
    if (started) {
      frame.beginMove();
      frame.endMove(true);
    }
    List<Declared> modalities = parsed.modalities;
    for (int m = 0; m < outcomes.length; m++) {
      frame.set(modalities.get(m), new double[] {outcomes[m] < 0 ? Double.NaN : outcomes[m]});
    }
    frame.set(parsed.reward, new double[] {started ? paid : Double.NaN});
    if (!started) {
      rules.start(frame);
      started = true;
    }
    frame.beginMove();
    rules.move(frame);
    frame.endMove(false);
  }

  public void took(int taken) {
    frame.setForMove(parsed.action, new double[] {taken});
  }

  /** Applies the rules between episodes. */
  public void finish() {
    if (started && !parsed.kept.isEmpty()) {
      rules.moveBetweenEpisodes(frame);
    }
  }

  /** By seat, then by action. Where no rule holds, all are equally likely. */
  public double[] probabilities() {
    return rules.evaluate(rules.subject(parsed.choice, Verb.IS), frame, seats, this::byLastRule);
  }

  private double[] byLastRule(SeatRows rows) {
    DenseColumns columns = new DenseColumns(rows.size(), parsed.choice.size());
    double[] done = new double[rows.size()];
    int left = done.length;
    List<ParsedRule> all = parsed.choice.rules(Verb.IS);
    for (int r = all.size() - 1; r >= 0 && left > 0; r--) {
      ParsedRule rule = all.get(r);
      frame.setLine(rule.line());
      SeatRows open = rows.where(done, Test.NOT_TRUE);
      SeatRows met = open.where(rule.condition().values(frame, open), Test.TRUE);
      if (met.size() == 0) {
        continue;
      }
      Outcomes.Distributions given = rule.outcomes().distributions(frame, met.all());
      for (int row = 0; row < met.size(); row++) {
        if (given.isDefined(row)) {
          // A seed's results rest on a rule's second draws, where they give a value.
          Outcomes.Distributions again =
              rule.needs().has(Trait.CHANCE)
                  ? rule.outcomes().distributions(frame, met.all())
                  : given;
          frame.applied().set(rule.line());
          int place = open.origin(met.origin(row));
          columns.begin(place);
          columns.spread((again.isDefined(row) ? again : given).addTo(columns, row));
          done[place] = 1;
          left--;
        }
      }
    }
    for (int row = 0; row < done.length; row++) {
      if (done[row] == 0) {
        columns.begin(row);
        columns.spread(1);
      }
    }
    return columns.probabilities;
  }

  /**
   * Fills one seat's column after another. What a rule leaves over goes to the actions that it does
   * not name.
   */
  private static final class DenseColumns implements Column {
    private final double[] probabilities;
    private final int size;
    private final BitSet named = new BitSet();
    private int first;

    DenseColumns(int seats, int size) {
      this.size = size;
      probabilities = new double[seats * size];
    }

    void begin(int seat) {
      first = seat * size;
      named.clear();
    }

    @Override
    public void add(int index, double probability) {
      probabilities[first + index] += probability;
      named.set(index);
    }

    @Override
    public void addToAll(double probability) {
      for (int index = 0; index < size; index++) {
        probabilities[first + index] += probability;
      }
    }

    void spread(double remainder) {
      int unnamed = size - named.cardinality();
      if (unnamed == 0) {
        Outcomes.requireRounding(remainder);
      }
      for (int index = named.nextClearBit(0); index < size; index = named.nextClearBit(index + 1)) {
        probabilities[first + index] += remainder / unnamed;
      }
    }
  }
}
