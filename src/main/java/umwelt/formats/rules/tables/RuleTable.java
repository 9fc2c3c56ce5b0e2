package umwelt.formats.rules.tables;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.syntax.Declarations;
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
  private final Frame frame;

  /** For each axis, the frame's array for its value. */
  private final double[][] cells;

  /**
   * @param axes what picks a column, in the order of {@link Structure#axes}
   * @param waiting whether it is the B of an agent that waits, so that the action has no value
   */
  RuleTable(
      Declarations declarations,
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
    source = declarations.source();
    sizes = structure.axes(slot).stream().mapToInt(Variable::size).toArray();
    frame = new Frame(declarations.all().size(), 1, Links.COMPLETE, 0);
    cells = new double[sizes.length][1];
    frame.beginMove();
    for (int axis = 0; axis < axes.size(); axis++) {
      Use use = axes.get(axis);
      if (use.time() == Use.Time.NEW) {
        frame.setNew(use.variable(), cells[axis]);
      } else {
        frame.set(use.variable(), cells[axis]);
      }
    }
  }

  /** The table. Columns that no rule matches follow {@code fallback}, or are a fault. */
  Table fill(List<ParsedRule> rules, @Nullable ParsedRule fallback) {
    int columns = structure.columns(slot);
    source.spend((10L + sizes.length) * columns);
    source.reserve(48L * columns);
    ParsedRule[] ruleOf = new ParsedRule[columns];
    boolean meantToBeIdle =
        waiting || structure.kind(slot) == 'D' || rules.stream().anyMatch(ParsedRule::optional);
    for (int r = rules.size() - 1; r >= 0; r--) {
      ParsedRule rule = rules.get(r);
      if (!source.at(rule.line(), () -> claim(rule, ruleOf)) && !meantToBeIdle) {
        source.note(
            rule.line(), "this rule has no effect: it never matches, or later rules override it");
      }
    }
    TableBuilder table = new TableBuilder(subject.size());
    SpreadColumn entries = new SpreadColumn(source, subject.size());
    for (int column = 0; column < columns; column++) {
      ParsedRule rule = ruleOf[column] != null ? ruleOf[column] : fallback;
      if (rule == null) {
        throw new BadInputException(
            structure.describe(slot, column)
                + " has no rule. Add one, or a default such as \"otherwise, "
                + subject.name()
                + " is "
                + subject.label(0)
                + "\"");
      }
      source.spend(3L * rule.outcomes().choices() + rule.size() / 16);
      load(structure.coordinates(slot, column));
      try {
        rule.outcomes().addTo(entries, frame);
        if (!entries.moveTo(table)) {
          throw Outcomes.leftOver();
        }
      } catch (BadInputException fault) {
        throw placed(rule, column, fault);
      }
    }
    return table.build();
  }

  /** Takes the free columns that the rule matches, visiting only those its lists allow. */
  private boolean claim(ParsedRule rule, ParsedRule[] ruleOf) {
    BitSet[] allowed = new BitSet[sizes.length];
    int[] values = new int[sizes.length];
    for (int axis = 0; axis < sizes.length; axis++) {
      source.spend(5 + sizes[axis] / 64);
      allowed[axis] = new BitSet();
      allowed[axis].set(0, sizes[axis]);
    }
    rule.among().forEach(among -> allowed[axes.indexOf(among.use())].and(among.values()));
    Arrays.setAll(values, axis -> allowed[axis].nextSetBit(0));
    boolean claimed = false;
    for (boolean more = Arrays.stream(values).allMatch(value -> value >= 0);
        more;
        more = advance(values, allowed)) {
      source.spend(1 + sizes.length / 2);
      int column = 0;
      for (int axis = 0; axis < sizes.length; axis++) {
        column = column * sizes[axis] + values[axis];
      }
      if (ruleOf[column] == null && applies(rule, values, column)) {
        ruleOf[column] = rule;
        claimed = true;
      }
    }
    return claimed;
  }

  private boolean applies(ParsedRule rule, int[] values, int column) {
    load(values);
    try {
      boolean applies = rule.condition().holds(frame) && rule.outcomes().isDefined(frame);
      source.spend(applies ? 0 : rule.size() / 2);
      return applies;
    } catch (BadInputException fault) {
      throw placed(rule, column, fault);
    }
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

  private void load(int[] values) {
    for (int axis = 0; axis < values.length; axis++) {
      cells[axis][0] = waiting && axis == values.length - 1 ? Double.NaN : values[axis];
    }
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
