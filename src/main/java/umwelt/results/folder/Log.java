package umwelt.results.folder;

import java.util.List;

/** The files that only ever grow during a run. A checkpoint notes the length of each. */
public enum Log {
  EPISODES("episodes.csv"),
  STEPS("steps.csv"),
  STATISTICS("checkpoints/statistics.bin"),
  /** Each finished job's {@code Totals}. */
  TOTALS("checkpoints/totals.bin"),
  /** Each finished job's {@code WorldSnapshot}. */
  AGENTS("checkpoints/agents.bin"),
  /** What worlds.csv and the shared measures' curves are made from. Format 1 did not have it. */
  WORLDS("checkpoints/worlds.bin"),
  /** For each finished job, its episodes and where it ends in each of the first five logs. */
  INDEX("checkpoints/index.bin");

  /** Those that people open. */
  public static final List<Log> TABLES = List.of(EPISODES, STEPS);

  private final String path;

  Log(String path) {
    this.path = path;
  }

  public String path() {
    return path;
  }
}
