package umwelt.formats.pomdp;

import java.util.List;
import java.util.stream.IntStream;
import umwelt.model.GenerativeModel;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.TableBuilder;
import umwelt.model.Variable;

/**
 * A Dec-POMDP: a POMDP whose actions and observations are joint ones, with the last agent's
 * changing fastest.
 *
 * @param joint as one POMDP's model, whose states tell the ways of arriving apart
 */
public record DecPomdp(
    List<String> agents,
    List<Variable> actions,
    List<Variable> observations,
    GenerativeModel joint) {

  /** One agent's part of a joint action or observation. */
  public static int part(int joint, List<Variable> parts, int agent) {
    int rest = joint;
    for (int later = parts.size() - 1; later > agent; later--) {
      rest /= parts.get(later).size();
    }
    return rest % parts.get(agent).size();
  }

  /** An agent's observations, and after them the one of the first step. */
  public Variable observationsOf(int agent) {
    return new Variable("observation", PomdpMapping.withStart(observations.get(agent).values()));
  }

  /** What an agent sees of an outcome of the joint model. */
  public int seenBy(int agent, int outcome) {
    return outcome == joint.modalities().get(0).size() - 1
        ? observations.get(agent).size()
        : part(outcome, observations, agent);
  }

  /** The world as one agent meets it if all the others act at random. */
  public GenerativeModel modelFor(int agent) {
    Structure whole = joint.structure();
    int[] onState = {0};
    Variable own = new Variable("action", actions.get(agent).values());
    Structure structure =
        new Structure(
            whole.factors(),
            List.of(own),
            List.of(observationsOf(agent), whole.modalities().get(1)),
            List.of(onState, onState),
            List.of(onState));
    TableBuilder seen = new TableBuilder(observations.get(agent).size() + 1);
    TableBuilder moves = new TableBuilder(whole.factors().get(0).size());
    Sparse entries = new Sparse();
    double share = (double) own.size() / whole.actions();
    for (int state = 0; state < whole.factors().get(0).size(); state++) {
      joint.table(0).column(state, entries);
      IntStream.range(0, entries.size())
          .forEach(k -> seen.add(seenBy(agent, entries.index(k)), entries.value(k)));
      seen.endColumn();
      for (int action = 0; action < own.size(); action++) {
        for (int all = 0; all < whole.actions(); all++) {
          if (part(all, actions, agent) == action) {
            joint.table(whole.slotB(0)).column(state * whole.actions() + all, entries);
            IntStream.range(0, entries.size())
                .forEach(k -> moves.add(entries.index(k), share * entries.value(k)));
          }
        }
        moves.endColumn();
      }
    }
    return GenerativeModel.of(
            structure, seen.build(), joint.table(1), moves.build(), joint.table(whole.slotD(0)))
        .prefer("reward", joint.preferences().given(1))
        .withUnobserved("reward")
        .withTask(joint.task());
  }
}
