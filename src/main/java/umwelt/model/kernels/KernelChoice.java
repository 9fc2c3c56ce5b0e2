package umwelt.model.kernels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Chooses the version of the kernels. Vector code is a hundred times slower than plain loops until
 * HotSpot has optimised it. So work begins with the plain version, and once there has been much of
 * it, a thread of its own makes the other ready. No result depends on when that happens.
 */
public final class KernelChoice {
  /** {@code plain} or {@code vector} settles the choice from the start. */
  private static final String WANTED = System.getProperty("umwelt.kernels", "");

  private static final String MODULE = "jdk.incubator.vector";

  /** A run with fewer operations than this would not repay the compiler's work. */
  private static final long WORTH_COMPILING = 4_000_000_000L;

  private static final int FEWEST_FOR_VECTORS = 100;

  /** Nor would any number of calls that are smaller than this. */
  private static final int FEWEST_THAT_REPAY = 500;

  /** A compiler that does not know the API never gets there. */
  private static final long MOST_WARMING_NANOS = 20_000_000_000L;

  private static final AtomicBoolean ASKED = new AtomicBoolean(!WANTED.isEmpty());

  /** Threads may lose each other's additions to the work, and may see a new choice late. */
  private static Kernels chosen =
      WANTED.equals("vector") ? vector().orElse(PlainKernels.INSTANCE) : PlainKernels.INSTANCE;

  private static long work = WANTED.isEmpty() ? 0 : WORTH_COMPILING;

  private KernelChoice() {}

  /** What a long run uses, in words. */
  public static String describe() {
    return WANTED.equals("plain")
        ? "plain loops, as -Dumwelt.kernels asks"
        : vector()
            .map(Kernels::toString)
            .orElse("plain loops, since Java has not loaded the module " + MODULE);
  }

  static Kernels forWork(int operations) {
    if (operations < FEWEST_FOR_VECTORS) {
      return PlainKernels.INSTANCE;
    } else if (work < WORTH_COMPILING && operations >= FEWEST_THAT_REPAY) {
      work += operations;
      if (work >= WORTH_COMPILING && !ASKED.getAndSet(true)) {
        Thread thread = new Thread(KernelChoice::makeReady, "kernels");
        thread.setDaemon(true);
        thread.start();
      }
    }
    return chosen;
  }

  /** A jar's manifest cannot add a module, but it can open the JDK's own way to load one. */
  static Optional<Kernels> vector() {
    try {
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      return Optional.of(
          Class.forName(KernelChoice.class.getPackageName() + ".VectorKernels")
              .asSubclass(Kernels.class)
              .getDeclaredConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | RuntimeException | LinkageError unavailable) {
      return Optional.empty();
    }
  }

  private static void makeReady() {
    // With -XX:TieredStopAtLevel=1 or -Xint, nothing would ever be optimised.
    if (!System.getProperty("java.vm.info", "").matches(".*(emulated-client|interpreted).*")) {
      vector().filter(KernelChoice::warmUp).ifPresent(ready -> chosen = ready);
    }
  }

  /**
   * Each kernel is ready when it is quicker than its twin. False if one does not get there, or
   * gives other bits.
   */
  private static boolean warmUp(Kernels vector) {
    long end = System.nanoTime() + MOST_WARMING_NANOS;
    List<KernelTrial> waiting = new ArrayList<>(KernelTrial.all());
    while (!waiting.isEmpty() && System.nanoTime() < end) {
      waiting.removeIf(trial -> trial.nanos(vector) < trial.nanos(PlainKernels.INSTANCE));
    }
    return waiting.isEmpty()
        && KernelTrial.all().stream()
            .allMatch(
                trial -> Arrays.equals(trial.result(vector), trial.result(PlainKernels.INSTANCE)));
  }
}
