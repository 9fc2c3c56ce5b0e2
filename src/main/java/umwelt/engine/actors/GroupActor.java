package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import umwelt.engine.failure.FailureText;
import umwelt.engine.protocol.GroupAnswer;
import umwelt.engine.protocol.GroupOrder;
import umwelt.episode.JobContext;
import umwelt.episode.Observation;

/**
 * The parent of the agents that a spread block has on this host. To them it stands in for their
 * worlds and their block: it hands out a batch, and gathers the replies into one answer.
 */
final class GroupActor extends ReportingActor<Object> {
  private final JobContext job;
  private final long group;
  private final Map<Long, ActorRef<AgentActor.Command>> agents = new HashMap<>();
  private final List<GroupAnswer.ActionReply> choices = new ArrayList<>();
  private final List<GroupAnswer.SpeechReply> speeches = new ArrayList<>();
  private final List<GroupAnswer.LearningReply> outcomes = new ArrayList<>();
  private byte[][] states = {};
  private Consumer<GroupAnswer> onAnswer = answer -> {};

  /**
   * An agent may fail on a last observation, when no batch is open. The next one then hears of it.
   */
  private GroupAnswer.@Nullable Fault fault;

  private int awaited;
  private long begunAt;

  private GroupActor(JobContext job, long group) {
    this.job = job;
    this.group = group;
  }

  static Behavior<Object> create(JobContext job, long group) {
    return new GroupActor(job, group);
  }

  @Override
  Behavior<Object> handle(ActorContext<Object> context, Object message) {
    if (message instanceof Host.Serve serve) {
      onServe(context, serve);
    } else if (message instanceof WorldActor.Act act) {
      choices.add(new GroupAnswer.ActionReply(act.seat(), act.action(), act.beliefs()));
    } else if (message instanceof WorldActor.Say say) {
      speeches.add(new GroupAnswer.SpeechReply(say.seat(), say.lnWeights()));
    } else if (message instanceof BlockActor.Learned learned) {
      outcomes.add(new GroupAnswer.LearningReply(learned.position(), learned.outcome()));
    } else if (message instanceof BlockActor.Saved saved) {
      states[saved.position()] = saved.state();
    } else if (message instanceof BlockActor.ChildFailed failed) {
      fault = new GroupAnswer.Fault(failed.who(), failed.cause());
    }
    if (awaited > 0 && (fault != null || --awaited == 0)) {
      answer();
    }
    return Behaviors.same();
  }

  @Override
  void report(Throwable cause) {
    fault =
        new GroupAnswer.Fault("a group of a spread world's agents", FailureText.describe(cause));
    answer();
  }

  /**
   * The order counts as one of the messages that are awaited, so that it may need no reply at all.
   */
  private void onServe(ActorContext<Object> context, Host.Serve serve) {
    GroupOrder order = serve.order();
    onAnswer = serve.onAnswer();
    AgentRefs refs = AgentRefs.of(context, job, context.getSelf().narrow());
    for (long key : order.stopped()) {
      tell(new AgentActor.Stop(key));
      agents.remove(key);
    }
    order.started().forEach(agent -> agents.put(agent.key(), refs.start(agent)));
    begunAt = System.nanoTime();
    states = new byte[order.savers().length][];
    awaited = 1 + order.learners().length + states.length;
    for (int i = 0; i < order.observers().length; i++) {
      Observation seen = order.observations().get(i);
      awaited += seen.prompt() == Observation.Prompt.SPEAK || job.needsReply(seen) ? 1 : 0;
      // The agent echoes its seat, so the position in the batch can stand in for it.
      tell(new AgentActor.Observe(order.observers()[i], seen, i, context.getSelf().narrow()));
    }
    for (int i = 0; i < order.learners().length; i++) {
      tell(new AgentActor.Learn(order.learners()[i], i));
    }
    for (int i = 0; i < states.length; i++) {
      tell(new AgentActor.Save(order.savers()[i], i));
    }
  }

  private void tell(AgentActor.Command message) {
    Objects.requireNonNull(agents.get(message.key())).tell(message);
  }

  private void answer() {
    awaited = 0;
    onAnswer.accept(
        fault != null
            ? GroupAnswer.failed(group, fault)
            : new GroupAnswer(
                group,
                List.copyOf(choices),
                List.copyOf(speeches),
                List.copyOf(outcomes),
                states,
                System.nanoTime() - begunAt,
                null));
    choices.clear();
    speeches.clear();
    outcomes.clear();
  }
}
