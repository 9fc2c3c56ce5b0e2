package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.engine.protocol.GroupAnswer;
import umwelt.engine.protocol.GroupOrder;
import umwelt.engine.protocol.Order;
import umwelt.episode.Observation;

/** The agents of a spread block that live on one host, as its {@link GatewayActor} sees them. */
final class RemoteGroup {
  /** Their positions in the block. */
  final int[] members;

  private final long id;
  private final ActorRef<Host.Command> host;
  private GroupOrder.@Nullable GroupStart start;

  /** The batch that is being gathered. */
  private List<AgentActor.Observe> observations = new ArrayList<>();

  private IntStream.Builder observers = IntStream.builder();
  private IntStream.Builder learners = IntStream.builder();
  private boolean save;
  private boolean hasNews;

  /** The observations of the batch that is under way. */
  private List<AgentActor.Observe> sent = List.of();

  private RemoteGroup(
      long id, ActorRef<Host.Command> host, int[] members, GroupOrder.GroupStart start) {
    this.id = id;
    this.host = host;
    this.members = members;
    this.start = start;
  }

  /**
   * Deals a block's agents to the hosts' threads in turn, so that each host gets its share of every
   * population.
   */
  static List<RemoteGroup> of(
      Order order, int[] agents, byte[][] states, List<Host.HostShare> shares) {
    int threads = shares.stream().mapToInt(Host.HostShare::threads).sum();
    List<RemoteGroup> groups = new ArrayList<>();
    int taken = 0;
    for (Host.HostShare share : shares) {
      int first = taken;
      taken += share.threads();
      int[] members =
          IntStream.range(0, agents.length)
              .filter(i -> i % threads >= first && i % threads < first + share.threads())
              .toArray();
      GroupOrder.GroupStart start =
          new GroupOrder.GroupStart(
              order.block().job(),
              IntStream.of(members).map(i -> agents[i]).toArray(),
              states.length == 0
                  ? states
                  : IntStream.of(members).mapToObj(i -> states[i]).toArray(byte[][]::new));
      groups.add(new RemoteGroup(order.ticket(), share.host(), members, start));
    }
    return groups;
  }

  void add(int agent, AgentActor.Command message) {
    hasNews = true;
    if (message instanceof AgentActor.Observe observe) {
      observers.add(agent);
      observations.add(observe);
    } else if (message instanceof AgentActor.Learn) {
      learners.add(agent);
    } else {
      save = true;
    }
  }

  /** Sends the batch, and tells whether there was one. */
  boolean send(Consumer<GroupAnswer> onAnswer) {
    if (!hasNews) {
      return false;
    }
    sent = observations;
    List<Observation> shown = sent.stream().map(AgentActor.Observe::observation).toList();
    host.tell(
        new Host.Serve(
            new GroupOrder(
                id, start, observers.build().toArray(), shown, learners.build().toArray(), save),
            onAnswer));
    start = null;
    observations = new ArrayList<>();
    observers = IntStream.builder();
    learners = IntStream.builder();
    save = false;
    hasNews = false;
    return true;
  }

  /** Passes the replies on as the agents would have, and notes the worlds that got any. */
  void deliver(
      GroupAnswer answer,
      ActorRef<BlockActor.Command> block,
      Set<ActorRef<WorldActor.Command>> woken) {
    for (GroupAnswer.ActionReply choice : answer.choices()) {
      AgentActor.Observe asked = sent.get(choice.observation());
      asked.replyTo().tell(new WorldActor.Act(asked.seat(), choice.action(), choice.beliefs()));
      woken.add(asked.replyTo());
    }
    for (GroupAnswer.SpeechReply speech : answer.speeches()) {
      AgentActor.Observe asked = sent.get(speech.observation());
      asked.replyTo().tell(new WorldActor.Say(asked.seat(), speech.lnWeights()));
      woken.add(asked.replyTo());
    }
    for (GroupAnswer.LearningReply learned : answer.outcomes()) {
      block.tell(new BlockActor.Learned(members[learned.agent()], learned.outcome()));
    }
    for (int agent = 0; agent < answer.states().length; agent++) {
      block.tell(new BlockActor.Saved(members[agent], answer.states()[agent]));
    }
  }
}
