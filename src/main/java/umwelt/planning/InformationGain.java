package umwelt.planning;

/** Which mutual information between states and observations a policy is credited with. */
public enum InformationGain {
  /** Σ_τ I(s_τ; o_τ), with o joint over modalities: the paper's tables. */
  PER_STEP,
  /** I(all future states; all future observations): the paper's definition. */
  TRAJECTORY,
  /** Σ_τ Σ_m I(s_τ; o_τᵐ): pymdp's, which counts two sensors of one fact twice. */
  PER_MODALITY,
  /** None at all, which leaves utility and novelty. */
  NONE
}
