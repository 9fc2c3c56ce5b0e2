package umwelt.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import umwelt.model.Numbers;
import umwelt.model.PortableMath;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.results.rows.Message;

/**
 * How {@code explain} puts messages into words.
 *
 * @param world names the actions and outcomes in them
 * @param factors those of the agent that hears them
 */
record HeardText(Structure world, List<Variable> factors) {
  private static final int MOST_SHOWN = 12;

  /** One line for each message, or for the first few. */
  List<String> lines(List<Message> heard) {
    List<String> lines = new ArrayList<>(heard.stream().limit(MOST_SHOWN).map(this::line).toList());
    if (heard.size() > MOST_SHOWN) {
      lines.add("… and " + Numbers.count(heard.size() - MOST_SHOWN) + " more");
    }
    return lines;
  }

  /** A message's weights for one factor, scaled to sum to one. */
  static double[] normalised(double[] lnWeights) {
    double[] weights = lnWeights.clone();
    PortableMath.softmax(weights, weights.length);
    return weights;
  }

  private String line(Message message) {
    String who =
        message.seat() >= 0
            ? "seat " + (message.seat() + 1)
            : Numbers.count(message.senders(), "other");
    if (message.outcomes().length > 0) {
      return who
          + (message.action() < 0 ? "" : " took " + world.actionLabel(message.action()) + " and")
          + " saw "
          + ExplanationText.outcomes(world, message.outcomes(), modality -> true);
    }
    return who
        + ", "
        + message.kind()
        + (message.senders() > 1 ? " multiplied" : "")
        + ": "
        + message.lnWeights().entrySet().stream()
            .map(this::weights)
            .collect(Collectors.joining("; "));
  }

  private String weights(Map.Entry<String, double[]> said) {
    return factors.stream()
        .filter(
            factor ->
                factor.name().equals(said.getKey()) && factor.size() == said.getValue().length)
        .findFirst()
        .map(
            factor ->
                factor.name()
                    + " "
                    + ExplanationText.entries(normalised(said.getValue()), factor::label))
        .orElse(said.getKey() + ", which its model lacks");
  }
}
