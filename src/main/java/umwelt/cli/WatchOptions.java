package umwelt.cli;

import java.io.IOException;
import java.net.BindException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import umwelt.cli.output.Terminal;
import umwelt.model.BadInputException;
import umwelt.playback.PlayedWorlds;
import umwelt.report.LiveFeed;
import umwelt.report.LiveServer;
import umwelt.report.Report;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Batch;
import umwelt.results.rows.RunPlan;
import umwelt.simulation.Run;
import umwelt.store.files.RunListener;

/** The options that show a run's report live, and the server if they are given. */
final class WatchOptions implements RunListener, AutoCloseable {
  private static final int LAST_PORT = 65_535;

  @Option(names = "--watch", description = "Shows the report live, at an address on 127.0.0.1.")
  boolean wanted;

  @Option(
      names = "--watch-port",
      paramLabel = "PORT",
      description = "The port for --watch, which it implies. Default: any that is free.")
  @Nullable Integer port;

  private final LiveFeed feed = new LiveFeed();
  private @Nullable LiveServer server;

  /** Call it before the run starts, so that a bad port leaves no folder behind. */
  void follow(Run run, PlayedWorlds played, Terminal terminal) throws IOException {
    if (!wanted && port == null) {
      return;
    }
    int chosen = port == null ? 0 : port;
    if (chosen < 0 || chosen > LAST_PORT) {
      throw new BadInputException("--watch-port must lie between 0 and " + LAST_PORT);
    }
    try {
      server = new LiveServer(feed, chosen);
    } catch (BindException refused) {
      throw new BadInputException(
          "--watch-port "
              + chosen
              + ": "
              + refused.getMessage()
              + ". Choose another, or leave it out");
    }
    run.listen(this);
    feed.play(played::live);
    terminal.say("Watch it at " + server.url());
  }

  void finish(Report report) {
    feed.finish(report);
  }

  @Override
  public void started(RunFolder folder, RunPlan plan, long rows, long statistics) {
    feed.started(folder, plan, rows, statistics);
  }

  @Override
  public void written(Batch batch, long rows, long statistics) {
    feed.written(rows, statistics);
  }

  @Override
  public void note(String text) {
    feed.note(text);
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
  }
}
