package umwelt.formats.pomdp;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Column;
import umwelt.model.GenerativeModel;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.TableBuilder;
import umwelt.model.Task;
import umwelt.model.Variable;

/**
 * Turns a POMDP into a model with one factor, whose states are the {@link PomdpStates}, and two
 * modalities: the file's observations, and its rewards, preferred by their value.
 */
public final class PomdpMapping {
  private static final int OBSERVATION = 0;
  private static final int REWARD = 1;

  private final Source source;
  private final Pomdp pomdp;
  private final PomdpStates arrivals;
  private final double[] rewards;

  private PomdpMapping(Source source, Pomdp pomdp) {
    this.source = source;
    this.pomdp = pomdp;
    arrivals = arrivals(source, pomdp);
    rewards =
        arrivals.all().stream()
            .mapToDouble(PomdpStates.Arrival::reward)
            .sorted()
            .distinct()
            .toArray();
  }

  public static GenerativeModel model(Source source, Pomdp pomdp) {
    return new PomdpMapping(source, pomdp).model();
  }

  private static PomdpStates arrivals(Source source, Pomdp pomdp) {
    double[][][] rewards = new double[pomdp.actions().size()][pomdp.states().size()][];
    for (int a = 0; a < rewards.length; a++) {
      for (int s = 0; s < rewards[a].length; s++) {
        int[] next = pomdp.transitions()[a][s].indices();
        source.spend(10 + 12L * next.length);
        source.reserve(24 + 8L * next.length);
        rewards[a][s] = new double[next.length];
        for (int k = 0; k < next.length; k++) {
          rewards[a][s][k] = pomdp.rewards().of(a, s, next[k], pomdp.sightings()[a][next[k]]);
        }
      }
    }
    PomdpStates arrivals = new PomdpStates(pomdp, rewards, false);
    if (arrivals.fit()) {
      return arrivals;
    }
    arrivals = new PomdpStates(pomdp, rewards, true);
    if (!arrivals.fit()) {
      throw new BadInputException(
          "with its states split by observation row and reward, this POMDP has more than "
              + Numbers.count(PomdpStates.MOST)
              + " states or "
              + Numbers.count(TableBuilder.MOST_ENTRIES)
              + " transitions. Make T sparser, or use fewer states");
    }
    source.note(
        1,
        "there are too many different rewards to keep apart, so each is paid as the lowest or the"
            + " highest, at odds that keep its mean. Plans are the same, but the reward measure is noisier");
    return arrivals;
  }

  private GenerativeModel model() {
    long columns = (long) arrivals.all().size() * pomdp.actions().size();
    long seen =
        arrivals.all().stream()
            .map(PomdpStates.Arrival::sighting)
            .mapToLong(row -> row == null ? 1 : row.size())
            .sum();
    source.spend(100L * arrivals.all().size() + 5 * columns + 3 * (arrivals.entries() + seen));
    source.reserve(400L * arrivals.all().size() + 44 * columns + 32 * (arrivals.entries() + seen));
    int[] onState = {0};
    Structure structure =
        new Structure(
            List.of(new Variable("state", stateLabels())),
            List.of(new Variable("action", pomdp.actions().values())),
            List.of(
                new Variable("observation", withStart(pomdp.observations().values())),
                new Variable(
                    "reward", Arrays.stream(rewards).mapToObj(PomdpMapping::label).toList())),
            List.of(onState, onState),
            List.of(onState));
    Table[] tables = new Table[structure.slots()];
    tables[structure.slotA(OBSERVATION)] = observations();
    tables[structure.slotA(REWARD)] = payments();
    tables[structure.slotB(0)] = transitions();
    tables[structure.slotD(0)] =
        Table.ofDense(
            arrivals.all().size(), Arrays.copyOf(pomdp.start().values(), arrivals.all().size()));
    GenerativeModel model = GenerativeModel.of(structure, tables);
    return model
        .prefer("reward", rewards)
        .withUnobserved("reward")
        .withTask(new Task(pomdp.discount(), true, null));
  }

  private Table observations() {
    int start = pomdp.observations().size();
    TableBuilder table = new TableBuilder(start + 1);
    for (PomdpStates.Arrival arrival : arrivals.all()) {
      PomdpRow row = arrival.sighting();
      if (row == null) {
        table.add(start, 1);
      } else {
        add(row, table);
      }
      table.endColumn();
    }
    return table.build();
  }

  private Table payments() {
    TableBuilder table = new TableBuilder(rewards.length);
    for (PomdpStates.Arrival arrival : arrivals.all()) {
      table.add(Arrays.binarySearch(rewards, arrival.reward()), 1);
      table.endColumn();
    }
    return table.build();
  }

  private Table transitions() {
    TableBuilder table = new TableBuilder(arrivals.all().size());
    for (PomdpStates.Arrival from : arrivals.all()) {
      for (int action = 0; action < pomdp.actions().size(); action++) {
        arrivals.successors(action, from.state(), table::add);
        table.endColumn();
      }
    }
    return table.build();
  }

  private static void add(PomdpRow row, Column column) {
    for (int k = 0; k < row.size(); k++) {
      column.add(row.indices()[k], row.values()[k]);
    }
  }

  /** Names in a .pomdp file have no spaces, so these cannot clash. */
  private List<String> stateLabels() {
    List<String> labels = new ArrayList<>();
    for (PomdpStates.Arrival arrival : arrivals.all()) {
      String how =
          arrival.action() < 0
              ? " at start"
              : " after "
                  + pomdp.actions().label(arrival.action())
                  + " for "
                  + label(arrival.reward());
      String label = pomdp.states().label(arrival.state()) + how;
      source.spend(label.length() / 4);
      source.reserve(2L * label.length());
      labels.add(label);
    }
    return labels;
  }

  /** The extra outcome comes last, so the file's observations keep their indices. */
  static List<String> withStart(List<String> observations) {
    List<String> labels = new ArrayList<>(observations);
    labels.add(labels.contains("start") ? "at start" : "start");
    return labels;
  }

  /** The shortest text that parses to the reward. */
  private static String label(double reward) {
    BigDecimal exact = new BigDecimal(NumberOutput.toString(reward, true)).stripTrailingZeros();
    return exact.scale() < 0 ? exact.toPlainString() : exact.toString();
  }
}
