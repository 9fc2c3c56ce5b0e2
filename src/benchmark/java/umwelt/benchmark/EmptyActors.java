package umwelt.benchmark;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import umwelt.engine.actors.ActorSystems;

/** The ceiling on decisions a second: worlds and agents that only pass messages, on two threads. */
@State(Scope.Benchmark)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 4, time = 1)
public class EmptyActors {
  private static final int WORLDS = 10_000;
  private static final int STEPS = 50;

  private record Act(int stepsLeft, CountDownLatch done) {}

  private record Observe(Act last, ActorRef<Act> world) {}

  private ActorSystem<CountDownLatch> system;

  @Setup
  public void start() {
    Behavior<CountDownLatch> guardian =
        Behaviors.setup(
            context -> {
              List<ActorRef<Act>> worlds =
                  Stream.generate(() -> context.spawnAnonymous(world())).limit(WORLDS).toList();
              return Behaviors.receiveMessage(
                  done -> {
                    worlds.forEach(world -> world.tell(new Act(STEPS, done)));
                    return Behaviors.same();
                  });
            });
    system = ActorSystems.start(guardian, 2, ConfigFactory.empty());
  }

  @Benchmark
  @OperationsPerInvocation(WORLDS * STEPS)
  public void exchanges() throws InterruptedException {
    CountDownLatch done = new CountDownLatch(WORLDS);
    system.tell(done);
    done.await();
  }

  @TearDown
  public void stop() {
    system.terminate();
  }

  private static Behavior<Act> world() {
    return Behaviors.setup(
        context -> {
          ActorRef<Observe> agent =
              context.spawnAnonymous(Behaviors.receiveMessage(EmptyActors::answer));
          return Behaviors.receiveMessage(
              act -> {
                if (act.stepsLeft == 0) {
                  act.done.countDown();
                } else {
                  agent.tell(new Observe(act, context.getSelf()));
                }
                return Behaviors.same();
              });
        });
  }

  private static Behavior<Observe> answer(Observe observe) {
    observe.world.tell(new Act(observe.last.stepsLeft - 1, observe.last.done));
    return Behaviors.same();
  }
}
