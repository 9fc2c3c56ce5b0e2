package umwelt.world.external;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.World;

/**
 * The process's worlds under one set of options.
 *
 * @param setup the number by which the process knows those options
 */
record ExternalWorld(Description description, int setup, Batcher batcher) implements World {
  @Override
  public GenerativeModel model() {
    return description.model();
  }

  @Override
  public List<String> measures() {
    return Stream.concat(Description.OWN_MEASURES.stream(), description.measures().stream())
        .toList();
  }

  @Override
  public Episode begin(Seating seating, RandomGenerator random) {
    if (seating.agents() != capacity()) {
      throw new BadInputException(
          "the environment seats "
              + capacity()
              + " agents, but this world has "
              + seating.agents()
              + ". Choose world.agents and sizes that fill every world");
    }
    // 31 bits fit the seed of every library.
    return new ExternalEpisode(this, random.nextInt() >>> 1);
  }

  @Override
  public int capacity() {
    return description.agents();
  }

  @Override
  public List<String> approximateTables() {
    return description.approximate();
  }

  @Override
  public List<String> warnings() {
    return description.warnings();
  }

  @Override
  public boolean isReplayable() {
    return false;
  }
}
