package umwelt.world.grid;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The food of one episode. Each patch holds one portion or none, and all start full. */
final class FoodPatches {
  private final int[] patches;
  private final boolean[] eaten;

  /** The patches are places, in rising order. */
  FoodPatches(int[] patches) {
    this.patches = patches;
    eaten = new boolean[patches.length];
  }

  /** Eats the portion at a place, if there is one. */
  boolean take(int place) {
    int patch = Arrays.binarySearch(patches, place);
    if (patch < 0 || eaten[patch]) {
      return false;
    }
    eaten[patch] = true;
    return true;
  }

  /** It draws for full patches too, so that paired runs stay in step. */
  void regrow(double probability, RandomGenerator random) {
    for (int patch = 0; patch < eaten.length; patch++) {
      eaten[patch] &= random.nextDouble() >= probability;
    }
  }

  int[] stocked() {
    return IntStream.range(0, patches.length)
        .filter(patch -> !eaten[patch])
        .map(patch -> patches[patch])
        .toArray();
  }
}
