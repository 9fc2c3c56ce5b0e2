package umwelt.simulation;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigResolveOptions;
import java.util.Map;
import java.util.Objects;
import org.slf4j.LoggerFactory;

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

  /** Puts an actor on the thread that no agent runs on. */
  public static Props control() {
    return DispatcherSelector.fromConfig("umwelt.control-dispatcher");
  }
}
