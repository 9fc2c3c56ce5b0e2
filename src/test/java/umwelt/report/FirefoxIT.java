package umwelt.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.playback.PlayedWorlds;
import umwelt.results.folder.RunFolder;

/** The page in Firefox, which speaks WebDriver BiDi itself and so needs no driver. */
class FirefoxIT {
  private static final String LOOK =
      """
      (async () => {
        const wait = async ready => { while (!ready()) await new Promise(go => setTimeout(go, 20)); };
        await wait(() => document.querySelector('main[aria-busy=false]'));
        document.querySelector('.player button').click();
        await wait(() => document.querySelector('#world output').textContent === 'Step 4');
        const canvas = document.querySelector('#world canvas');
        canvas.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowUp' }));
        const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
        return JSON.stringify({
          colours: new Set(new Uint32Array(pixels.buffer)).size,
          empty: [...document.querySelectorAll('figure:not([hidden]) .drawing')].filter(e => !e.querySelector('path')).length,
          text: document.body.innerText,
        });
      })()""";

  @TempDir Path home;
  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final List<JsonNode> complaints = new ArrayList<>();
  private int sent;

  @Test
  void itPlaysAWorldAndDrawsEveryFigure() throws Exception {
    Optional<File> firefox = Browser.onPath("firefox");
    assertThat(firefox.isPresent() || !"true".equals(System.getenv("CI")))
        .as("CI needs firefox on the PATH")
        .isTrue();
    Assumptions.assumeTrue(firefox.isPresent());
    RunFolder folder = WorldIT.meadow(home.resolve("meadow"));
    PlayedWorlds.complete(folder, warning -> {});
    Path log = home.resolve("log");
    Process process =
        new ProcessBuilder(
                firefox.orElseThrow().toString(),
                "--headless",
                "--profile",
                Files.createDirectory(home.resolve("profile")).toString(),
                "--remote-debugging-port",
                "0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      Matcher address = Pattern.compile("ws://127\\.0\\.0\\.1:\\d+").matcher("");
      Browser.await("Firefox listens", () -> address.reset(Files.readString(log)).find());
      WebSocket socket = connect(address.group() + "/session");
      ask(socket, "session.new", Map.of("capabilities", Map.of()));
      ask(socket, "session.subscribe", Map.of("events", List.of("log.entryAdded")));
      String tab =
          ask(socket, "browsingContext.getTree", Map.of()).at("/contexts/0/context").asText();
      ask(
          socket,
          "browsingContext.navigate",
          Map.of(
              "context",
              tab,
              "url",
              Report.of(folder).write().toUri().toString(),
              "wait",
              "complete"));

      JsonNode seen =
          RunFolder.json()
              .readTree(
                  ask(
                          socket,
                          "script.evaluate",
                          Map.of(
                              "expression",
                              LOOK,
                              "target",
                              Map.of("context", tab),
                              "awaitPromise",
                              true))
                      .at("/result/value")
                      .asText());

      assertThat(seen.path("colours").asInt()).isGreaterThan(10);
      assertThat(seen.path("empty").asInt(-1)).isZero();
      assertThat(seen.path("text").asText()).contains("Chooses", "Lineages", "deaths = 0.1");
      assertThat(complaints).isEmpty();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().waitFor();
    }
  }

  private WebSocket connect(String address) {
    StringBuilder parts = new StringBuilder();
    return HttpClient.newBuilder()
        .proxy(HttpClient.Builder.NO_PROXY)
        .build()
        .newWebSocketBuilder()
        .buildAsync(
            URI.create(address),
            new WebSocket.Listener() {
              @Override
              public CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
                parts.append(text);
                if (last) {
                  messages.add(parts.toString());
                  parts.setLength(0);
                }
                socket.request(1);
                return null;
              }
            })
        .join();
  }

  private JsonNode ask(WebSocket socket, String method, Map<String, Object> parameters)
      throws Exception {
    socket
        .sendText(
            RunFolder.json()
                .writeValueAsString(Map.of("id", ++sent, "method", method, "params", parameters)),
            true)
        .join();
    while (true) {
      JsonNode message =
          RunFolder.json()
              .readTree(
                  Objects.requireNonNull(
                      messages.poll(60, TimeUnit.SECONDS),
                      "no answer to " + method + " " + complaints));
      if (message.path("id").asInt() == sent) {
        assertThat(message.path("type").asText()).as(message.toString()).isEqualTo("success");
        return message.path("result");
      }
      complaints.add(message);
    }
  }
}
