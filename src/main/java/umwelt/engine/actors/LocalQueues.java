package umwelt.engine.actors;

import akka.dispatch.DispatcherPrerequisites;
import akka.dispatch.ExecutorServiceConfigurator;
import akka.dispatch.ExecutorServiceFactory;
import com.typesafe.config.Config;
import java.util.concurrent.ThreadFactory;

/** Gives Akka a {@link LocalQueueExecutor}. Named in conf/akka.conf. */
public final class LocalQueues extends ExecutorServiceConfigurator {
  private final int threads;

  public LocalQueues(Config config, DispatcherPrerequisites prerequisites) {
    super(config, prerequisites);
    threads = config.getInt("threads");
  }

  @Override
  public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory factory) {
    // Akka's own handler stops the actor system after a fatal error.
    Thread.UncaughtExceptionHandler onFailure =
        factory.newThread(() -> {}).getUncaughtExceptionHandler();
    return () -> new LocalQueueExecutor(id, threads, onFailure);
  }
}
