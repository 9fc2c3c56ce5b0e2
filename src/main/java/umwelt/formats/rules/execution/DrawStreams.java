package umwelt.formats.rules.execution;

import java.util.HashSet;
import java.util.Set;
import umwelt.formats.rules.evaluation.RuleDraws;

/** Numbers the streams of random numbers by their names, so that no two which draw are the same. */
public final class DrawStreams {
  private final Set<Long> taken = new HashSet<>();

  /** A name's usual number is its hash code, which fixes the draws of a seed. */
  public long of(String name, boolean draws) {
    long stream = name.hashCode();
    while (draws && !taken.add(stream)) {
      stream = RuleDraws.combine(stream, RuleDraws.hash(name));
    }
    return stream;
  }
}
