package umwelt.cli.output;

import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import umwelt.model.Numbers;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Batch;
import umwelt.results.rows.RunPlan;
import umwelt.scenario.Experiment;
import umwelt.store.files.RunListener;

/** Shows how far a run has come: as a bar in a terminal, and as a line now and then in a log. */
public final class Progress implements RunListener, AutoCloseable {
  private static final int WIDTH = 79;

  private final Terminal terminal;
  private final Experiment experiment;
  private @Nullable ProgressBar bar;
  private volatile boolean news;

  public Progress(Terminal terminal, Experiment experiment) {
    this.terminal = terminal;
    this.experiment = experiment;
  }

  @Override
  public void started(RunFolder folder, RunPlan plan, long rows, long statistics) {
    terminal.say(experiment.name() + ": " + size(plan) + " → " + folder.root());
    if (rows > 0) {
      terminal.say(
          "Resuming after "
              + Numbers.count(rows)
              + " of "
              + Numbers.count(plan.rows(), "row")
              + ".");
    }
    bar =
        new ProgressBarBuilder()
            .setTaskName("rows")
            .setInitialMax(plan.rows())
            .startsFrom(rows, Duration.ZERO)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(terminal.interactive() ? 200 : 10_000)
            .setConsumer(new DelegatingProgressBarConsumer(this::show, WIDTH))
            .build();
  }

  @Override
  public void written(Batch batch, long rows, long statistics) {
    if (bar != null) {
      bar.stepTo(rows);
      news = true;
    }
  }

  @Override
  public void tell(String text) {
    terminal.say(text);
  }

  @Override
  public void note(String text) {
    terminal.note(text);
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      terminal.err().print(terminal.interactive() ? "\r\u001B[K" : "");
      terminal.err().flush();
    }
  }

  static String size(RunPlan plan) {
    RunPlan.Condition first = plan.conditions().get(0);
    int conditions = plan.conditions().size();
    return (conditions > 1 ? Numbers.count(conditions, "condition") + ", the first with " : "")
        + Numbers.count(first.agents(), "agent")
        + " × "
        + Numbers.count(first.episodes(), "episode")
        + (first.replicates() > 1 ? " × " + Numbers.count(first.replicates(), "replicate") : "");
  }

  private synchronized void show(String line) {
    if (terminal.interactive()) {
      terminal.err().print("\r" + line);
    } else if (news) {
      terminal.err().print(line.stripTrailing() + "\n");
    }
    news = false;
    terminal.err().flush();
  }
}
