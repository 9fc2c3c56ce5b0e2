package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import umwelt.engine.failure.FailureText;
import umwelt.engine.protocol.GroupAnswer;
import umwelt.engine.protocol.NewAgent;
import umwelt.engine.protocol.Order;

/**
 * Carries a spread block's messages to its agents, in one batch for each host and step. A batch
 * leaves when every world of the block waits for replies or has ended.
 */
final class GatewayActor extends ReportingActor<Object> {

  /** A change in the number of senders that have yet to flush. */
  private record Senders(int change) {}

  private record Refs(ActorRef<Object> gateway, AtomicLong gained) implements AgentRefs {
    @Override
    public ActorRef<AgentActor.Command> start(NewAgent agent) {
      gateway.tell(agent);
      return gateway.narrow();
    }

    @Override
    public void expect(int senders) {
      gateway.tell(new Senders(senders));
    }

    @Override
    public void flush() {
      expect(-1);
    }

    @Override
    public int mostAwaited() {
      return Integer.MAX_VALUE;
    }

    @Override
    public long nanosGained() {
      return gained.getAndSet(0);
    }
  }

  private record GroupReply(RemoteGroup group, GroupAnswer answer) {}

  private final ActorRef<BlockActor.Command> block;
  private final AtomicLong gained;
  private final List<RemoteGroup> groups = new ArrayList<>();

  /**
   * Agents are dealt to the hosts' threads in turn, so each host has its share of every population.
   */
  private final List<RemoteGroup> byThread = new ArrayList<>();

  private final List<GroupReply> replies = new ArrayList<>();
  private int senders;
  private int awaited;
  private long sentAt;

  private GatewayActor(
      Order order,
      List<Host.HostShare> shares,
      ActorRef<BlockActor.Command> block,
      AtomicLong gained) {
    this.block = block;
    this.gained = gained;
    for (Host.HostShare share : shares) {
      RemoteGroup group = new RemoteGroup(order, share.host());
      groups.add(group);
      byThread.addAll(Collections.nCopies(share.threads(), group));
    }
  }

  /** Starts a gateway as the block's child. */
  static AgentRefs spawn(
      ActorContext<BlockActor.Command> block, Order order, List<Host.HostShare> shares) {
    AtomicLong gained = new AtomicLong();
    return new Refs(
        block.spawnAnonymous(new GatewayActor(order, shares, block.getSelf(), gained)), gained);
  }

  @Override
  Behavior<Object> handle(ActorContext<Object> context, Object message) {
    if (message instanceof AgentActor.Command command) {
      groupOf(command.key()).add(command);
    } else if (message instanceof NewAgent agent) {
      groupOf(agent.key()).start(agent);
    } else if (message instanceof Senders more) {
      senders += more.change;
      if (senders == 0) {
        send(context.getSelf());
      }
    } else if (message instanceof GroupReply reply) {
      onReply(reply);
    }
    return Behaviors.same();
  }

  @Override
  void report(Throwable cause) {
    block.tell(
        new BlockActor.ChildFailed("the gateway of a spread world", FailureText.describe(cause)));
  }

  private RemoteGroup groupOf(long key) {
    return byThread.get((int) (key % byThread.size()));
  }

  private void send(ActorRef<Object> self) {
    sentAt = System.nanoTime();
    for (RemoteGroup group : groups) {
      awaited += group.send(answer -> self.tell(new GroupReply(group, answer))) ? 1 : 0;
    }
  }

  /** No world hears anything until all hosts have answered, so the worlds keep in step. */
  private void onReply(GroupReply reply) {
    GroupAnswer.Fault fault = reply.answer.failure();
    if (fault != null) {
      block.tell(new BlockActor.ChildFailed(fault.who(), fault.cause()));
      return;
    }
    replies.add(reply);
    if (--awaited > 0) {
      return;
    }
    long worked = replies.stream().mapToLong(each -> each.answer.nanos()).sum();
    gained.addAndGet(worked - (System.nanoTime() - sentAt));
    Set<ActorRef<WorldActor.Command>> woken = new HashSet<>();
    replies.forEach(each -> each.group.deliver(each.answer, block, woken));
    replies.clear();
    senders += woken.size();
  }
}
