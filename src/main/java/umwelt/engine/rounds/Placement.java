package umwelt.engine.rounds;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import umwelt.engine.actors.Host;
import umwelt.results.rows.SliceValues;
import umwelt.results.statistics.SliceBytes;
import umwelt.scenario.Experiment;
import umwelt.store.files.RunListener;

/** Where a run's worlds and agents live. This is all that a cluster run changes. */
public interface Placement {
  /** Akka settings, on top of conf/akka.conf. */
  default Config settings() {
    return ConfigFactory.empty();
  }

  /** Whether the agents take up this JVM's memory. */
  default boolean isLocal() {
    return true;
  }

  /** Starts the hosts as children of the supervisor, and tells it as they come and go. */
  void start(
      ActorContext<Supervisor.Command> supervisor,
      Experiment experiment,
      ActorRef<Host.Answer> reports,
      RunListener listener);

  /** Has another machine format some rows. If it gives nothing, this one formats them. */
  default CompletionStage<Optional<SliceBytes>> formatElsewhere(SliceValues values) {
    return CompletableFuture.completedFuture(Optional.empty());
  }

  /** Called once the run has ended, before its actors are stopped. */
  default void finish() {}
}
