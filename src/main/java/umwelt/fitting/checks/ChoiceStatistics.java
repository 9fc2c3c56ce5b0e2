package umwelt.fitting.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.fitting.summary.ChoiceBins;
import umwelt.fitting.summary.FittedGroup;
import umwelt.model.Variable;

/**
 * The shares by which simulated and recorded choices are compared: each action's in each bin, each
 * action's in all, and how often a choice is repeated after each outcome.
 */
final class ChoiceStatistics {
  /** A modality with more outcomes has too few choices after each. */
  private static final int MOST_OUTCOMES = 12;

  /** For each statistic, so many of so many. */
  record Shares(int[] hits, int[] cases) {
    double share(int statistic) {
      return (double) hits[statistic] / cases[statistic];
    }

    void add(Shares other) {
      Arrays.setAll(hits, s -> hits[s] + other.hits[s]);
      Arrays.setAll(cases, s -> cases[s] + other.cases[s]);
    }

    private void count(int statistic, boolean hit) {
      hits[statistic] += hit ? 1 : 0;
      cases[statistic]++;
    }
  }

  final ChoiceBins bins;

  /** Of the statistics that are no points of a curve, which come first. */
  final List<String> names = new ArrayList<>();

  /** By modality, the place of its first outcome's statistic, or −1. */
  private final int[] afterOutcome;

  ChoiceStatistics(FittedGroup group) {
    bins = ChoiceBins.of(group);
    IntStream.of(bins.actions())
        .forEach(action -> names.add("share of " + group.world().actions().get(action)));
    List<Variable> modalities = group.world().modalities();
    afterOutcome = new int[modalities.size()];
    for (int m = 0; m < afterOutcome.length; m++) {
      Variable modality = modalities.get(m);
      afterOutcome[m] = modality.size() <= MOST_OUTCOMES ? names.size() : -1;
      modality.values().stream()
          .limit(afterOutcome[m] < 0 ? 0 : MOST_OUTCOMES)
          .forEach(label -> names.add("repeats after " + modality.name() + " is " + label));
    }
  }

  Shares none() {
    int size = point(bins.actions().length, 0);
    return new Shares(new int[size], new int[size]);
  }

  /** The statistic of one of the bins' actions, in a bin. */
  int point(int action, int bin) {
    return names.size() + action * bins.count() + bin;
  }

  /** Where each episode is a trial, a repeat is one of its first choice, after its last outcome. */
  Shares of(List<RecordedEpisode> episodes) {
    Shares shares = none();
    int choice = 0;
    RecordedEpisode before = null;
    for (RecordedEpisode episode : episodes) {
      int[] actions = episode.actions();
      for (int i = 0; i < actions.length; i++) {
        for (int a = 0; actions[i] >= 0 && a < bins.actions().length; a++) {
          shares.count(a, actions[i] == bins.actions()[a]);
          shares.count(
              point(a, bins.of(episode.number(), choice)), actions[i] == bins.actions()[a]);
        }
        choice += actions[i] >= 0 ? 1 : 0;
        if (!bins.byEpisode() && i > 0) {
          countRepeat(actions[i - 1], episode.outcomes()[i], actions[i], shares);
        }
      }
      if (bins.byEpisode()
          && before != null
          && before.occasion().session() == episode.occasion().session()) {
        countRepeat(
            before.actions()[0],
            before.outcomes()[before.outcomes().length - 1],
            actions[0],
            shares);
      }
      before = episode;
    }
    return shares;
  }

  private void countRepeat(int earlier, int[] outcomes, int action, Shares shares) {
    for (int m = 0; m < outcomes.length && earlier >= 0 && action >= 0; m++) {
      if (afterOutcome[m] >= 0 && outcomes[m] >= 0) {
        shares.count(afterOutcome[m] + outcomes[m], action == earlier);
      }
    }
  }
}
