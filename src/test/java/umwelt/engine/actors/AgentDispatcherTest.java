package umwelt.engine.actors;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AgentDispatcherTest {
  private static final int MESSAGES = 100_000;

  @Test
  void anAgentTakesOneMessageAtATimeAndEachSendersInOrder() throws Exception {
    int[] last = new int[2];
    int[] taken = {0};
    CompletableFuture<Integer> done = new CompletableFuture<>();
    Behavior<AgentActor.Command> agent =
        Behaviors.receiveMessage(
            message -> {
              AgentActor.Learn learn = (AgentActor.Learn) message;
              if (learn.position() != ++last[(int) learn.key()]) {
                done.complete(-1);
              }
              if (++taken[0] == 2 * MESSAGES) {
                done.complete(last[0] + last[1]);
              }
              return Behaviors.same();
            });
    run(
        done,
        2 * MESSAGES,
        Behaviors.setup(
            context -> {
              ActorRef<AgentActor.Command> shared = context.spawnAnonymous(agent);
              for (int sender : new int[] {0, 1}) {
                context.spawnAnonymous(
                    Behaviors.setup(
                        own -> {
                          IntStream.rangeClosed(1, MESSAGES)
                              .forEach(n -> shared.tell(new AgentActor.Learn(sender, n)));
                          return Behaviors.empty();
                        }));
              }
              return Behaviors.empty();
            }));
  }

  @Test
  void slowAgentsOfOneWorldRunOnBothThreadsAtOnce() throws Exception {
    AtomicInteger running = new AtomicInteger();
    CompletableFuture<Integer> most = new CompletableFuture<>();
    Behavior<Object> world =
        Behaviors.setup(
            context -> {
              Behavior<AgentActor.Command> agent =
                  Behaviors.receiveMessage(
                      message -> {
                        // Not before many rounds, in which their steps have been timed.
                        if (running.incrementAndGet() == 2 && message.key() > 300) {
                          most.complete(2);
                        }
                        Thread.sleep(1);
                        running.decrementAndGet();
                        context.getSelf().tell("done");
                        return Behaviors.same();
                      });
              List<ActorRef<AgentActor.Command>> agents =
                  List.of(
                      context.spawnAnonymous(agent),
                      context.spawnAnonymous(agent),
                      context.spawnAnonymous(agent));
              int[] replies = {-1};
              context.getSelf().tell("begin");
              return Behaviors.receiveMessage(
                  reply -> {
                    if (++replies[0] % agents.size() == 0) {
                      agents.forEach(each -> each.tell(new AgentActor.Learn(replies[0], 0)));
                    }
                    return Behaviors.same();
                  });
            });
    run(
        most,
        2,
        Behaviors.setup(
            context -> {
              context.spawnAnonymous(world);
              return Behaviors.empty();
            }));
  }

  private static void run(
      CompletableFuture<Integer> result, int expected, Behavior<Object> guardian) throws Exception {
    ActorSystem<Object> system = ActorSystems.start(guardian, 2, ConfigFactory.empty());
    try {
      assertThat(result.get(60, TimeUnit.SECONDS)).isEqualTo(expected);
    } finally {
      ActorSystems.stop(system);
    }
  }
}
