package umwelt.cli;

import java.io.IOException;
import picocli.CommandLine.Option;
import umwelt.results.rows.Job;
import umwelt.store.StoredRun;

/** The options that pick a population out of a run. */
final class SubjectOptions {
  @Option(names = "--population", paramLabel = "NAME", description = "Needed if there are several.")
  String population = "";

  @Option(
      names = "--condition",
      paramLabel = "C",
      description = "The condition of a sweep. Default: 0.")
  int condition;

  @Option(names = "--replicate", paramLabel = "R", description = "Default: 0.")
  int replicate;

  StoredRun.Subjects in(StoredRun run, long agent, int episode) throws IOException {
    return run.subjects(new Job(condition, replicate), population, agent, episode);
  }

  StoredRun.Subjects in(StoredRun run) {
    return run.subjects(new Job(condition, replicate), population);
  }
}
