package umwelt.engine.actors;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LocalQueueExecutorTest {
  private final BlockingQueue<Throwable> failures = new LinkedTransferQueue<>();
  private final LocalQueueExecutor executor =
      new LocalQueueExecutor("test", 2, (thread, failure) -> failures.add(failure));

  @AfterEach
  void stop() throws InterruptedException {
    executor.shutdown();
    assertThat(executor.awaitTermination(30, TimeUnit.SECONDS)).isTrue();
  }

  @Test
  void anIdleThreadGetsSomeOfABusyOnesTasks() throws InterruptedException {
    Set<Thread> used = ConcurrentHashMap.newKeySet();
    CountDownLatch both = new CountDownLatch(2);
    Runnable note =
        () -> {
          if (used.add(Thread.currentThread())) {
            both.countDown();
          }
        };
    executor.execute(() -> List.of(note, note).forEach(this::forEver));
    assertThat(both.await(30, TimeUnit.SECONDS)).isTrue();
  }

  @Test
  void aTaskFromOutsideRunsThoughEveryThreadHasItsOwnForEver() throws InterruptedException {
    forEver(() -> {});
    forEver(() -> {});
    CountDownLatch done = new CountDownLatch(1);
    executor.execute(done::countDown);
    assertThat(done.await(30, TimeUnit.SECONDS)).isTrue();
  }

  @Test
  void aTaskThatItsBatchSubmitsAgainRunsAfterThatBatchAndBeforeOlderTasks()
      throws InterruptedException {
    LocalQueueExecutor alone =
        new LocalQueueExecutor("alone", 1, (thread, failure) -> failures.add(failure));
    List<String> order = new ArrayList<>();
    CountDownLatch done = new CountDownLatch(1);
    Runnable world =
        new Runnable() {
          @Override
          public void run() {
            order.add("world");
            if (order.size() == 1) {
              alone.execute(() -> order.add("silent agent"));
              alone.execute(
                  () -> {
                    order.add("replying agent");
                    alone.execute(this);
                  });
            }
          }
        };
    Runnable older =
        () -> {
          order.add("older");
          done.countDown();
        };
    alone.execute(() -> List.of(older, world).forEach(alone::execute));
    assertThat(done.await(30, TimeUnit.SECONDS)).isTrue();
    alone.shutdown();
    assertThat(order).containsExactly("world", "replying agent", "silent agent", "world", "older");
  }

  @Test
  void aFailureIsReported() throws InterruptedException {
    executor.execute(
        () -> {
          throw new IllegalStateException("planted");
        });
    assertThat(failures.poll(30, TimeUnit.SECONDS)).hasMessage("planted");
  }

  private void forEver(Runnable task) {
    executor.execute(
        () -> {
          task.run();
          forEver(task);
        });
  }
}
