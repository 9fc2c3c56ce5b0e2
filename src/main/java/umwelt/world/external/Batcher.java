package umwelt.world.external;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;

/** Gathers the requests that arrive while the process is busy into its next line. */
final class Batcher {
  /** Bounds the work that the time limit must cover. */
  private static final int MOST_REQUESTS = 1000;

  private record Request(JsonNode body, Consumer<JsonNode> reader, CompletableFuture<Void> done) {}

  private final Channel channel;
  private final BlockingQueue<Request> waiting = new LinkedBlockingQueue<>();
  private final Executor sender = Channel.daemon("world-batches");
  private final BitSet inUse = new BitSet();

  Batcher(Channel channel) {
    this.channel = channel;
  }

  Channel channel() {
    return channel;
  }

  /** The lowest free number, so that the process need keep no more worlds than are in play. */
  synchronized int takeNumber() {
    int number = inUse.nextClearBit(0);
    inUse.set(number);
    return number;
  }

  synchronized void returnNumber(int number) {
    inUse.clear(number);
  }

  /** Completes once {@code reader} has had the reply. */
  CompletionStage<Void> send(JsonNode body, Consumer<JsonNode> reader) {
    Request request = new Request(body, reader, new CompletableFuture<>());
    waiting.add(request);
    sender.execute(this::sendWaiting);
    return request.done;
  }

  private void sendWaiting() {
    List<Request> batch = new ArrayList<>();
    if (waiting.drainTo(batch, MOST_REQUESTS) == 0) {
      return;
    }
    try {
      exchange(batch);
      batch.forEach(request -> request.done.complete(null));
    } catch (RuntimeException | Error thrown) {
      Throwable fault = thrown instanceof UncheckedIOException io ? channel.broken(io) : thrown;
      // After Ctrl-C we ended the process ourselves. Left unanswered, the run ends as interrupted.
      if (!channel.jvmIsEnding()) {
        batch.forEach(request -> request.done.completeExceptionally(fault));
      }
    }
  }

  private void exchange(List<Request> batch) {
    ObjectNode line = JsonNodeFactory.instance.objectNode().put("type", "step");
    ArrayNode bodies = line.putArray("worlds");
    batch.forEach(request -> bodies.add(request.body));
    JsonNode reply = channel.exchange(line);
    if (reply.hasNonNull("error")) {
      throw ProtocolErrors.of("failed: " + reply.get("error").asText());
    }
    JsonNode worlds = reply.path("worlds");
    if (!worlds.isArray() || worlds.size() != batch.size()) {
      throw ProtocolErrors.nonsense("\"worlds\", a list of " + batch.size(), reply);
    }
    for (int i = 0; i < batch.size(); i++) {
      batch.get(i).reader.accept(worlds.get(i));
    }
  }
}
