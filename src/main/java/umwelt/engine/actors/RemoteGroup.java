package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import umwelt.engine.protocol.GroupAnswer;
import umwelt.engine.protocol.GroupOrder;
import umwelt.engine.protocol.NewAgent;
import umwelt.engine.protocol.Order;

/** The agents of a spread block that live on one host, as its {@link GatewayActor} sees them. */
final class RemoteGroup {
  /** What is sent to the host at once. */
  private static final class Parcel {
    final List<Long> stopped = new ArrayList<>();
    final List<NewAgent> started = new ArrayList<>();
    final List<AgentActor.Observe> observations = new ArrayList<>();
    final List<AgentActor.Learn> learners = new ArrayList<>();
    final List<AgentActor.Save> savers = new ArrayList<>();
  }

  private final Order order;
  private final ActorRef<Host.Command> host;
  private Parcel gathered = new Parcel();
  private Parcel sent = gathered;

  /** Starts and stops wait for a batch that tells some agent something. */
  private boolean hasNews;

  /** {@code order} is the one that started the block. */
  RemoteGroup(Order order, ActorRef<Host.Command> host) {
    this.order = order;
    this.host = host;
  }

  void start(NewAgent agent) {
    gathered.started.add(agent);
  }

  void add(AgentActor.Command message) {
    hasNews |= !(message instanceof AgentActor.Stop);
    if (message instanceof AgentActor.Stop) {
      gathered.stopped.add(message.key());
    } else if (message instanceof AgentActor.Observe observe) {
      gathered.observations.add(observe);
    } else if (message instanceof AgentActor.Learn learn) {
      gathered.learners.add(learn);
    } else if (message instanceof AgentActor.Save save) {
      gathered.savers.add(save);
    }
  }

  /** Sends the batch, and tells whether there was one. */
  boolean send(Consumer<GroupAnswer> onAnswer) {
    if (!hasNews) {
      return false;
    }
    sent = gathered;
    gathered = new Parcel();
    hasNews = false;
    host.tell(
        new Host.Serve(
            new GroupOrder(
                order.ticket(),
                order.block().job(),
                sent.stopped.stream().mapToLong(key -> key).toArray(),
                sent.started,
                keys(sent.observations),
                sent.observations.stream().map(AgentActor.Observe::observation).toList(),
                keys(sent.learners),
                keys(sent.savers)),
            onAnswer));
    return true;
  }

  /** Passes the replies on as the agents would have, and notes the worlds that got any. */
  void deliver(
      GroupAnswer answer,
      ActorRef<BlockActor.Command> block,
      Set<ActorRef<WorldActor.Command>> woken) {
    for (GroupAnswer.ActionReply choice : answer.choices()) {
      AgentActor.Observe asked = sent.observations.get(choice.observation());
      asked.replyTo().tell(new WorldActor.Act(asked.seat(), choice.action(), choice.beliefs()));
      woken.add(asked.replyTo());
    }
    for (GroupAnswer.SpeechReply speech : answer.speeches()) {
      AgentActor.Observe asked = sent.observations.get(speech.observation());
      asked.replyTo().tell(new WorldActor.Say(asked.seat(), speech.lnWeights()));
      woken.add(asked.replyTo());
    }
    for (GroupAnswer.LearningReply learned : answer.outcomes()) {
      block.tell(
          new BlockActor.Learned(
              sent.learners.get(learned.learner()).position(), learned.outcome()));
    }
    for (int saver = 0; saver < answer.states().length; saver++) {
      block.tell(new BlockActor.Saved(sent.savers.get(saver).position(), answer.states()[saver]));
    }
  }

  private static long[] keys(List<? extends AgentActor.Command> messages) {
    return messages.stream().mapToLong(AgentActor.Command::key).toArray();
  }
}
