package umwelt.episode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import umwelt.agent.AgentDesign;
import umwelt.inference.Heard;
import umwelt.model.Variable;
import umwelt.results.rows.Message;
import umwelt.scenario.condition.NameMapping;

/** One step's messages, put into the terms of the agent that hears them. */
record Inbox(AgentDesign design, NameMapping mapping, List<Message> messages) {
  /** By factor, summed over the messages. Only factors that it takes to be common count. */
  double[][] lnWeights() {
    List<Variable> factors = design.model().factors();
    double[][] sums = new double[factors.size()][0];
    for (int f : design.common()) {
      for (Message message : messages) {
        double[] weights = message.lnWeights().get(factors.get(f).name());
        if (weights != null) {
          sums[f] = sums[f].length == 0 ? new double[weights.length] : sums[f];
          for (int state = 0; state < weights.length; state++) {
            sums[f][state] += weights[state];
          }
        }
      }
    }
    return sums;
  }

  /**
   * Equal steps are counted together. One with an action that the agent does not have means nothing
   * to it.
   */
  List<Heard.OthersStep> steps() {
    List<Message> distinct = new ArrayList<>();
    int[] senders = new int[messages.size()];
    for (Message message : messages) {
      if (message.outcomes().length > 0
          && (message.action() < 0 || mapping.ownAction(message.action()) >= 0)) {
        int at = message.seat() < 0 ? distinct.size() : 0;
        while (at < distinct.size() && !isSameStep(distinct.get(at), message)) {
          at++;
        }
        if (at == distinct.size()) {
          distinct.add(message);
        }
        senders[at] += message.senders();
      }
    }
    List<Heard.OthersStep> steps = new ArrayList<>(distinct.size());
    for (Message message : distinct) {
      steps.add(
          new Heard.OthersStep(
              mapping.outcomes(message.before()),
              mapping.ownAction(message.action()),
              mapping.outcomes(message.outcomes()),
              senders[steps.size()]));
    }
    return steps;
  }

  private static boolean isSameStep(Message one, Message other) {
    return one.action() == other.action()
        && Arrays.equals(one.outcomes(), other.outcomes())
        && Arrays.equals(one.before(), other.before());
  }
}
