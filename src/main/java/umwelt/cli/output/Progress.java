package umwelt.cli.output;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.LongUnaryOperator;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import umwelt.fitting.FitListener;
import umwelt.model.Numbers;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Batch;
import umwelt.results.rows.RunPlan;
import umwelt.scenario.Experiment;

/**
 * Shows how far a run or a fit has come: as a bar in a terminal, and as a line now and then in a
 * log.
 */
public final class Progress implements FitListener, AutoCloseable {
  private static final int WIDTH = 79;

  /**
   * The Python package sets this, to draw a bar of its own from lines such as "progress: 5 80
   * rows".
   */
  private static final boolean FOR_PROGRAM = Boolean.getBoolean("umwelt.progress");

  private final Terminal terminal;
  private final Experiment experiment;
  private @Nullable ProgressBar bar;
  private volatile boolean news;
  private String total = "";
  private LongUnaryOperator counted = rows -> rows;

  public Progress(Terminal terminal, Experiment experiment) {
    this.terminal = terminal;
    this.experiment = experiment;
  }

  @Override
  public void started(RunFolder folder, RunPlan plan, long rows, long statistics) {
    close();
    terminal.say(experiment.name() + ": " + size(plan) + " → " + folder.root());
    counted = plan::progress;
    begin(plan.progressUnit(), plan.progress(rows), plan.progress(plan.rows()));
  }

  @Override
  public void fitting(Path folder, int participants, int models, int done) {
    close();
    terminal.say(
        experiment.name()
            + ": "
            + Numbers.count(participants, "participant")
            + " × "
            + Numbers.count(models, "model")
            + " → "
            + folder);
    begin("fit", done, (long) participants * models);
  }

  @Override
  public void stage(String title, int pieces) {
    close();
    terminal.say(title);
    begin("fit", 0, pieces);
  }

  @Override
  public void fitted(int done) {
    stepTo(done);
  }

  private void begin(String unit, long done, long all) {
    if (done > 0) {
      terminal.say(
          "Resuming after " + Numbers.count(done) + " of " + Numbers.count(all, unit) + ".");
    }
    total = " " + all + " " + unit + "s";
    bar =
        new ProgressBarBuilder()
            .setTaskName(unit + "s")
            .setInitialMax(all)
            .startsFrom(done, Duration.ZERO)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(terminal.interactive() ? 200 : 10_000)
            .setConsumer(new DelegatingProgressBarConsumer(this::show, WIDTH))
            .build();
  }

  @Override
  public void written(Batch batch, long rows, long statistics) {
    stepTo(counted.applyAsLong(rows));
  }

  private void stepTo(long done) {
    if (bar != null) {
      bar.stepTo(done);
      news = true;
      if (FOR_PROGRAM) {
        terminal.say("progress: " + done + total);
      }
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
        + (plan.hasLives() ? " at first" : "")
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
