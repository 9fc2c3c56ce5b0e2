package umwelt.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.actor.typed.delivery.ConsumerController;
import akka.actor.typed.delivery.ProducerController;
import akka.actor.typed.javadsl.ActorContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One end of a two-way channel, kept by an actor. Akka's reliable delivery cuts messages into
 * chunks, holds the sender back, and sends again whatever the network drops.
 */
final class Link {
  private static final Props DISPATCHER = DispatcherSelector.fromConfig("umwelt.link-dispatcher");

  private final ActorContext<Object> context;
  private final ActorRef<ProducerController.Command<ClusterMessage>> producer;
  private final ActorRef<ConsumerController.Command<ClusterMessage>> consumer;
  private final Deque<ClusterMessage> waiting = new ArrayDeque<>();
  private @Nullable ActorRef<ClusterMessage> next;

  /** The owner must pass every message that it does not know to {@link #receive}. */
  Link(ActorContext<Object> context) {
    this.context = context;
    String name = context.getSelf().path().toSerializationFormat();
    producer =
        context.spawn(
            ProducerController.create(ClusterMessage.class, name, Optional.empty()),
            "producer",
            DISPATCHER);
    consumer = context.spawn(ConsumerController.<ClusterMessage>create(), "consumer", DISPATCHER);
    producer.tell(new ProducerController.Start<>(context.getSelf().narrow()));
    consumer.tell(new ConsumerController.Start<>(context.getSelf().narrow()));
  }

  ClusterMessage.Invite invitation() {
    ActorRefResolver resolver = ActorRefResolver.get(context.getSystem());
    return new ClusterMessage.Invite(
        Nodes.version(),
        resolver.toSerializationFormat(producer),
        resolver.toSerializationFormat(consumer));
  }

  void sendTo(ClusterMessage.Invite other) {
    ActorRefResolver resolver = ActorRefResolver.get(context.getSystem());
    producer.tell(
        new ProducerController.RegisterConsumer<>(resolver.resolveActorRef(other.consumer())));
  }

  /** Also watches the other end, so that the owner hears when it is gone. */
  void listenTo(ClusterMessage.Invite other) {
    ActorRef<ProducerController.Command<ClusterMessage>> source =
        ActorRefResolver.get(context.getSystem()).resolveActorRef(other.producer());
    consumer.tell(new ConsumerController.RegisterToProducerController<>(source));
    context.watch(source);
  }

  void send(ClusterMessage message) {
    waiting.add(message);
    flush();
  }

  /** The message from the other end that this brings, if any. */
  Optional<ClusterMessage> receive(Object message) {
    if (message instanceof ProducerController.RequestNext<?> request) {
      next = request.sendNextTo().<Object>unsafeUpcast().narrow();
      flush();
    } else if (message instanceof ConsumerController.Delivery<?> delivery) {
      delivery.confirmTo().tell(ConsumerController.confirmed());
      return Optional.of((ClusterMessage) delivery.message());
    }
    return Optional.empty();
  }

  private void flush() {
    if (next != null && !waiting.isEmpty()) {
      next.tell(waiting.remove());
      next = null;
    }
  }
}
