package umwelt.playback;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import umwelt.results.statistics.Moments;
import umwelt.world.shared.SharedWorld;

/**
 * The traits that each generation is born with. Many generations are pooled, so that it stays
 * small.
 */
final class GenerationTraits {
  private static final int MOST_POINTS = 256;
  private static final int MOST_LABELS = 8;

  /** {@code first} is the first generation of the point. */
  record TraitPoint(
      int first, long agents, double mean, double sd, double lowest, double highest) {}

  /** For a trait with labels there is one for each label, whose means are shares. */
  record TraitCurve(String trait, String label, int pooled, List<TraitPoint> points) {}

  /** {@code label} is −1 for a number. */
  private record TraitSums(int trait, int label, List<Births> points) {}

  private record Births(Moments moments, DoubleSummaryStatistics range) {
    Births() {
      this(new Moments(), new DoubleSummaryStatistics());
    }

    void add(double value) {
      moments.addToUnit(value);
      range.accept(value);
    }

    void add(Births other) {
      moments.add(other.moments);
      range.combine(other.range);
    }
  }

  private final List<SharedWorld.WorldTrait> traits;
  private final List<TraitSums> tallies = new ArrayList<>();
  private int pooled = 1;

  GenerationTraits(List<SharedWorld.WorldTrait> traits) {
    this.traits = traits;
    for (int t = 0; t < traits.size(); t++) {
      int labels = Math.min(MOST_LABELS, traits.get(t).labels().size());
      for (int label = labels == 0 ? -1 : 0; label < labels; label++) {
        tallies.add(new TraitSums(t, label, new ArrayList<>()));
      }
    }
  }

  void add(int generation, double[] values) {
    if (generation >= MOST_POINTS * pooled) {
      pooled *= 2;
      tallies.forEach(tally -> poolPairs(tally.points));
    }
    for (TraitSums tally : tallies) {
      double value = values[tally.trait];
      while (tally.points.size() <= generation / pooled) {
        tally.points.add(new Births());
      }
      if (!Double.isNaN(value)) {
        tally
            .points
            .get(generation / pooled)
            .add(tally.label < 0 ? value : value == tally.label ? 1 : 0);
      }
    }
  }

  List<TraitCurve> curves() {
    List<TraitCurve> curves = new ArrayList<>();
    for (TraitSums tally : tallies) {
      List<TraitPoint> points = new ArrayList<>();
      for (int i = 0; i < tally.points.size(); i++) {
        Births point = tally.points.get(i);
        if (point.moments.count() > 0) {
          points.add(
              new TraitPoint(
                  i * pooled,
                  point.moments.count(),
                  point.moments.mean(),
                  point.moments.populationSd(),
                  point.range.getMin(),
                  point.range.getMax()));
        }
      }
      SharedWorld.WorldTrait trait = traits.get(tally.trait);
      curves.add(
          new TraitCurve(
              trait.name(),
              tally.label < 0 ? "" : trait.labels().get(tally.label),
              pooled,
              points));
    }
    return curves;
  }

  private static void poolPairs(List<Births> points) {
    for (int i = 0; i + 1 < points.size(); i++) {
      points.get(i).add(points.remove(i + 1));
    }
  }
}
