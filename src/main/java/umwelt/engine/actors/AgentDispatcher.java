package umwelt.engine.actors;

import akka.actor.ActorCell;
import akka.dispatch.Dispatcher;
import akka.dispatch.DispatcherPrerequisites;
import akka.dispatch.Envelope;
import akka.dispatch.Mailbox;
import akka.dispatch.MessageDispatcher;
import akka.dispatch.MessageDispatcherConfigurator;
import com.typesafe.config.Config;
import scala.concurrent.duration.Duration;

/**
 * Runs actors on a {@link LocalQueueExecutor}. An agent that has no other message takes a new one
 * at once, on its sender's thread, unless that keeps work from an idle thread. Queueing it would
 * cost as much as a simple agent's step.
 */
public final class AgentDispatcher extends Dispatcher {

  /** Named in conf/akka.conf. */
  public static final class Configurator extends MessageDispatcherConfigurator {
    private final Dispatcher dispatcher;

    public Configurator(Config config, DispatcherPrerequisites prerequisites) {
      super(config, prerequisites);
      dispatcher = new AgentDispatcher(this, config);
    }

    @Override
    public MessageDispatcher dispatcher() {
      return dispatcher;
    }
  }

  private AgentDispatcher(Configurator configurator, Config config) {
    super(
        configurator,
        config.getString("id"),
        config.getInt("throughput"),
        Duration.Zero(),
        // Akka's own handler stops the actor system after a fatal error.
        (id, threads) ->
            () ->
                new LocalQueueExecutor(
                    id,
                    config.getInt("threads"),
                    threads.newThread(() -> {}).getUncaughtExceptionHandler()),
        Duration.fromNanos(config.getDuration("shutdown-timeout").toNanos()));
  }

  @Override
  public void dispatch(ActorCell receiver, Envelope envelope) {
    Mailbox mailbox = receiver.mailbox();
    // Whoever marks a mailbox as scheduled is the only one to run its actor.
    if (!(envelope.message() instanceof AgentActor.Command)
        || !(Thread.currentThread() instanceof LocalQueueExecutor.QueueThread thread)
        || !thread.runsAtOnce()
        || !mailbox.updateStatus(Mailbox.Open(), Mailbox.Scheduled())) {
      super.dispatch(receiver, envelope);
      return;
    }
    try {
      if (mailbox.hasMessages() || mailbox.hasSystemMessages()) {
        mailbox.enqueue(receiver.self(), envelope);
      } else {
        long began = thread.beginAtOnce();
        receiver.invoke(envelope);
        thread.endAtOnce(began);
      }
    } finally {
      mailbox.setAsIdle();
      registerForExecution(mailbox, false, false);
    }
  }
}
