package umwelt.formats.rules.execution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import umwelt.formats.graph.EdgeList;
import umwelt.formats.rules.evaluation.BirthRule;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.EventRules;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.LinkRule;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.RuleDraws;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;
import umwelt.formats.rules.groups.Aggregate;
import umwelt.formats.rules.operations.AtSeat;
import umwelt.formats.rules.operations.Operator;
import umwelt.model.BadInputException;
import umwelt.model.Links;
import umwelt.model.Numbers;

/** The births and the changes of links that the rules call for in one move. Seats are rows here. */
public final class MoveEvents {
  private static final int MOST_CHILDREN = 100;

  /**
   * One that may be born.
   *
   * @param caller the seat whose rule it is: its parent, or the agent that it replaces
   * @param lot where there is no room for all, the lowest are born
   * @param values in the order of its rule's. NaN leaves one as it would be
   */
  public record Child(int caller, int parent, double lot, BirthRule rule, double[] values) {}

  private final RuleSet rules;
  private final EventRules events;
  private final Verb verb;
  private final boolean directed;
  private final List<Child> children = new ArrayList<>();

  /** The weights of links by their two ends, as {@link Links#edited} takes them. */
  private final Map<Long, Double> edits = new HashMap<>();

  /** The links that a rule makes without giving them a weight. */
  private final Set<Long> unweighted = new HashSet<>();

  public MoveEvents(RuleSet rules, EventRules events, Verb verb, boolean directed) {
    this.rules = rules;
    this.events = events;
    this.verb = verb;
    this.directed = directed;
  }

  /** Applies the rules of all living seats, while the frame has its new values. */
  public void addAll(Frame frame) {
    add(frame, 0, frame.living());
  }

  /** The same for a range of seats. It goes rule by rule, so that the last rule's weight wins. */
  public void add(Frame frame, int first, int end) {
    for (int r = 0; r < events.births(verb).size(); r++) {
      int rule = r;
      RuleSet.inChunks(
          first,
          end,
          false,
          frame,
          rows -> addChildren(events.births(verb).get(rule), stream("birth", rule), frame, rows));
    }
    for (int r = 0; r < events.links(verb).size(); r++) {
      int rule = r;
      RuleSet.inChunks(
          first,
          end,
          false,
          frame,
          rows -> addLinks(events.links(verb).get(rule), stream("link", rule), frame, rows));
    }
  }

  /** By their callers' seats, and then as the rules stand. */
  public List<Child> children() {
    children.sort(Comparator.comparingInt(Child::caller));
    return children;
  }

  /** Cuts come first, so a link that is both cut and made is there as a new one. */
  public Links edit(Links links) {
    for (long pair : unweighted) {
      Double weight = edits.get(pair);
      if (weight == null ? !links.has((int) pair, (int) (pair >> 32)) : weight.isNaN()) {
        edits.put(pair, 1.0);
      }
    }
    if (edits.isEmpty()) {
      return links;
    }
    long[] pairs = edits.keySet().stream().mapToLong(pair -> pair).sorted().toArray();
    Links edited = links.edited(pairs, Arrays.stream(pairs).mapToDouble(edits::get).toArray());
    try {
      requireFew(edited.size());
    } catch (BadInputException fault) {
      throw new BadInputException(
          rules.place(events.links(verb).get(0).rule().line()) + "linking " + fault.getMessage());
    }
    return edited;
  }

  private long stream(String kind, int rule) {
    return RuleDraws.combine(RuleDraws.combine(kind.hashCode(), verb.ordinal()), rule);
  }

  private void addChildren(BirthRule birth, long stream, Frame frame, SeatRows rows) {
    int line = birth.rule().line();
    double[] given =
        evaluate(
            line,
            "the birth",
            stream,
            frame,
            rows,
            all -> checked(birth, outcomes(birth.rule(), frame, all), frame));
    for (int sibling = 0; sibling == 0 || !birth.replaces(); sibling++) {
      double[] has = rows.doubles(given.length);
      for (int row = 0; row < has.length; row++) {
        has[row] = (birth.replaces() ? given[row] >= 0 : given[row] > sibling) ? 1 : 0;
      }
      SeatRows callers = rows.where(has, Test.TRUE);
      if (callers.size() == 0) {
        return;
      }
      int[] parents = new int[callers.size()];
      Arrays.setAll(
          parents, row -> birth.replaces() ? (int) given[callers.origin(row)] : callers.seat(row));
      long own = RuleDraws.combine(stream, sibling + 1);
      double[] lots = rules.lots(own, frame, callers);
      SeatRows atParents = birth.replaces() ? callers.at(parents) : callers.all();
      List<double[]> values = new ArrayList<>();
      birth
          .values()
          .forEach(
              (variable, outcomes) ->
                  values.add(
                      evaluate(
                          line,
                          "the child's " + variable.name(),
                          RuleDraws.combine(own, variable.name().hashCode()),
                          frame,
                          atParents,
                          all -> outcomes.draw(frame, all))));
      for (int row = 0; row < parents.length; row++) {
        double[] born = new double[values.size()];
        for (int value = 0; value < born.length; value++) {
          born[value] = values.get(value)[row];
        }
        children.add(new Child(callers.seat(row), parents[row], lots[row], birth, born));
      }
    }
  }

