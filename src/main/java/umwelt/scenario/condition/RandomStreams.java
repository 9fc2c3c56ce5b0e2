package umwelt.scenario.condition;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * The random streams of one replicate. Each depends only on the seed, the replicate, who draws from
 * it and the episode, so neither threads nor the condition of a sweep can change it.
 */
public record RandomStreams(long seed, int replicate) {
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  /** A number for a name, from which its streams are derived. */
  public static long tag(String name) {
    long tag = name.length();
    for (int i = 0; i < name.length(); i++) {
      tag = mix(tag, name.charAt(i));
    }
    return tag;
  }

  public RandomGenerator world(int world, int episode) {
    return stream(0, world, episode);
  }

  /** For what a world keeps from one episode to the next, such as its network. */
  public RandomGenerator lasting(int world) {
    return stream(0, world, 0);
  }

  public RandomGenerator agent(long population, int agent, int episode) {
    return stream(population, agent, episode);
  }

  /** Of an agent that was born in the run. */
  public RandomGenerator child(long number, int episode) {
    return stream(mix(1, number), -2, episode);
  }

  RandomGenerator deal(long population, int episode) {
    return stream(population, -1, episode);
  }

  /** For one of an agent's drawn settings, whichever others are drawn too. */
  public RandomGenerator setting(long population, int agent, String key) {
    return stream(mix(population, tag(key)), agent, 0);
  }

  private RandomGenerator stream(long who, int number, int episode) {
    long where = ((long) number << 32) | episode;
    return new SplittableRandom(mix(mix(mix(mix(seed, 0), replicate), who), where));
  }

  /** SplitMix64's finaliser. For a given addition it is one to one, so no bit of a seed is lost. */
  private static long mix(long state, long addition) {
    long z = state + (addition + 1) * GOLDEN;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
