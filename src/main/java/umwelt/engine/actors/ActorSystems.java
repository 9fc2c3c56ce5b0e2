package umwelt.engine.actors;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigResolveOptions;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;
import umwelt.engine.failure.HeapWatch;

/** Starts Akka from conf/akka.conf. No scenario, and no application.conf, has a say in it. */
public final class ActorSystems {
  private ActorSystems() {}

  /** Parsed once, on first use. */
  private static final class Bundled {
    static final Config SETTINGS =
        parse("umwelt/conf/akka.conf").withFallback(parse("reference.conf"));

    private static Config parse(String resource) {
      return ConfigFactory.parseResources(ActorSystems.class.getClassLoader(), resource);
    }
  }

  /** Does ahead of time what it can of {@link #start}. */
  public static void preload() {
    LoggerFactory.getILoggerFactory();
    Objects.requireNonNull(Bundled.SETTINGS);
  }

  public static <T> ActorSystem<T> start(Behavior<T> guardian, int threads, Config extra) {
    // Were Akka's threads first to log, SLF4J would print a notice about replaying their calls.
    LoggerFactory.getILoggerFactory();
    Config config =
        extra
            .withFallback(ConfigFactory.parseMap(Map.of("umwelt.threads", threads)))
            .withFallback(Bundled.SETTINGS)
            .resolve(ConfigResolveOptions.noSystem());
    return ActorSystem.create(guardian, "umwelt", config, control());
  }

  /**
   * Waits for what the actors are to deliver.
   *
   * @param heap a watch that began before the actors did
   * @throws IOException if the heap fills or the actors stop before that
   */
  public static <T> T await(CompletableFuture<T> result, ActorSystem<?> system, HeapWatch heap)
      throws IOException {
    IOException full = new IOException(HeapWatch.ADVICE);
    CompletableFuture<?> stopped = system.getWhenTerminated().toCompletableFuture();
    CountDownLatch ended = new CountDownLatch(1);
    CompletableFuture<?> unused =
        CompletableFuture.anyOf(result, stopped)
            .whenComplete((value, failure) -> ended.countDown());
    try {
      while (!ended.await(HeapWatch.MILLIS_BETWEEN_LOOKS, TimeUnit.MILLISECONDS)) {
        if (heap.isFull()) {
          throw full;
        }
      }
    } catch (OutOfMemoryError noRoomToWait) {
      throw full;
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
    if (result.isDone()) {
      return result.join();
    }
    throw heap.wasFull()
        ? full
        : new IOException("the actors stopped unasked. -Dumwelt.akka.log=WARN shows Akka's reason");
  }

  /** Stops the actors, and waits a moment for the memory that they hold. */
  public static void stop(ActorSystem<?> system) {
    CompletableFuture<?> stopped = system.getWhenTerminated().toCompletableFuture();
    system.terminate();
    for (int i = 0; i < 200 && !stopped.isDone(); i++) {
      LockSupport.parkNanos(10_000_000);
    }
  }

  /** Puts an actor on the thread that no agent runs on. */
  public static Props control() {
    return DispatcherSelector.fromConfig("umwelt.control-dispatcher");
  }
}
