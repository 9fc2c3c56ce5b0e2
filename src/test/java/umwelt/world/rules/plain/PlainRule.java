package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A rule with a subject. A null among a share's choices is "any", and a null probability the rest.
 *
 * @param role the one that it stands under, or −1
 */
record PlainRule(int role, boolean otherwise, Phrase condition, List<Part> parts) {
  static final Phrase UNSEEN = Phrase.fixed("unseen", Double.NEGATIVE_INFINITY);

  record Part(List<Phrase> choices, Phrase probability) {}

  /** {@code subject} reads "x becomes". */
  String text(String subject) {
    List<String> texts = new ArrayList<>();
    for (Part part : parts) {
      String choices =
          part.choices.stream()
              .map(choice -> choice == null ? "any" : choice.text(Phrase.SUM))
              .collect(Collectors.joining(" or "));
      texts.add(
          part.probability != null
              ? choices + " with probability " + part.probability.text(Phrase.SUM)
              : (texts.isEmpty() ? "" : "otherwise ") + choices);
    }
    return (otherwise ? "otherwise, " : condition == null ? "" : "when " + condition.text() + ", ")
        + subject
        + (subject.startsWith("the ") ? "" : " " + String.join(", ", texts));
  }

  /** The last one first, and those with "otherwise" at the end. */
  static List<PlainRule> byStrength(List<PlainRule> rules) {
    List<PlainRule> sorted = new ArrayList<>();
    rules.stream().filter(rule -> !rule.otherwise).forEach(rule -> sorted.add(0, rule));
    rules.stream().filter(rule -> rule.otherwise).forEach(sorted::add);
    return sorted;
  }

  /** The value that the strongest rule gives, or NaN if none applies. */
  static double apply(List<PlainRule> rules, int role, int labels, View view) {
    for (PlainRule rule : byStrength(rules)) {
      if ((rule.role < 0 || rule.role == role)
          && (rule.condition == null || rule.condition.holds(view))) {
        double value = rule.draw(labels, view);
        if (!isNaN(value)) {
          return value;
        }
      }
    }
    return NaN;
  }

  private double draw(int labels, View view) {
    Part first = parts.get(0);
    if (first.probability == null && first.choices.size() == 1 && first.choices.get(0) != null) {
      return first.choices.get(0).in(view);
    }
    double u = view.dice().next();
    double sum = 0;
    Part chosen = null;
    for (Part part : parts) {
      sum = part.probability == null ? 1 : sum + part.probability.in(view);
      if (isNaN(sum)) {
        return NaN;
      }
      chosen = chosen == null && u < sum ? part : chosen;
    }
    if (chosen != null) {
      Phrase choice =
          chosen.choices.get(
              chosen.choices.size() == 1 ? 0 : view.dice().below(chosen.choices.size()));
      return choice == null ? view.dice().below(labels) : choice.in(view);
    }
    List<Integer> rest = labels == 0 ? null : unnamed(labels, view);
    return rest == null ? NaN : rest.get(view.dice().below(rest.size()));
  }

  /** For a script's action, whose rules draw nothing. Null if the result has no value. */
  double[] distribution(int labels, View view) {
    double[] probabilities = new double[labels];
    double left = 1;
    for (Part part : parts) {
      double probability = part.probability == null ? left : part.probability.in(view);
      left -= probability;
      for (Phrase choice : part.choices) {
        double label = choice == null ? -1 : choice.in(view);
        if (isNaN(label + probability)) {
          return null;
        }
        for (int each = 0; each < labels; each++) {
          probabilities[each] +=
              probability
                  / part.choices.size()
                  * (choice == null ? 1.0 / labels : each == label ? 1 : 0);
        }
      }
    }
    List<Integer> rest = unnamed(labels, view);
    for (int label : rest) {
      probabilities[label] += left / rest.size();
    }
    return probabilities;
  }

  /** Null if a label that is named has no value. */
  private List<Integer> unnamed(int labels, View view) {
    List<Integer> rest = new ArrayList<>(IntStream.range(0, labels).boxed().toList());
    for (Part part : parts) {
      for (Phrase choice : part.choices) {
        double named = choice == null ? -1 : choice.in(view);
        if (isNaN(named)) {
          return null;
        }
        rest.removeIf(label -> label == named);
      }
    }
    return rest;
  }
}
