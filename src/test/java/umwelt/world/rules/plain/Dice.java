package umwelt.world.rules.plain;

/** The random numbers of one seat for one thing at one step, as the second release drew them. */
final class Dice {
  final long key;
  private final long purpose;
  private int drawn;

  Dice(long key, String what, int step, int seat) {
    this(key, what.hashCode(), step, seat);
  }

  Dice(long key, long what, int step, int seat) {
    this.key = key;
    purpose = mix(mix(mix(key, what), step), seat);
  }

  double next() {
    return fraction(mix(purpose, ++drawn));
  }

  int below(int count) {
    return (int) (next() * count);
  }

  static double fraction(long bits) {
    return (bits >>> 11) * 0x1p-53;
  }

  static long mix(long one, long other) {
    long z = one + other * 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
