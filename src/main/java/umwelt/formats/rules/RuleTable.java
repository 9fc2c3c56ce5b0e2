package umwelt.formats.rules;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.TableBuilder;

/** Fills one table from its rules. Each column is given whole by the last rule that matches it. */
final class RuleTable {
  private final Source source;
  private final Structure structure;
  private final int slot;
  private final Declared subject;
  private final Map<Declared, Integer> axisOf = new HashMap<>();
  private final int[] sizes;
  private final TableBuilder table;
  private final SpreadColumn entries;

  /** {@code axes} are what picks a column, in the order of {@link Structure#axes}. */
  RuleTable(Source source, Structure structure, int slot, Declared subject, List<Declared> axes) {
    this.source = source;
    this.structure = structure;
    this.slot = slot;
    this.subject = subject;
    axes.forEach(axis -> axisOf.put(axis, axisOf.size()));
    sizes = axes.stream().mapToInt(Declared::size).toArray();
    table = new TableBuilder(subject.size());
    entries = new SpreadColumn(source, subject.size());
  }

  /** The table. Columns that no rule matches follow {@code fallback}, or are a fault. */
  Table fill(List<TableRule> rules, @Nullable TableRule fallback) {
    int columns = structure.columns(slot);
    source.spend((10L + sizes.length) * columns);
    source.reserve(48L * columns);
    TableRule[] ruleOf = new TableRule[columns];
    for (int r = rules.size() - 1; r >= 0; r--) {
      TableRule rule = rules.get(r);
      if (!source.at(rule.line(), () -> claim(rule, ruleOf))) {
        source.note(
            rule.line(), "this rule has no effect: it never matches, or later rules override it");
      }
    }
    for (int column = 0; column < columns; column++) {
      TableRule rule = ruleOf[column] != null ? ruleOf[column] : fallback;
      if (rule == null) {
        throw new BadInputException(
            structure.describe(slot, column)
                + " has no rule. Add one, or a default such as \"otherwise, "
                + subject.name()
                + " is "
                + subject.variable.label(0)
                + "\"");
      }
      try {
        write(rule, column);
      } catch (BadInputException fault) {
        throw source.locate(rule.line(), fault);
      }
    }
    return table.build();
  }

  /** Takes the free columns that the rule matches, visiting only those its lists allow. */
  private boolean claim(TableRule rule, TableRule[] ruleOf) {
    BitSet[] allowed = new BitSet[sizes.length];
    int[] values = new int[sizes.length];
    for (int axis = 0; axis < sizes.length; axis++) {
      source.spend(5 + sizes[axis] / 64);
      allowed[axis] = new BitSet();
      allowed[axis].set(0, sizes[axis]);
    }
    rule.among().forEach(among -> allowed[axis(among.variable())].and(among.values()));
    Arrays.setAll(values, axis -> allowed[axis].nextSetBit(0));
    boolean claimed = false;
    for (boolean more = Arrays.stream(values).allMatch(value -> value >= 0);
        more;
        more = advance(values, allowed)) {
      source.spend(1 + sizes.length / 2 + 2L * rule.alike().size());
      int column = 0;
      for (int axis = 0; axis < sizes.length; axis++) {
        column = column * sizes[axis] + values[axis];
      }
      if (ruleOf[column] == null && alikeHolds(rule, values)) {
        ruleOf[column] = rule;
        claimed = true;
      }
    }
    return claimed;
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

  private boolean alikeHolds(TableRule rule, int[] values) {
    for (TableRule.Alike alike : rule.alike()) {
      int namesake = alike.namesakes()[values[axis(alike.variable())]];
      if ((namesake == values[axis(alike.other())]) != alike.wanted()) {
        return false;
      }
    }
    return true;
  }

  private void write(TableRule rule, int column) {
    int[] values = structure.coordinates(slot, column);
    for (TableRule.Share share : rule.shares()) {
      source.spend(3L * share.choices().size());
      double each = share.probability() / share.choices().size();
      for (TableRule.Choice choice : share.choices()) {
        if (choice instanceof TableRule.Any) {
          entries.addToAll(each / subject.size());
        } else {
          entries.add(row(choice, values, column), each);
        }
      }
    }
    if (!entries.moveTo(table)) {
      throw new BadInputException(
          structure.describe(slot, column)
              + " has probability left over and no other value to take it."
              + " End the rule with \"otherwise\" and a value");
    }
  }

  private int row(TableRule.Choice choice, int[] values, int column) {
    if (!(choice instanceof TableRule.Namesake like)) {
      return ((TableRule.Value) choice).index();
    }
    int value = values[axis(like.of())];
    if (like.namesakes()[value] < 0) {
      String label = like.of().variable.label(value);
      throw new BadInputException(
          structure.describe(slot, column)
              + " would be "
              + label
              + ", which "
              + subject.name()
              + " does not have. Add a later rule for \"when "
              + like.of().name()
              + " is "
              + label
              + "\"");
    }
    return like.namesakes()[value];
  }

  private int axis(Declared variable) {
    return Objects.requireNonNull(axisOf.get(variable));
  }
}
