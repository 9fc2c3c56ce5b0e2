package umwelt.engine.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import umwelt.engine.failure.FailureText;
import umwelt.engine.protocol.GroupAnswer;

/**
 * Carries a spread block's messages to its agents, in one batch for each host and step. A batch
 * leaves when every world of the block waits for replies or has ended.
 */
final class GatewayActor extends ReportingActor<Object> {
  private record Forward(int agent, AgentActor.Command message) {}

  /** A change in the number of senders that have yet to flush. */
  private record Senders(int change) {}

  private record Refs(ActorRef<Object> gateway, AtomicLong gained) implements AgentRefs {
    @Override
    public void tell(int agent, AgentActor.Command message) {
      gateway.tell(new Forward(agent, message));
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
  private final List<RemoteGroup> groups;

  /** By agent: its group, and its number there. */
  private final RemoteGroup[] groupOf;

  private final int[] numberOf;
  private final List<GroupReply> replies = new ArrayList<>();
  private int senders;
  private int awaited;
  private long sentAt;

  private GatewayActor(
      List<RemoteGroup> groups, ActorRef<BlockActor.Command> block, AtomicLong gained) {
    this.groups = groups;
    this.block = block;
    this.gained = gained;
    numberOf = new int[groups.stream().mapToInt(group -> group.members.length).sum()];
    groupOf = new RemoteGroup[numberOf.length];
    for (RemoteGroup group : groups) {
      for (int number = 0; number < group.members.length; number++) {
        groupOf[group.members[number]] = group;
        numberOf[group.members[number]] = number;
      }
    }
  }

  /** Starts a gateway as the block's child. */
  static AgentRefs spawn(ActorContext<BlockActor.Command> block, List<RemoteGroup> groups) {
    AtomicLong gained = new AtomicLong();
    return new Refs(
        block.spawnAnonymous(new GatewayActor(groups, block.getSelf(), gained)), gained);
  }

  @Override
  Behavior<Object> handle(ActorContext<Object> context, Object message) {
    if (message instanceof Forward forward) {
      groupOf[forward.agent].add(numberOf[forward.agent], forward.message);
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