  /** Each row's number of children, or its parent's row. */
  private static double[] checked(BirthRule birth, double[] given, Frame frame) {
    for (int row = 0; row < given.length; row++) {
      if (Double.isNaN(given[row])) {
        continue;
      } else if (birth.replaces()) {
        given[row] = AtSeat.seatOf(given[row], frame);
      } else if (Math.abs(given[row] - Math.rint(given[row])) > Operator.TOLERANCE
          || Math.rint(given[row]) < 0
          || Math.rint(given[row]) > MOST_CHILDREN) {
        throw new EvaluationFault(
            "is of "
                + Numbers.brief(given[row])
                + " children. Make that a whole number from 0 to "
                + MOST_CHILDREN
                + ", with round, min and max");
      } else {
        given[row] = Math.rint(given[row]);
      }
    }
    return given;
  }

  private void addLinks(LinkRule link, long stream, Frame frame, SeatRows rows) {
    evaluate(
        link.rule().line(),
        "the link",
        stream,
        frame,
        rows,
        all -> {
          double[] given = outcomes(link.rule(), frame, all);
          for (int row = 0; row < given.length && !link.toGroup(); row++) {
            int other = Double.isNaN(given[row]) ? -1 : AtSeat.seatOf(given[row], frame);
            given[row] = other < 0 ? Double.NaN : other;
          }
          SeatRows applying = all.where(given, Test.KNOWN);
          if (link.weight().operation() instanceof Aggregate group && link.toGroup()) {
            group.forEachMember(
                link.weight(),
                frame,
                applying.all(),
                (row, member, weight) ->
                    edit(link, member, applying.seat(row), weight, frame.links()));
            return given;
          }
          int[] own = new int[applying.size()];
          Arrays.setAll(own, applying::seat);
          double[] before = new double[own.length];
          Arrays.setAll(
              before,
              row -> frame.links().weightBetween((int) given[applying.origin(row)], own[row]));
          double[] weights =
              link.weight().finiteValues(frame, applying.members(own, false, own, before));
          for (int row = 0; row < own.length; row++) {
            edit(link, (int) given[applying.origin(row)], own[row], weights[row], frame.links());
          }
          return given;
        });
  }

  private void edit(LinkRule link, int from, int to, double given, Links links) {
    if (from == to || Double.isNaN(given)) {
      return;
    }
    for (int way = 0; way < (directed ? 1 : 2); way++) {
      long pair = way == 0 ? (long) to << 32 | from : (long) from << 32 | to;
      if (link.weighs()) {
        edits.put(pair, given);
      } else if (!link.cuts()) {
        unweighted.add(pair);
      } else if (links.has((int) pair, (int) (pair >> 32))) {
        edits.putIfAbsent(pair, Double.NaN);
      }
    }
    requireFew(Math.max(edits.size(), unweighted.size()));
  }

  private void requireFew(int links) {
    if (links > 2 * EdgeList.MOST_LINKS) {
      throw new BadInputException(
          "makes more than "
              + Numbers.count(EdgeList.MOST_LINKS, "link")
              + " in one world. Link each agent to fewer");
    }
  }

  private static double[] outcomes(ParsedRule rule, Frame frame, SeatRows rows) {
    SeatRows applying = rows.where(rule.condition().values(frame, rows), Test.TRUE);
    return applying.spread(rule.outcomes().draw(frame, applying), rows, Double.NaN);
  }

  private double[] evaluate(
      int line,
      String name,
      long stream,
      Frame frame,
      SeatRows rows,
      Function<SeatRows, double[]> evaluation) {
    frame.setLine(line);
    return rules.evaluate(
        new RuleSet.Evaluated(name, stream, false, false), frame, rows, evaluation);
  }
}
