package umwelt.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.ToIntFunction;
import umwelt.model.BadInputException;
import umwelt.results.folder.CsvCursor;
import umwelt.results.rows.ChildIds;
import umwelt.results.rows.Job;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/**
 * What lives.csv says of one agent.
 *
 * @param diedInEpisode −1 if it lived to the end
 */
record StoredLife(String population, int bornInEpisode, int diedInEpisode) {
  /** With no {@code population}, any will do. A run that is not finished lists only the dead. */
  static Optional<StoredLife> find(StoredRun run, Job job, String population, long agent)
      throws IOException {
    Path file = run.folder().path(ResultTable.LIVES.file());
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try (CsvCursor rows = new CsvCursor(file)) {
      ToIntFunction<CsvCursor> order = CsvCursor.inJob(job.condition(), job.replicate());
      for (boolean more = rows.seek(order); more; more = rows.nextOf(order)) {
        if (rows.agent() == agent
            && (population.isEmpty() || population.equals(rows.text(Columns.POPULATION)))) {
          return Optional.of(
              new StoredLife(
                  rows.text(Columns.POPULATION),
                  rows.whole("born_episode"),
                  rows.whole("died_episode")));
        }
      }
    }
    return Optional.empty();
  }

  /** Why an agent has no row in an episode. */
  static BadInputException missing(
      StoredRun run, StoredRun.Subjects subjects, long agent, int episode) throws IOException {
    String name = subjects.population().name();
    StoredLife life =
        find(run, subjects.job(), ChildIds.isChild(agent) ? "" : name, agent).orElse(null);
    if (life == null) {
      return unknown(run, agent, episode);
    } else if (!life.population.equals(name)) {
      return new BadInputException(
          "agent %d is one of %s, not of %s".formatted(agent, life.population, name));
    }
    return new BadInputException(
        "agent %d of %s %s, so it has no episode %d"
            .formatted(
                agent,
                name,
                episode < life.bornInEpisode
                    ? "was born in episode " + life.bornInEpisode
                    : "died in episode " + life.diedInEpisode,
                episode));
  }

  static BadInputException unknown(StoredRun run, long agent, int episode) throws IOException {
    return new BadInputException(
        run.folder().status().status().equals("finished")
            ? "--agent "
                + agent
                + ": no agent of this condition and replicate had that number. lives.csv lists them"
            : "agent %d has no row in episode %d. Did the run get so far?"
                .formatted(agent, episode));
  }
}
