package umwelt.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Serves a {@link LiveFeed} to browsers on this machine. It serves no file, and takes no orders.
 */
public final class LiveServer implements AutoCloseable {
  private static final int THREADS = 8;
  private static final Duration LONGEST_FAREWELL = Duration.ofMillis(1500);

  private final LiveFeed feed;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, LiveServer::daemon);
  private final AtomicInteger answering = new AtomicInteger();

  /** When a page was last told that more would follow, unless it has asked again since. */
  private final Deque<Long> expected = new LinkedBlockingDeque<>(THREADS);

  /** Starts on a port of 127.0.0.1; 0 means any that is free. */
  public LiveServer(LiveFeed feed, int port) throws IOException {
    this.feed = feed;
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    server = HttpServer.create(new InetSocketAddress(loopback, port), 0);
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + address().getPort() + "/";
  }

  InetSocketAddress address() {
    return server.getAddress();
  }

  /** Gives open pages a moment to fetch the final report, and stops. */
  @Override
  public void close() {
    long deadline = System.nanoTime() + LONGEST_FAREWELL.toNanos();
    try {
      while (feed.isFinished() && isWatched() && System.nanoTime() - deadline < 0) {
        Thread.sleep(10);
      }
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    }
    server.stop(0);
    threads.shutdownNow();
  }

  private boolean isWatched() {
    Long latest = expected.peekLast();
    return answering.get() > 0
        || (latest != null && System.nanoTime() - latest < 2 * LONGEST_FAREWELL.toNanos());
  }

  private void handle(HttpExchange exchange) throws IOException {
    answering.incrementAndGet();
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      if (!isAddressedHere(exchange.getRequestHeaders())) {
        send(exchange, 403, "text/plain", ("Use " + url()).getBytes(UTF_8));
      } else if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD");
        send(exchange, 405, "text/plain", "This page is read-only.".getBytes(UTF_8));
      } else if ("/".equals(path)) {
        LiveFeed.Snapshot snapshot = feed.current();
        ByteArrayOutputStream page = new ByteArrayOutputStream();
        Page.ofRun().write(snapshot.contents(), snapshot.live(), page);
        send(exchange, 200, "text/html", page.toByteArray());
        expectMore(snapshot);
      } else if ("/next".equals(path)) {
        expected.pollLast();
        LiveFeed.Snapshot snapshot = feed.next();
        send(exchange, 200, "application/json", snapshot.contents().getBytes(UTF_8));
        expectMore(snapshot);
      } else {
        send(exchange, 404, "text/plain", "There is no such page.".getBytes(UTF_8));
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    } finally {
      answering.decrementAndGet();
    }
  }

  private void expectMore(LiveFeed.Snapshot snapshot) {
    while (snapshot.live() && !expected.offerLast(System.nanoTime())) {
      expected.pollFirst();
    }
  }

  /** Another site can point its own name at 127.0.0.1, but cannot make a browser send ours. */
  private boolean isAddressedHere(Headers request) {
    List<String> hosts = request.getOrDefault("Host", List.of());
    String host = hosts.size() == 1 ? hosts.get(0).toLowerCase(Locale.ROOT) : "";
    String withPort = host.contains(":") ? host : host + ":80";
    int port = address().getPort();
    return withPort.equals("127.0.0.1:" + port) || withPort.equals("localhost:" + port);
  }

  private static void send(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type + "; charset=utf-8");
    headers.set("Cache-Control", "no-store");
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("X-Frame-Options", "DENY");
    headers.set("Cross-Origin-Resource-Policy", "same-origin");
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(status, head ? -1 : body.length);
    if (!head) {
      exchange.getResponseBody().write(body);
    }
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "watch");
    thread.setDaemon(true);
    return thread;
  }
}
