package umwelt.agent;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import umwelt.inference.Inference;
import umwelt.model.GenerativeModel;
import umwelt.planning.PlannedModalities;

/** A population's scratch space, with one {@link Workspace} for each thread that works on it. */
final class Workspaces {
  private final Function<Thread, Workspace> blank;
  private final Map<Thread, Workspace> byThread = new ConcurrentHashMap<>();

  Workspaces(
      GenerativeModel model, Inference inference, PlannedModalities planned, boolean ownTables) {
    blank = thread -> new Workspace(model, inference, planned, ownTables);
  }

  Workspace get() {
    Workspace workspace = byThread.get(Thread.currentThread());
    return workspace != null ? workspace : byThread.computeIfAbsent(Thread.currentThread(), blank);
  }

  /** A thread that is using its workspace keeps it until that call ends. */
  void release() {
    byThread.clear();
  }
}
