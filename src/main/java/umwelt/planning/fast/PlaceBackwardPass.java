package umwelt.planning.fast;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.model.PortableMath;
import umwelt.model.Sparse;
import umwelt.planning.PlanCost;
import umwelt.planning.PlannedModalities;
import umwelt.planning.PlanningMethod;
import umwelt.planning.Situation;
import umwelt.planning.Terms;

/**
 * {@code BackwardPass} over policies for an agent that knows its place. Every future belief is then
 * the present one at another place, so none has to be predicted, stored or compared.
 */
public final class PlaceBackwardPass implements PlanningMethod {
  private static final int NOT_SCORED = -1;
  private static final int BYTES_PER_PLACE = 36;
  private static final int MOST_CONTEXTS = 64;
  private static final int MOST_REACHED = 1 << 22;

  private final BeliefSpace space;
  private final Places places;
  private final PlaceScores scores;
  private final int actions;
  private final double[] options;

  /** By place: precision times −G of being there, and the step that was scored for. */
  private final double[] gain;

  private final int[] scoredStep;

  /** By place: the gain of arriving, plus ln Σ E exp(−precision · G) over all that may follow. */
  private final double[] worth;

  private final double[] value;
  private final long[] seenIn;

  /** Only while explaining: the terms behind {@link #gain}, {@link #worth} and {@link #value}. */
  private Terms[] gainTerms = {};

  private Terms[] worthTerms = {};
  private Terms[] valueTerms = {};
  private long layers;
  private int[] reached = new int[16];
  private int[] layerStart = new int[4];

  private PlaceBackwardPass(BeliefSpace space, Places places, PlaceScores scores) {
    this.space = space;
    this.places = places;
    this.scores = scores;
    actions = space.structure().actions();
    options = new double[actions];
    int count = (int) places.moving.states();
    gain = new double[count];
    scoredStep = new int[count];
    worth = new double[count];
    value = new double[count];
    seenIn = new long[count];
  }

  public static Optional<PlanningMethod> of(
      BeliefSpace space, PlannedModalities planned, Situation first) {
    return Places.of(space.structure(), first.tables())
        .flatMap(
            places -> {
              PlaceScores scores = new PlaceScores(places, planned, first.planning());
              boolean suits = scores.suits(space.structure(), first.tables());
              return suits
                  ? Optional.of(new PlaceBackwardPass(space, places, scores))
                  : Optional.empty();
            });
  }

  @Override
  public boolean suits(Situation situation) {
    return (long) situation.horizon() * gain.length <= MOST_REACHED
        && situation.masks() == null
        && situation.tables().endings() == null
        && space.marginal(situation.belief(), places.moving).size() == 1
        && space.marginal(situation.belief(), places.fixed).size() <= MOST_CONTEXTS;
  }

  @Override
  public void plan(Situation situation, double[] probabilities) {
    search(situation, probabilities, null);
  }

  @Override
  public List<Terms> terms(Situation situation, double[] probabilities) {
    Terms[] terms = new Terms[actions];
    search(situation, probabilities, terms);
    return List.of(terms);
  }

  @Override
  public PlanCost cost(Situation situation) {
    int horizon = situation.horizon();
    reach(place(situation), horizon);
    BitSet distinct = new BitSet();
    Arrays.stream(reached, 0, layerStart[horizon + 1]).forEach(distinct::set);
    long perPlace =
        space.marginal(situation.belief(), places.fixed).size()
            * (space.structure().modalityCount() + 1L);
    return new PlanCost(
        Math.pow(actions, horizon),
        distinct.cardinality(),
        distinct.cardinality() * perPlace + (long) layerStart[horizon] * actions,
        (BYTES_PER_PLACE + 4L * actions) * gain.length + 4L * reached.length);
  }

  private int place(Situation situation) {
    return space.marginal(situation.belief(), places.moving).index(0);
  }

  private void search(Situation situation, double[] probabilities, Terms @Nullable [] terms) {
    int horizon = situation.horizon();
    int root = place(situation);
    Sparse contexts = space.marginal(situation.belief(), places.fixed);
    if (terms != null && gainTerms.length == 0) {
      gainTerms = new Terms[gain.length];
      worthTerms = new Terms[gain.length];
      valueTerms = new Terms[gain.length];
    }
    reach(root, horizon);
    for (int depth = horizon; depth > 0; depth--) {
      for (int at = layerStart[depth]; at < layerStart[depth + 1]; at++) {
        int place = reached[at];
        value[place] = depth == horizon ? 0 : weigh(situation, place, options);
        if (terms != null) {
          valueTerms[place] =
              depth == horizon
                  ? Terms.ZERO
                  : Terms.mean(byAction(situation, place, terms), options);
        }
      }
      arrive(situation, contexts, depth, terms != null);
    }
    weigh(situation, root, probabilities);
    if (terms != null) {
      byAction(situation, root, terms);
    }
  }

  private void arrive(Situation situation, Sparse contexts, int depth, boolean explain) {
    int step = situation.preferences().representative(situation.step() + depth);
    double discount = situation.planning().discountAt(depth - 1);
    for (int at = layerStart[depth]; at < layerStart[depth + 1]; at++) {
      int place = reached[at];
      if (scoredStep[place] != step) {
        scoredStep[place] = step;
        gain[place] =
            situation.planning().precision()
                * scores.gain(situation.tables(), situation.preferences(), contexts, place, step);
        if (explain) {
          gainTerms[place] = scores.terms(situation.tables(), contexts, place);
        }
      }
      worth[place] = discount * gain[place] + value[place];
      if (explain) {
        worthTerms[place] = valueTerms[place].plus(discount, gainTerms[place]);
      }
    }
  }

  private Terms[] byAction(Situation situation, int place, Terms[] out) {
    Arrays.setAll(
        out,
        action ->
            worthTerms[places.next[place * actions + action]].withHabit(
                situation.lnHabits()[action]));
    return out;
  }

  private double weigh(Situation situation, int place, double[] probabilities) {
    double[] lnHabits = situation.lnHabits();
    for (int action = 0; action < actions; action++) {
      probabilities[action] = lnHabits[action] + worth[places.next[place * actions + action]];
    }
    return PortableMath.softmax(probabilities, actions);
  }

  private void reach(int root, int horizon) {
    if (layerStart.length < horizon + 2) {
      layerStart = new int[horizon + 2];
    }
    reached[0] = root;
    layerStart[1] = 1;
    for (int depth = 1; depth <= horizon; depth++) {
      layerStart[depth + 1] = spread(layerStart[depth - 1], layerStart[depth]);
    }
  }

  /** Lists the places one move from those in a layer, and returns where that list ends. */
  private int spread(int from, int to) {
    if (reached.length < to + gain.length) {
      reached = Arrays.copyOf(reached, 2 * (to + gain.length));
    }
    long layer = ++layers;
    int size = to;
    for (int at = from; at < to; at++) {
      for (int move = reached[at] * actions, end = move + actions; move < end; move++) {
        int place = places.next[move];
        if (seenIn[place] != layer) {
          seenIn[place] = layer;
          scoredStep[place] = NOT_SCORED;
          reached[size++] = place;
        }
      }
    }
    return size;
  }
}
