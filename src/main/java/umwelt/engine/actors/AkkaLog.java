package umwelt.engine.actors;

import akka.actor.AbstractActor;
import akka.event.Logging;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Passes Akka's warnings and errors to SLF4J. Akka's own bridge announces itself in the host
 * program's log. Named in conf/akka.conf.
 */
public final class AkkaLog extends AbstractActor {
  private final Logger log = LoggerFactory.getLogger("akka");

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(
            Logging.InitializeLogger.class,
            start -> getSender().tell(Logging.loggerInitialized(), getSelf()))
        .match(
            Logging.Error.class,
            error -> log.error("{}: {}", error.message(), error.cause().toString()))
        .match(Logging.Warning.class, warning -> log.warn("{}", warning.message()))
        .matchAny(other -> {})
        .build();
  }
}
