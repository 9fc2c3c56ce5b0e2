package umwelt.world.external;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;

/**
 * {@code world.type = external}: worlds served by one child process, over the line protocol in
 * docs/protocol.md. The process starts when first needed, and ends with {@link #close} or the JVM.
 */
public final class ExternalKind implements WorldKind, AutoCloseable {
  static final String TYPE = "external";

  private final List<String> command;
  private final Duration timeout;
  private final Function<String, GenerativeModel> modelReader;

  /** Conditions are read again during a run, when asking the process would block an actor. */
  private final Map<JsonNode, ExternalWorld> byOptions = new HashMap<>();

  private @Nullable Batcher batcher;
  private boolean closes;

  /**
   * Prepares to start the command.
   *
   * @param timeout the longest wait for one answer
   * @param modelReader reads the text of a model.json
   */
  public ExternalKind(
      List<String> command, Duration timeout, Function<String, GenerativeModel> modelReader) {
    this.command = List.copyOf(command);
    this.timeout = timeout;
    this.modelReader = modelReader;
  }

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public synchronized World configure(Settings settings) {
    JsonNode options = Options.json(settings, "options");
    ExternalWorld world = byOptions.get(options);
    if (world == null) {
      world = describe(options, settings);
      byOptions.put(options, world);
    }
    int agents = world.capacity();
    if (!settings.isList("agents")
        && !settings.isSection("agents")
        && settings.integer("agents", 1, Integer.MAX_VALUE) != agents) {
      throw settings.fault("agents", "must be " + agents + ", the number this environment seats");
    }
    return world;
  }

  private ExternalWorld describe(JsonNode options, Settings settings) {
    if (batcher == null) {
      batcher = new Batcher(new Channel(ChildProcess.start(command), timeout));
    }
    int setup = byOptions.size();
    ObjectNode request = JsonNodeFactory.instance.objectNode();
    request.put("type", "describe").put("protocol", Description.PROTOCOL).put("setup", setup);
    request.set("options", options);
    JsonNode reply = batcher.channel().exchange(request);
    if (reply.hasNonNull("error")) {
      throw settings.fault("type", "the world's process refused: " + reply.get("error").asText());
    }
    closes |= reply.path("closes").booleanValue();
    try {
      return new ExternalWorld(Description.read(reply, modelReader), setup, batcher);
    } catch (BadInputException unfit) {
      throw ProtocolErrors.of("described a world that cannot be used: " + unfit.getMessage());
    }
  }

  /** Whether a scenario has asked for one of its worlds. */
  public synchronized boolean wasUsed() {
    return batcher != null;
  }

  /** Gives a process that asked for it the time to close its worlds, and returns its warnings. */
  public synchronized List<String> finish() {
    if (batcher == null || !closes || batcher.channel().jvmIsEnding()) {
      return List.of();
    }
    closes = false;
    return batcher
        .channel()
        .lastExchange(JsonNodeFactory.instance.objectNode().put("type", "close"))
        .map(reply -> Description.texts(reply, "warnings"))
        .orElse(List.of());
  }

  @Override
  public synchronized void close() {
    if (batcher != null) {
      batcher.channel().close();
    }
  }
}
