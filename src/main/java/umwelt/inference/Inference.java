package umwelt.inference;

/** How an agent turns observations into beliefs. */
public enum Inference {
  /** Bayes' rule on the joint over all factors. */
  EXACT,
  /** The paper's appendix: q(sᶠ) ∝ prior(sᶠ) · E[p(o|s)], one belief for each factor. */
  FIXED_POINT,
  /** As in pymdp: q(sᶠ) ∝ prior(sᶠ) · exp E[ln p(o|s)], one belief for each factor. */
  MEAN_FIELD
}
