package umwelt.agent;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import umwelt.inference.Inference;
import umwelt.model.GenerativeModel;
import umwelt.planning.PlannedModalities;

/**
 * A {@link Workspace} for each thread. Any thread can free them all, which a ThreadLocal cannot.
 */
final class Workspaces {
  private final Supplier<Workspace> blank;
  private final Queue<AtomicReference<@Nullable Workspace>> all = new ConcurrentLinkedQueue<>();
  private final ThreadLocal<AtomicReference<@Nullable Workspace>> own =
      ThreadLocal.withInitial(AtomicReference::new);

  Workspaces(GenerativeModel model, Inference inference, PlannedModalities senses) {
    blank = () -> new Workspace(model, inference, senses);
  }

  Workspace get() {
    AtomicReference<@Nullable Workspace> holder = own.get();
    Workspace workspace = holder.get();
    if (workspace == null) {
      workspace = blank.get();
      holder.set(workspace);
      all.add(holder);
    }
    return workspace;
  }

  /** A thread that is using its workspace keeps it until that call ends. */
  void release() {
    for (AtomicReference<@Nullable Workspace> holder = all.poll();
        holder != null;
        holder = all.poll()) {
      holder.set(null);
    }
  }
}
