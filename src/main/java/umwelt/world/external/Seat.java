package umwelt.world.external;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import umwelt.model.Variable;

/** What the process has told one agent in this episode, checked as it arrives. */
final class Seat {
  private static final double LARGEST = 1e100;

  private final Description description;
  private final double[] reported;
  private int[] outcomes = {};
  private int[] state = {};
  private double reward;
  private double totalReward;
  private int observations;
  private boolean over;
  private boolean terminated;
  private boolean[] mask = {};

  Seat(Description description) {
    this.description = description;
    reported = new double[description.measures().size()];
    Arrays.fill(reported, Double.NaN);
  }

  void read(JsonNode reply) {
    outcomes = indices(reply, "observation", description.model().structure().modalities());
    state =
        reply.hasNonNull("state")
            ? indices(reply, "state", description.model().structure().factors())
            : new int[0];
    reward = reply.has("reward") ? number("reward", reply.get("reward")) : 0;
    totalReward += reward;
    observations++;
    boolean truncated = flag(reply, "truncated");
    over = flag(reply, "over") || truncated;
    terminated = over && !truncated;
    mask = reply.hasNonNull("allowed") ? mask(reply.get("allowed")) : new boolean[0];
    if (reply.hasNonNull("measures")) {
      readMeasures(reply.get("measures"));
    }
  }

  double observe(int[] out) {
    System.arraycopy(outcomes, 0, out, 0, outcomes.length);
    return reward;
  }

  void state(int[] out) {
    System.arraycopy(state, 0, out, 0, state.length);
  }

  boolean isOver() {
    return over;
  }

  boolean hasTerminated() {
    return terminated;
  }

  boolean[] mask() {
    return mask;
  }

  void measure(double[] out) {
    out[0] = totalReward;
    out[1] = observations - 1;
    System.arraycopy(reported, 0, out, Description.OWN_MEASURES.size(), reported.length);
  }

  private void readMeasures(JsonNode measures) {
    if (!measures.isObject()) {
      throw ProtocolErrors.nonsense("an object for \"measures\"", measures);
    }
    for (Map.Entry<String, JsonNode> measure : measures.properties()) {
      int index = description.measures().indexOf(measure.getKey());
      if (index < 0) {
        throw ProtocolErrors.nonsense(
            "only the measures " + description.measures(), measure.getKey());
      }
      JsonNode value = measure.getValue();
      reported[index] = value.isNull() ? Double.NaN : number(measure.getKey(), value);
    }
  }

  private boolean[] mask(JsonNode allowed) {
    boolean[] flags = new boolean[description.model().structure().actions()];
    String expected = "for \"allowed\" a list of actions, each from 0 to " + (flags.length - 1);
    if (!allowed.isArray()) {
      throw ProtocolErrors.nonsense(expected, allowed);
    }
    for (JsonNode action : allowed) {
      if (!action.isInt() || action.intValue() < 0 || action.intValue() >= flags.length) {
        throw ProtocolErrors.nonsense(expected, allowed);
      }
      flags[action.intValue()] = true;
    }
    return flags;
  }

  private static boolean flag(JsonNode reply, String key) {
    if (reply.has(key) && !reply.get(key).isBoolean()) {
      throw ProtocolErrors.nonsense("true or false for \"" + key + "\"", reply.get(key));
    }
    return reply.path(key).booleanValue();
  }

  private static double number(String key, JsonNode value) {
    if (!value.isNumber() || Math.abs(value.doubleValue()) > LARGEST) {
      throw ProtocolErrors.nonsense("a number within ±1e100 for \"" + key + "\"", value);
    }
    return value.doubleValue();
  }

  private static int[] indices(JsonNode reply, String key, List<Variable> variables) {
    JsonNode list = reply.path(key);
    if (!list.isArray() || list.size() != variables.size()) {
      throw ProtocolErrors.nonsense("\"" + key + "\", a list of " + variables.size(), reply);
    }
    int[] indices = new int[variables.size()];
    for (int i = 0; i < indices.length; i++) {
      Variable variable = variables.get(i);
      indices[i] = list.get(i).intValue();
      if (!list.get(i).isInt() || indices[i] < 0 || indices[i] >= variable.size()) {
        throw ProtocolErrors.nonsense(
            "a whole number from 0 to " + (variable.size() - 1) + " for " + variable.name(),
            list.get(i));
      }
    }
    return indices;
  }
}
