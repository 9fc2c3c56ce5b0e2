package umwelt.world.external;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import umwelt.model.Numbers;

/** One JSON line out and one back, within a time limit. The first fault kills the process. */
final class Channel {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final ChildProcess child;
  private final Duration timeout;

  /** A read from a pipe cannot be given a time limit, so it has a thread that can be left. */
  private final ExecutorService pipes = daemon("world-pipes");

  private long lines;
  private @Nullable UncheckedIOException fault;

  Channel(ChildProcess child, Duration timeout) {
    this.child = child;
    this.timeout = timeout;
  }

  /** One thread, which ends when idle and never keeps the JVM alive. */
  static ExecutorService daemon(String name) {
    return new ThreadPoolExecutor(
        0,
        1,
        5,
        SECONDS,
        new LinkedBlockingQueue<>(),
        work -> {
          Thread thread = new Thread(work, name);
          thread.setDaemon(true);
          return thread;
        });
  }

  synchronized JsonNode exchange(ObjectNode request) {
    if (fault != null) {
      throw fault;
    }
    long id = ++lines;
    try {
      return parse(answer(request.put("id", id).toString()), id);
    } catch (UncheckedIOException found) {
      throw broken(found);
    }
  }

  /** None if the process has failed already, since that has been reported. */
  synchronized Optional<JsonNode> lastExchange(ObjectNode request) {
    return fault == null ? Optional.of(exchange(request)) : Optional.empty();
  }

  /** Ends the conversation. Every later request gets the same fault, whichever is reported. */
  synchronized UncheckedIOException broken(UncheckedIOException found) {
    if (fault == null) {
      fault = found;
      child.kill();
    }
    return fault;
  }

  boolean jvmIsEnding() {
    return child.jvmIsEnding();
  }

  void close() {
    child.end();
  }

  private String answer(String line) {
    try {
      return pipes
          .submit(() -> child.ask(line))
          .get(timeout.toNanos(), NANOSECONDS)
          .orElseThrow(() -> ProtocolErrors.of(child.fate()));
    } catch (TimeoutException stalled) {
      String seconds = Numbers.brief(timeout.toNanos() / 1e9);
      throw ProtocolErrors.of(
          child.isAlive()
              ? "gave no answer in " + seconds + " s. If it is only slow, raise --world-timeout"
              : child.fate());
    } catch (ExecutionException failed) {
      throw failed.getCause() instanceof UncheckedIOException known
          ? known
          : ProtocolErrors.of("could not be read: " + failed.getCause());
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw ProtocolErrors.of("was stopped");
    }
  }

  private static JsonNode parse(String line, long id) {
    JsonNode reply;
    try {
      reply = JSON.readTree(line);
    } catch (JsonProcessingException notJson) {
      throw ProtocolErrors.nonsense(
          "a line of JSON (other output belongs on standard error)", line);
    }
    if (!reply.hasNonNull("error") && reply.path("id").longValue() != id) {
      throw ProtocolErrors.nonsense("an object with \"id\": " + id, line);
    }
    return reply;
  }
}
