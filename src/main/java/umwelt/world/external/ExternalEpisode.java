package umwelt.world.external;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import umwelt.world.Episode;

/** One episode in the process. Its seats change only while the actor waits for {@link #pending}. */
final class ExternalEpisode implements Episode {
  private final Batcher batcher;
  private final int number;
  private final Seat[] seats;
  private CompletionStage<Void> answered;
  private boolean ended;

  ExternalEpisode(ExternalWorld world, int seed) {
    batcher = world.batcher();
    number = batcher.takeNumber();
    seats = new Seat[world.capacity()];
    Arrays.setAll(seats, seat -> new Seat(world.description()));
    answered = batcher.send(request().put("setup", world.setup()).put("seed", seed), this::read);
  }

  @Override
  public Optional<CompletionStage<Void>> pending() {
    return Optional.of(answered);
  }

  @Override
  public double observe(int seat, int[] outcomes) {
    return seats[seat].observe(outcomes);
  }

  @Override
  public void act(int[] actions) {
    ObjectNode request = request();
    ArrayNode list = request.putArray("actions");
    for (int action : actions) {
      if (action < 0) {
        list.addNull();
      } else {
        list.add(action);
      }
    }
    answered = batcher.send(request, this::read);
  }

  @Override
  public void measure(int seat, double[] measures) {
    seats[seat].measure(measures);
    if (!ended) {
      ended = true;
      batcher.returnNumber(number);
    }
  }

  @Override
  public void state(int seat, int[] states) {
    seats[seat].state(states);
  }

  @Override
  public boolean isOver(int seat) {
    return seats[seat].isOver();
  }

  /** The environment does not know the scenario's steps, so running out of them truncates too. */
  @Override
  public boolean isTruncated(int seat) {
    return !seats[seat].hasTerminated();
  }

  @Override
  public boolean[] actionMask(int seat) {
    return seats[seat].mask();
  }

  private ObjectNode request() {
    return JsonNodeFactory.instance.objectNode().put("world", number);
  }

  private void read(JsonNode reply) {
    if (!reply.isArray() || reply.size() != seats.length) {
      throw ProtocolErrors.nonsense(
          "for each world a list of " + seats.length + ", by agent", reply);
    }
    for (int seat = 0; seat < seats.length; seat++) {
      if (!seats[seat].isOver()) {
        seats[seat].read(reply.get(seat));
      }
    }
  }
}
