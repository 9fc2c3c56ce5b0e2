package umwelt.world.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * A process that serves a coin to guess. Seat s is over after 2 + s guesses. It logs its id and
 * every request to the file in its argument, and misbehaves as the options say.
 */
public final class MockWorld {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Map<Integer, JsonNode> setups = new HashMap<>();
  private final Map<Integer, Play> plays = new HashMap<>();

  private static final class Play {
    final JsonNode options;
    final SplittableRandom random;
    int guesses;

    Play(JsonNode options, long seed) {
      this.options = options;
      random = new SplittableRandom(seed);
    }
  }

  public static List<String> java(Class<?> main) {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-cp",
        System.getProperty("java.class.path"),
        main.getName());
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path log = Path.of(arguments[0]);
    Files.writeString(log, ProcessHandle.current().pid() + "\n");
    MockWorld mock = new MockWorld();
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      Files.writeString(log, line + "\n", StandardOpenOption.APPEND);
      System.out.println(mock.answer(JSON.readTree(line)));
    }
    // It ignores the end of its input, so only being killed ends it in time.
    Thread.sleep(120_000);
  }

  private String answer(JsonNode request) throws InterruptedException {
    ObjectNode reply = JSON.createObjectNode().put("id", request.get("id").asInt());
    if (request.get("type").asText().equals("describe")) {
      JsonNode options = request.get("options");
      setups.put(request.get("setup").asInt(), options);
      reply.put("protocol", 1).put("agents", options.path("seats").asInt(1));
      reply.putArray("actions").add("heads").add("tails");
      reply.putArray("modalities").addObject().put("name", "coin").put("outcomes", 2);
      reply.putArray("measures").add("bonus");
      return overlaid(reply, options.path("describe")).toString();
    }
    JsonNode options = setups.get(0);
    switch (options.path("fault").asText()) {
      case "die" -> System.exit(3);
      case "stall" -> Thread.sleep(120_000);
      case "print" -> System.out.println("loading...");
      case "mute" -> System.out.close();
      default -> {}
    }
    ArrayNode worlds = reply.putArray("worlds");
    for (JsonNode world : request.get("worlds")) {
      advance(world, worlds.addArray());
    }
    return overlaid(reply, options.path("step")).toString();
  }

  private void advance(JsonNode request, ArrayNode seats) {
    int number = request.get("world").asInt();
    if (request.has("seed")) {
      plays.put(
          number, new Play(setups.get(request.get("setup").asInt()), request.get("seed").asLong()));
    } else {
      plays.get(number).guesses++;
    }
    Play play = plays.get(number);
    int coin = play.random.nextInt(2);
    for (int seat = 0; seat < play.options.path("seats").asInt(1); seat++) {
      JsonNode action = request.path("actions").path(seat);
      if (action.isNull()) {
        seats.addNull();
        continue;
      }
      ObjectNode reply = seats.addObject();
      reply.putArray("observation").add(coin);
      reply.put("reward", action.asInt(-1) == coin ? 1 : 0).put("over", play.guesses == 2 + seat);
      reply.putObject("measures").put("bonus", play.options.path("bonus").asDouble());
      overlaid(reply, play.options.path("seat"));
    }
  }

  private static ObjectNode overlaid(ObjectNode reply, JsonNode changes) {
    return changes instanceof ObjectNode object ? reply.setAll(object) : reply;
  }
}
