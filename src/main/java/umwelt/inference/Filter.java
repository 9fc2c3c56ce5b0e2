package umwelt.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;

/**
 * Carries a belief from one step to the next.
 *
 * <p>When the model calls an observation impossible, the agent trusts its senses. It takes the
 * modalities one by one, the most direct first, and gives up its belief about as few factors as it
 * must. An outcome that no state explains is ignored.
 */
public final class Filter {
  private final BeliefSpace space;
  private final Structure structure;
  private final Hearing hearing;
  private final int[] mostDirectFirst;
  private final Sparse candidate = new Sparse();
  private final Sparse spare = new Sparse();

  public Filter(BeliefSpace space) {
    this.space = space;
    structure = space.structure();
    hearing = new Hearing(space);
    mostDirectFirst =
        IntStream.range(0, structure.modalityCount())
            .boxed()
            .sorted(Comparator.comparingInt(m -> structure.given(m).length()))
            .mapToInt(m -> m)
            .toArray();
  }

  /** Perceives one step of a history. {@code previous} is not read at the first step. */
  public void perceive(
      Tables tables, History history, int step, Sparse previous, BeliefUpdate out) {
    if (step == 0) {
      space.initial(tables, history.carried(), out.prior);
    } else {
      space.predict(
          history.tablesAfter(step - 1, tables), previous, history.moveAfter(step - 1), out.prior);
    }
    update(tables, history, step, out);
  }

  /** The rest of {@link #perceive}, from the prior that {@code out} holds. */
  void update(Tables tables, History history, int step, BeliefUpdate out) {
    double lnMass = tables.normalised() ? 0 : space.normalise(out.prior);
    history.observation(step, out.accepted);
    out.released.clear();
    double lnEvidence = space.condition(tables, out.prior, out.accepted, out.belief);
    boolean impossible = lnEvidence == Double.NEGATIVE_INFINITY;
    if (impossible) {
      Arrays.fill(out.accepted, BeliefSpace.UNSEEN);
      for (int m : mostDirectFirst) {
        out.accepted[m] = history.outcome(step, m);
        if (!possible(tables, out.prior, out) && !makeRoom(tables, structure.given(m), out)) {
          out.accepted[m] = BeliefSpace.UNSEEN;
        }
      }
      lnEvidence = space.condition(tables, out.prior, out.accepted, out.belief);
    }
    out.conclude(Math.max(0, -(lnEvidence + lnMass)), impossible, space.converged());
    Heard heard = history.heard(step);
    if (heard != null) {
      hearing.absorb(heard, out.belief);
    }
  }

  /** Releases the one factor that explains most, or else several. False if nothing helps. */
  private boolean makeRoom(Tables tables, Scope given, BeliefUpdate out) {
    BitSet chosen = new BitSet();
    double highest = Double.NEGATIVE_INFINITY;
    for (int factor : given.factors()) {
      space.release(out.prior, factor, candidate);
      double lnEvidence = space.condition(tables, candidate, out.accepted, out.belief);
      if (lnEvidence > highest) {
        highest = lnEvidence;
        chosen.clear();
        chosen.set(factor);
      }
    }
    if (chosen.isEmpty() && !chooseSeveral(tables, given, out, chosen)) {
      return false;
    }
    out.prior.copyFrom(released(out.prior, chosen));
    out.released.or(chosen);
    return true;
  }

  /** Finds factors whose release makes the outcomes possible, none of which could be spared. */
  private boolean chooseSeveral(Tables tables, Scope given, BeliefUpdate out, BitSet chosen) {
    Arrays.stream(given.factors()).forEach(chosen::set);
    if (!possible(tables, released(out.prior, chosen), out)) {
      // An outcome accepted earlier may tie these factors to others.
      for (int m = 0; m < out.accepted.length; m++) {
        if (out.accepted[m] != BeliefSpace.UNSEEN) {
          Arrays.stream(structure.given(m).factors()).forEach(chosen::set);
        }
      }
      if (!possible(tables, released(out.prior, chosen), out)) {
        return false;
      }
    }
    for (int factor : chosen.stream().toArray()) {
      chosen.clear(factor);
      chosen.set(factor, !possible(tables, released(out.prior, chosen), out));
    }
    return true;
  }

  private Sparse released(Sparse prior, BitSet factors) {
    candidate.copyFrom(prior);
    for (int f = factors.nextSetBit(0); f >= 0; f = factors.nextSetBit(f + 1)) {
      space.release(candidate, f, spare);
      candidate.copyFrom(spare);
    }
    return candidate;
  }

  private boolean possible(Tables tables, Sparse prior, BeliefUpdate out) {
    return space.condition(tables, prior, out.accepted, out.belief) > Double.NEGATIVE_INFINITY;
  }
}
