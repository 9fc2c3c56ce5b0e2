package umwelt.planning.dense;

/** What is summed over the steps of a plan: −G as a whole, or one of its terms. */
enum ScoredTerm {
  GAIN,
  INFORMATION_GAIN,
  UTILITY,
  NOVELTY,
  AMBIGUITY;

  boolean includes(ScoredTerm part) {
    return this == part || (this == GAIN && part != AMBIGUITY);
  }
}
