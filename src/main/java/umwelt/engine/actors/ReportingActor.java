package umwelt.engine.actors;

import akka.actor.typed.Behavior;
import akka.actor.typed.ExtensibleBehavior;
import akka.actor.typed.Signal;
import akka.actor.typed.TypedActorContext;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.util.function.Consumer;
import umwelt.engine.failure.HeapWatch;

/**
 * An actor that says why it failed before it stops. Akka's own failure signal names neither the
 * agent nor the episode, and an {@link Error} would pass it by and leave the run hanging.
 */
public abstract class ReportingActor<T> extends ExtensibleBehavior<T> {
  private final int timesHeapWasFull = HeapWatch.timesFull();

  /** One state of an actor whose states are behaviours. */
  public static <T> Behavior<T> of(Receive<T> handlers, Consumer<Throwable> onFailure) {
    return new ReportingActor<T>() {
      @Override
      Behavior<T> handle(ActorContext<T> context, T message) throws Exception {
        return handlers.receiveMessage(message);
      }

      @Override
      void report(Throwable cause) {
        onFailure.accept(cause);
      }
    };
  }

  abstract Behavior<T> handle(ActorContext<T> context, T message) throws Exception;

  abstract void report(Throwable cause);

  @Override
  public final Behavior<T> receive(TypedActorContext<T> context, T message) {
    if (HeapWatch.timesFull() != timesHeapWasFull) {
      // Whoever waits for the run sees the same. Dropping this actor's state makes room to wind up.
      return Behaviors.ignore();
    }
    try {
      return handle(context.asJava(), message);
    } catch (Throwable cause) {
      if (HeapWatch.explains(cause)) {
        HeapWatch.giveUp();
      } else {
        report(cause);
      }
      return Behaviors.ignore();
    }
  }

  @Override
  public final Behavior<T> receiveSignal(TypedActorContext<T> context, Signal signal) {
    return Behaviors.same();
  }
}
