package umwelt.episode;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.model.Links;
import umwelt.model.Names;
import umwelt.results.rows.Message;
import umwelt.scenario.condition.AgentType;
import umwelt.world.shared.SeatChanges;

/** Carries one world's messages from each agent to its neighbours, a step at a time. */
final class MessageExchange {
  /** Where more agents than this all hear each other, their messages are pooled once for all. */
  private static final int MOST_HEARD_APART = 32;

  private Links links = Links.COMPLETE;
  private @Nullable Message[] sent;

  /** Each seat's observation of the step before. */
  private int[][] before;

  private final Map<Object, Message> pools = new LinkedHashMap<>();

  MessageExchange(int seats) {
    sent = new Message[seats];
    before = new int[seats][0];
  }

  void reseat(SeatChanges changes) {
    sent = new Message[changes.from().length];
    before = changes.moved(before, new int[0]);
  }

  void beginStep(Links present) {
    links = present;
    Arrays.fill(sent, null);
    pools.clear();
  }

  void send(int seat, Message message) {
    sent[seat] = message;
  }

  /**
   * Notes what an agent did and saw, and passes it on if it is {@code told}. {@code number} is the
   * seat's that listeners are told.
   */
  void experience(int seat, int number, int action, int[] outcomes, boolean told) {
    if (told) {
      send(
          seat,
          new Message(
              Names.keyword(AgentType.Sending.EXPERIENCE),
              number,
              1,
              Map.of(),
              before[seat],
              action,
              outcomes));
    }
    before[seat] = outcomes;
  }

  /** In the order of the senders' seats. Call it once all have spoken. */
  List<Message> heardBy(int seat) {
    if (links.isComplete() && sent.length > MOST_HEARD_APART) {
      return pooledFor(seat);
    }
    List<Message> heard = new ArrayList<>();
    int end = links.isComplete() ? sent.length : links.start(seat + 1);
    for (int link = links.isComplete() ? 0 : links.start(seat); link < end; link++) {
      int other = links.isComplete() ? link : links.other(link);
      Message message = sent[other];
      if (other != seat && message != null) {
        heard.add(message);
      }
    }
    return heard;
  }

  private List<Message> pooledFor(int seat) {
    if (pools.isEmpty()) {
      Stream.of(sent)
          .filter(Objects::nonNull)
          .forEach(
              message ->
                  pools.merge(key(message), message.pooled(1), (pool, one) -> plus(pool, one, 1)));
    }
    Message own = sent[seat];
    Message ownPool = own == null ? null : pools.get(key(own));
    List<Message> heard = new ArrayList<>(pools.size());
    for (Message pool : pools.values()) {
      Message others = own != null && pool.equals(ownPool) ? plus(pool, own, -1) : pool;
      if (others.senders() > 0) {
        heard.add(others);
      }
    }
    return heard;
  }

  /** Equal for messages that can be pooled. */
  private static Object key(Message message) {
    return List.of(
        message.kind(),
        message.lnWeights().keySet(),
        IntBuffer.wrap(message.before()),
        message.action(),
        IntBuffer.wrap(message.outcomes()));
  }

  private static Message plus(Message pool, Message one, int sign) {
    Map<String, double[]> sums = new LinkedHashMap<>();
    pool.lnWeights()
        .forEach(
            (factor, weights) -> {
              double[] more = Objects.requireNonNull(one.lnWeights().get(factor));
              sums.put(
                  factor,
                  IntStream.range(0, more.length)
                      .mapToDouble(state -> weights[state] + sign * more[state])
                      .toArray());
            });
    return new Message(
        pool.kind(),
        -1,
        pool.senders() + sign,
        sums,
        pool.before(),
        pool.action(),
        pool.outcomes());
  }
}
