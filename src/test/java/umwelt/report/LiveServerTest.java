package umwelt.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;

@Timeout(30)
class LiveServerTest {
  private static RunFolder folder;

  private final LiveFeed feed = new LiveFeed();
  private LiveServer server;
  private String here;

  @BeforeAll
  static void run(@TempDir Path home) throws IOException {
    folder = Runs.finished(home, Runs.MAZE);
  }

  @BeforeEach
  void serve() throws IOException {
    feed.started(folder, folder.plan(), 0, 0);
    server = new LiveServer(feed, 0);
    here = "127.0.0.1:" + server.address().getPort();
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void listensOnLoopbackAndAnswersToItsOwnNames() throws IOException {
    assertThat(server.address().getAddress().getHostAddress()).isEqualTo("127.0.0.1");
    assertThat(ask("GET /", here)).startsWith("HTTP/1.1 200").contains("\"name\":\"Maze\"");
    assertThat(ask("HEAD /", here.replace("127.0.0.1", "LocalHost")))
        .startsWith("HTTP/1.1 200")
        .endsWith("\r\n\r\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"other.test:PORT", "127.0.0.1.other.test:PORT", "127.0.0.1", ""})
  void refusesOtherHosts(String host) throws IOException {
    String named = host.replace("PORT", "" + server.address().getPort());
    assertThat(ask("GET /", named)).startsWith("HTTP/1.1 403").doesNotContain("Maze");
    assertThat(ask("GET /next", named)).startsWith("HTTP/1.1 403").doesNotContain("Maze");
  }

  @ParameterizedTest
  @ValueSource(strings = {"POST", "PUT", "DELETE", "OPTIONS"})
  void isReadOnly(String method) throws IOException {
    assertThat(ask(method + " /", here)).startsWith("HTTP/1.1 405").contains("GET, HEAD");
  }

  @Test
  void servesNoFiles() throws IOException {
    assertThat(ask("GET /scenario.conf", here)).startsWith("HTTP/1.1 404");
  }

  @Test
  void readsNoFurtherThanTheRunHasCommitted() throws IOException {
    assertThat(ask("GET /next", here)).contains("\"x\":[]");
    feed.written(folder.plan().rows(), Files.size(folder.path(Log.STATISTICS)));
    assertThat(ask("GET /next", here)).contains("\"x\":[1,2,3,4,5,6,7,8,9,10,11,12]");
  }

  @Test
  void aBrowserThatNeverReadsHoldsTheEndBackOnlyBriefly() throws IOException {
    try (Socket stalled = send("GET /", here)) {
      assertThat(stalled.getInputStream().read()).isEqualTo('H');
      feed.finish(Report.of(folder));
      long start = System.nanoTime();
      server.close();
      assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(Duration.ofSeconds(3));
    }
  }

  private String ask(String request, String host) throws IOException {
    try (Socket socket = send(request, host)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  /** By hand, because HTTP clients set the Host header themselves. */
  private Socket send(String request, String host) throws IOException {
    Socket socket = new Socket(server.address().getAddress(), server.address().getPort());
    String header = host.isEmpty() ? "" : "Host: " + host + "\r\n";
    String text = request + " HTTP/1.1\r\n" + header + "Connection: close\r\n\r\n";
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }
}
