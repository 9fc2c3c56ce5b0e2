package umwelt.planning.fast;

import java.util.Arrays;
import umwelt.model.Dirichlet;
import umwelt.model.PortableMath;
import umwelt.model.Preferences;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.planning.ExpectedFreeEnergy;
import umwelt.planning.InformationGain;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.Terms;

/** {@link ExpectedFreeEnergy} for a belief that is certain of its place, read straight from A. */
final class PlaceScores {
  private static final int MOST_OUTCOMES = 256;

  private final Places places;
  private final PlannedModalities planned;
  private final boolean perModality;

  /** The modalities that may earn novelty. */
  private final int[] learnable;

  private final int[] telling;
  private final double[] joint = new double[MOST_OUTCOMES];
  private final int[] outcome = new int[MOST_OUTCOMES];
  private final double[] mass = new double[MOST_OUTCOMES];

  private final Sparse columns = new Sparse();

  /** The parts of the latest {@link #gain}. */
  private double latestInformation;

  private double latestUtility;
  private double latestNovelty;

  PlaceScores(Places places, PlannedModalities all, Planning planning) {
    this.places = places;
    planned = all.scored();
    perModality = planning.informationGain() == InformationGain.PER_MODALITY;
    learnable = planning.novelty() ? all.observed() : new int[0];
    telling = new int[planned.observed().length];
  }

  /** Whether the outcomes that may tell contexts apart are few, and listed in their tables. */
  boolean suits(Structure structure, Tables tables) {
    int[] open =
        Arrays.stream(planned.observed()).filter(m -> places.dependsOnContext[m]).toArray();
    double outcomes =
        Arrays.stream(open)
            .mapToDouble(m -> structure.modalities().get(m).size())
            .reduce(1, perModality ? Math::max : (a, b) -> a * b);
    return outcomes <= MOST_OUTCOMES && Arrays.stream(open).noneMatch(m -> tables.a(m).hasFloors());
  }

  /** −G of being at a place at some step. */
  double gain(Tables tables, Preferences liked, Sparse contexts, int place, int step) {
    latestInformation = 0;
    latestUtility = 0;
    latestNovelty = 0;
    int tellers = 0;
    for (int m : planned.observed()) {
      latestUtility += utility(tables.a(m), liked, contexts, m, place, step);

      if (places.dependsOnContext[m] && tellsApart(tables.a(m), contexts, m, place)) {
        telling[tellers++] = m;
      }
    }
    for (int m : learnable) {
      latestNovelty += novelty(tables, contexts, m, place);
    }
    for (int m : planned.unobserved()) {
      latestUtility += utility(tables.a(m), liked, contexts, m, place, step);
    }
    for (int from = 0, together = perModality ? 1 : tellers; from < tellers; from += together) {
      latestInformation += informationGain(tables, contexts, place, from, from + together);
    }
    return -ExpectedFreeEnergy.of(latestInformation, latestUtility, latestNovelty);
  }

  /** The terms of the latest {@link #gain}, which was for this place. */
  Terms terms(Tables tables, Sparse contexts, int place) {
    double ambiguity = 0;
    for (int m : planned.observed()) {
      ambiguity += ExpectedFreeEnergy.ambiguity(tables.a(m), columns(contexts, m, place));
    }
    return new Terms(latestInformation, latestUtility, latestNovelty, ambiguity, 0, 0);
  }

  private double utility(Table a, Preferences liked, Sparse contexts, int m, int place, int step) {
    if (liked.isIndifferent(m)) {
      return liked.flatUtility(m);
    }
    return places.dependsOnContext[m]
        ? ExpectedFreeEnergy.utility(liked, m, step, a, columns(contexts, m, place))
        : liked.utility(m, step, a, places.columnOfPlace[m][place]);
  }

  private double novelty(Tables tables, Sparse contexts, int m, int place) {
    Dirichlet counts = tables.counts(m);
    return counts == null ? 0 : ExpectedFreeEnergy.noveltyOfA(counts, columns(contexts, m, place));
  }

  /** The belief as weights on the columns of a modality's A. The next call overwrites it. */
  private Sparse columns(Sparse contexts, int m, int place) {
    columns.clear();
    for (int k = 0; k < contexts.size(); k++) {
      columns.append(column(contexts, k, m, place), contexts.value(k));
    }
    return columns;
  }

  private boolean tellsApart(Table a, Sparse contexts, int m, int place) {
    for (int k = 1; k < contexts.size(); k++) {
      if (!a.sameColumns(column(contexts, 0, m, place), column(contexts, k, m, place))) {
        return true;
      }
    }
    return false;
  }

  /** H[q(o)] − E H[p(o|s)], with o joint over some of the telling modalities. */
  private double informationGain(Tables tables, Sparse contexts, int place, int from, int to) {
    double gain = 0;
    int outcomes = 1;
    for (int k = 0; k < contexts.size(); k++) {
      int size = 1;
      outcome[0] = 0;
      mass[0] = contexts.value(k);
      outcomes = 1;
      for (int i = from; i < to; i++) {
        Table a = tables.a(telling[i]);
        int column = column(contexts, k, telling[i], place);
        gain -= contexts.value(k) * a.entropy(column);
        size = extend(size, outcomes, a, column);
        outcomes *= a.rows();
      }
      for (int j = 0; j < size; j++) {
        joint[outcome[j]] += mass[j];
      }
    }
    for (int o = 0; o < outcomes; o++) {
      gain -= PortableMath.xLnX(joint[o]);
      joint[o] = 0;
    }
    return gain;
  }

  /** Multiplies the listed outcomes by a column, in place, from the back. */
  private int extend(int size, int stride, Table a, int column) {
    int first = a.start(column);
    int entries = a.start(column + 1) - first;
    for (int at = size * entries - 1, e = entries - 1, j = size - 1; at >= 0; at--) {
      outcome[at] = outcome[j] + a.rowAt(first + e) * stride;
      mass[at] = mass[j] * a.valueAt(first + e);
      if (--j < 0) {
        j = size - 1;
        e--;
      }
    }
    return size * entries;
  }

  private int column(Sparse contexts, int k, int m, int place) {
    return places.columnOfPlace[m][place] + places.columnOfContext[m][contexts.index(k)];
  }
}
