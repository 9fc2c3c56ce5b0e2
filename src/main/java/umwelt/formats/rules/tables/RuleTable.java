package umwelt.formats.rules.tables;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.operations.OneOf;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Links;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.TableBuilder;
import umwelt.model.Variable;

/** Fills one table from its rules. Each column is given whole by the last rule that matches it. */
final class RuleTable {
  private final Source source;
  private final Structure structure;
  private final int slot;
  private final Declared subject;
  private final List<Use> axes;
  private final int[] sizes;
  private final boolean waiting;

  /** Has a seat for each of the columns that are evaluated together. */
  private final Frame frame;

  /** For each column, the position of its rule, or −1. */
  private int[] ruleOf = {};

  /**
   * @param axes what picks a column, in the order of {@link Structure#axes}
   * @param waiting whether it is the B of an agent that waits, so that the action has no value
   */
  RuleTable(
      Source source,
      int variables,
      double[] parameters,
      Structure structure,
      int slot,
      Declared subject,
      List<Use> axes,
      boolean waiting) {
    this.structure = structure;
    this.slot = slot;
    this.subject = subject;
    this.axes = axes;
    this.waiting = waiting;
    this.source = source;
    sizes = structure.axes(slot).stream().mapToInt(Variable::size).toArray();
    frame =
        new Frame(variables, Math.min(structure.columns(slot), SeatRows.CHUNK), Links.COMPLETE, 0);
    frame.bind(parameters).beginMove();
  }

  /** The table. Columns that no rule matches follow {@code fallback}, or are a fault. */
  Table fill(List<ParsedRule> rules, @Nullable ParsedRule fallback) {
    int columns = structure.columns(slot);
    source.spend((10L + sizes.length) * columns);
    source.reserve(48L * columns);
    ruleOf = new int[columns];
    Arrays.fill(ruleOf, -1);
    boolean meantToBeIdle =
        waiting
            || (structure.kind(slot) == 'D' && axes.isEmpty())
            || rules.stream().anyMatch(ParsedRule::isOptional);
    for (int r = rules.size() - 1; r >= 0; r--) {
      ParsedRule rule = rules.get(r);
      int position = r;
      if (!source.at(rule.line(), () -> claim(rule, position)) && !meantToBeIdle) {
        source.note(
            rule.line(), "this rule has no effect: it never matches, or later rules override it");
      }
    }
    TableBuilder table = new TableBuilder(subject.size());
    SpreadColumn entries = new SpreadColumn(source, subject.size());
    for (int from = 0; from < columns; from += frame.seats()) {
      write(
          IntStream.range(from, Math.min(columns, from + frame.seats())).toArray(),
          r -> r < 0 ? fallback : rules.get(r),
          entries,
          table);
    }
    return table.build();
  }

  private void write(
      int[] columns,
      IntFunction<@Nullable ParsedRule> rules,
      SpreadColumn entries,
      TableBuilder table) {
    SeatRows rows = load(columns);
    Outcomes.Distributions[] given = new Outcomes.Distributions[columns.length];
    int[] rowIn = new int[columns.length];
    for (int i = 0; i < columns.length; i++) {
      int position = ruleOf[columns[i]];
      ParsedRule rule = rules.apply(position);
      if (rule == null) {
        throw new BadInputException(
            structure.describe(slot, columns[i])
                + " has no rule. Add one, or a default such as \"otherwise, "
                + subject.name()
                + " is "
                + subject.label(0)
                + "\"");
      }
      source.spend(3L * rule.outcomes().choices() + rule.needs().size() / 16);
      if (given[i] == null) {
        int[] alike =
            IntStream.range(i, columns.length)
                .filter(k -> ruleOf[columns[k]] == position)
                .toArray();
        Outcomes.Distributions ofRule = rule.outcomes().distributions(frame, rows.pick(alike));
        for (int row = 0; row < alike.length; row++) {
          given[alike[row]] = ofRule;
          rowIn[alike[row]] = row;
        }
      }
      try {
        entries.moveTo(table, given[i].addTo(entries, rowIn[i]));
      } catch (BadInputException fault) {
        throw placed(rule, columns[i], fault);
      }
    }
  }

