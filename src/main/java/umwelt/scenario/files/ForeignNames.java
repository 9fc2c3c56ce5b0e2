package umwelt.scenario.files;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** What pymdp, SPM and the literature call our keys. */
final class ForeignNames {
  private static final Map<String, String> ADVICE = new HashMap<>();

  static {
    key("planning.precision (or planning.discount, if a discount is meant)", "gamma");
    key(
        "planning.precision, if an inverse temperature is meant. SPM's beta is 1 / precision, so its beta = 4 is precision = 0.25. SPM updates it within a trial, and here it is fixed",
        "beta");
    key("planning.precision", "inverse-temperature", "policy-precision");
    key("planning.action-precision (or q-learning.rate, for a Q-learner)", "alpha");
    key("planning.horizon", "policy-len", "policy-length", "si-horizon", "depth", "lookahead");
    key("planning.action = sample or best", "action-selection", "sampling-mode");
    key("planning.novelty", "use-param-info-gain", "curiosity");
    key("planning.information-gain, which may be none", "use-states-info-gain");
    key("planning.utility", "use-utility");
    key("planning.inductive.goals", "h", "use-inductive");
    key("planning.inductive.depth", "inductive-depth", "ii-depth");
    key("planning.inductive.threshold", "inductive-threshold", "ii-threshold");
    key("planning.inductive.epsilon", "inductive-epsilon");
    key("planning.type = sophisticated", "sophisticated");
    key("planning.prune", "si-state-prune-threshold", "si-policy-prune-threshold");
    key("planning.habits, or planning.policies with weights", "e", "policy-prior");
    key("planning.discount", "discount-factor");
    key("preferences", "c");
    key("inference.type", "inference-algo");
    key("learning.rate", "lr", "learning-rate", "eta");
    key("learning.rates.A", "lr-pa");
    key("learning.rates.B", "lr-pb");
    key("learning.rates.D", "lr-pd");
    key(
        "learning.retention, which is 1 less the share that is forgotten",
        "forgetting",
        "forget",
        "forgetting-rate",
        "decay",
        "fr",
        "fr-pa",
        "fr-pb",
        "fr-pd");
    key("learning.retention", "omega");
    key(
        "learning.A.MODALITY { prior = model, strength = 1 }",
        "pa",
        "learn-a",
        "modalities-to-learn");
    key("learning.B.FACTOR { prior = model, strength = 1 }", "pb", "learn-b", "factors-to-learn");
    key("learning.D.FACTOR { prior = model, strength = 1 }", "pd", "learn-d");
    key("learning.when", "learning-mode");
    key("size", "batch-size", "num-agents", "n-agents");
    topLevel("steps", "t", "timesteps", "num-timesteps", "num-steps");
    topLevel("episodes", "trials", "num-trials", "n-trials", "num-episodes");
  }

  private ForeignNames() {}

  static Optional<String> advice(String key) {
    return Optional.ofNullable(ADVICE.get(key.toLowerCase(Locale.ROOT).replace('_', '-')));
  }

  private static void key(String ours, String... theirs) {
    Arrays.stream(theirs)
        .forEach(name -> ADVICE.put(name, "Umwelt calls it populations.NAME." + ours));
  }

  private static void topLevel(String ours, String... theirs) {
    Arrays.stream(theirs)
        .forEach(name -> ADVICE.put(name, "Umwelt calls it " + ours + ", at the top level"));
  }
}
