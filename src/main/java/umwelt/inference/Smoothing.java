package umwelt.inference;

/** How an agent looks back over a finished episode. */
public enum Smoothing {
  /** q(s_τ | the whole episode), by a forward and a backward pass. */
  FORWARD_BACKWARD,
  /** The appendix's q = ∏ q(s_τ), by coordinate descent on the free energy. */
  VARIATIONAL
}
