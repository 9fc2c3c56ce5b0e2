package umwelt.inference;

import java.util.BitSet;
import umwelt.model.Sparse;

/** What one observation did to a belief. {@link Filter} fills it in, again and again. */
public final class BeliefUpdate {
  final Sparse prior = new Sparse();
  final Sparse belief = new Sparse();
  final BitSet released = new BitSet();
  final int[] accepted;
  double surprise;
  boolean impossible;
  boolean converged;

  public BeliefUpdate(int modalities) {
    accepted = new int[modalities];
  }

  void conclude(double surprise, boolean impossible, boolean converged) {
    this.surprise = surprise;
    this.impossible = impossible;
    this.converged = converged;
  }

  public Sparse prior() {
    return prior;
  }

  public Sparse belief() {
    return belief;
  }

  /** The observation, less any outcome that no state could explain. Read-only. */
  public int[] accepted() {
    return accepted;
  }

  /** −ln p(o | the past); for mean-field inference, the free energy that bounds it. */
  public double surprise() {
    return surprise;
  }

  public boolean impossible() {
    return impossible;
  }

  public boolean converged() {
    return converged;
  }
}
