package umwelt.results.rows;

import java.util.Map;

/**
 * What one agent, or several alike, told their neighbours at one step, in the world's terms.
 *
 * @param kind beliefs, evidence or experience
 * @param seat the sender's, from 0; −1 where several are pooled
 * @param senders how many agents it stands for
 * @param lnWeights for beliefs and evidence: by factor, the logarithm of each state's weight,
 *     summed over the senders
 * @param before for experience: the sender's observation a step earlier; empty at the first step
 * @param action for experience: what the sender did since, or −1
 * @param outcomes for experience: what it has just seen; otherwise empty
 */
public record Message(
    String kind,
    int seat,
    int senders,
    Map<String, double[]> lnWeights,
    int[] before,
    int action,
    int[] outcomes) {
  private static final int[] NONE = {};

  public static Message ofWeights(
      String kind, int seat, int senders, Map<String, double[]> lnWeights) {
    return new Message(kind, seat, senders, lnWeights, NONE, -1, NONE);
  }

  /** The same from so many senders. */
  public Message pooled(int count) {
    return new Message(kind, -1, count, lnWeights, before, action, outcomes);
  }
}
