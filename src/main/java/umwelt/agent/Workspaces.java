package umwelt.agent;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import umwelt.inference.Inference;
import umwelt.model.GenerativeModel;
import umwelt.planning.PlannedModalities;

/** A population's scratch space, with one {@link Workspace} for each thread that works on it. */
final class Workspaces {
  private record Owned(Thread thread, Workspace workspace) {}

  /** It spares most calls the map. A race can only cost a thread one more look there. */
  private final @Nullable Owned[] recent = new Owned[32];

  private final Function<Thread, Workspace> blank;
  private final Map<Thread, Workspace> byThread = new ConcurrentHashMap<>();

  Workspaces(GenerativeModel model, Inference inference, PlannedModalities planned) {
    blank = thread -> new Workspace(model, inference, planned);
  }

  @SuppressWarnings("ReferenceEquality") // A thread is equal only to itself.
  Workspace get() {
    Thread thread = Thread.currentThread();
    int slot = (int) thread.getId() & (recent.length - 1);
    Owned known = recent[slot];
    if (known == null || known.thread != thread) {
      known = new Owned(thread, byThread.computeIfAbsent(thread, blank));
      recent[slot] = known;
    }
    return known.workspace;
  }

  /** A thread that is using its workspace keeps it until that call ends. */
  void release() {
    byThread.clear();
    Arrays.fill(recent, null);
  }
}
