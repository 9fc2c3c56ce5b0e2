package umwelt.scenario.condition;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Lets agents with equal values share what is made from those. It keeps nothing alive that no agent
 * uses.
 */
final class SharedByValues<T> implements Function<double[], T> {
  private static final int MOST_REMEMBERED = 512;

  private final Function<double[], T> maker;

  /** The one that was asked for longest ago comes first. */
  private final Map<List<Double>, WeakReference<T>> made = new LinkedHashMap<>(16, 0.75f, true);

  SharedByValues(Function<double[], T> maker) {
    this.maker = maker;
  }

  @Override
  public T apply(double[] values) {
    List<Double> key = Arrays.stream(values).boxed().toList();
    synchronized (made) {
      WeakReference<T> reference = made.get(key);
      T known = reference == null ? null : reference.get();
      if (known != null) {
        return known;
      }
    }
    T fresh = maker.apply(values);
    synchronized (made) {
      made.put(key, new WeakReference<>(fresh));
      if (made.size() > MOST_REMEMBERED) {
        made.remove(made.keySet().iterator().next());
      }
    }
    return fresh;
  }
}
