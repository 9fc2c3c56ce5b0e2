package umwelt.simulation;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigResolveOptions;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** Starts Akka from conf/akka.conf. No scenario, and no application.conf, has a say in it. */
public final class ActorSystems {
  private ActorSystems() {}

  public static <T> ActorSystem<T> start(Behavior<T> guardian, int threads, Config extra) {
    // Were Akka's threads first to log, SLF4J would print a notice about replaying their calls.
    LoggerFactory.getILoggerFactory();
    ClassLoader loader = ActorSystems.class.getClassLoader();
    Config config =
        extra
            .withFallback(ConfigFactory.parseMap(Map.of("umwelt.threads", threads)))
            .withFallback(ConfigFactory.parseResources(loader, "umwelt/conf/akka.conf"))
            .withFallback(ConfigFactory.parseResources(loader, "reference.conf"))
            .resolve(ConfigResolveOptions.noSystem());
    return ActorSystem.create(guardian, "umwelt", config, control());
  }

  /** Puts an actor on the thread that no agent runs on. */
  public static Props control() {
    return DispatcherSelector.fromConfig("umwelt.control-dispatcher");
  }
}
