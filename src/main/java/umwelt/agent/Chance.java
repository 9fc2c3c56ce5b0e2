package umwelt.agent;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import umwelt.planning.Habits;

/** How likely an action is for an agent that has no reason to prefer any that it can take. */
final class Chance {
  private Chance() {}

  /** An empty mask allows all. */
  static double even(int actions, boolean[] mask) {
    return 1.0
        / (double)
            IntStream.range(0, actions).filter(each -> mask.length == 0 || mask[each]).count();
  }

  /**
   * The actions that are allowed have equal shares. Where policies are listed, those that are still
   * open have equal shares instead.
   *
   * @param mask those that the world allows; empty if it allows all
   */
  static double of(ActiveInference modelled, int action, boolean[] mask) {
    IntPredicate allowed = each -> mask.length == 0 || mask[each];
    double even = even(modelled.design().model().structure().actions(), mask);
    int[] open = IntStream.of(nextActions(modelled)).filter(allowed).toArray();
    double planned =
        (double) IntStream.of(open).filter(each -> each == action).count() / open.length;
    double share = planned + modelled.design().lapse * (even - planned);
    return share > 0 ? share : even;
  }

  /** One for each open policy, or for each action whose habit is not 0. */
  private static int[] nextActions(ActiveInference agent) {
    Habits habits = agent.planning().habits();
    int[] weighted = IntStream.range(0, habits.size()).filter(i -> habits.weight(i) > 0).toArray();
    if (!habits.isListed()) {
      return weighted;
    }
    int step = habits.spans(agent.episodeSteps()) ? agent.step() : 0;
    int[] followed =
        IntStream.of(weighted)
            .filter(policy -> step == 0 || habits.agrees(policy, agent.history(), 0))
            .toArray();
    // The planner too disregards a past that no policy has.
    return IntStream.of(followed.length > 0 ? followed : weighted)
        .map(policy -> habits.policy(policy)[step])
        .toArray();
  }
}