  /** Takes the free columns that the rule matches, visiting only those its lists allow. */
  private boolean claim(ParsedRule rule, int position) {
    BitSet[] allowed = new BitSet[sizes.length];
    int[] values = new int[sizes.length];
    for (int axis = 0; axis < sizes.length; axis++) {
      source.spend(5 + sizes[axis] / 64);
      allowed[axis] = new BitSet();
      allowed[axis].set(0, sizes[axis]);
    }
    OneOf.impliedBy(rule.condition())
        .forEach(among -> allowed[axes.indexOf(among.use())].and(among.values()));
    Arrays.setAll(values, axis -> allowed[axis].nextSetBit(0));
    boolean claimed = false;
    int[] free = new int[frame.seats()];
    int count = 0;
    for (boolean more = Arrays.stream(values).allMatch(value -> value >= 0);
        more;
        more = advance(values, allowed)) {
      source.spend(1 + sizes.length / 2);
      int column = 0;
      for (int axis = 0; axis < sizes.length; axis++) {
        column = column * sizes[axis] + values[axis];
      }
      if (ruleOf[column] < 0) {
        free[count++] = column;
      }
      if (count == free.length) {
        claimed |= claim(rule, position, free);
        count = 0;
      }
    }
    return claim(rule, position, Arrays.copyOf(free, count)) || claimed;
  }

  private boolean claim(ParsedRule rule, int position, int[] columns) {
    SeatRows rows = load(columns);
    int claimed = 0;
    try {
      SeatRows holding = rows.where(rule.condition().values(frame, rows), Test.TRUE);
      Outcomes.Distributions given = rule.outcomes().distributions(frame, holding);
      for (int row = 0; row < holding.size(); row++) {
        if (given.isDefined(row)) {
          ruleOf[columns[holding.seat(row)]] = position;
          claimed++;
        }
      }
    } catch (BadInputException fault) {
      // One by one, the first column that has the fault is found.
      for (int i = 0; i < columns.length && columns.length > 1; i++) {
        claim(rule, position, new int[] {columns[i]});
      }
      throw placed(rule, columns[0], fault);
    }
    source.spend((long) (columns.length - claimed) * (rule.needs().size() / 2));
    return claimed > 0;
  }

  private boolean advance(int[] values, BitSet[] allowed) {
    for (int axis = values.length - 1; axis >= 0; axis--) {
      int from = values[axis];
      values[axis] = allowed[axis].nextSetBit(from + 1);
      source.spend(Math.max(0, values[axis] - from) / 256);
      if (values[axis] >= 0) {
        return true;
      }
      values[axis] = allowed[axis].nextSetBit(0);
      source.spend(values[axis] / 256);
    }
    return false;
  }

  /** Gives each of the frame's first seats the state of a column. */
  private SeatRows load(int[] columns) {
    for (int axis = sizes.length - 1, stride = 1; axis >= 0; stride *= sizes[axis--]) {
      double[] values = new double[columns.length];
      for (int i = 0; i < values.length; i++) {
        values[i] =
            waiting && axis == sizes.length - 1 ? Double.NaN : columns[i] / stride % sizes[axis];
      }
      if (axis < axes.size() && axes.get(axis).time() == Use.Time.NEW) {
        frame.setNew(axes.get(axis).variable(), values);
      } else if (axis < axes.size()) {
        frame.set(axes.get(axis).variable(), values);
      }
    }
    return SeatRows.range(0, columns.length);
  }

  /** A fault of evaluation goes on from the column's name, as in "would be 7". */
  private BadInputException placed(ParsedRule rule, int column, BadInputException fault) {
    return source.locate(
        rule.line(),
        fault instanceof EvaluationFault
            ? new BadInputException(structure.describe(slot, column) + " " + fault.getMessage())
            : fault);
  }
}
