package umwelt.fitting;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import umwelt.fitting.summary.FitResults;
import umwelt.testing.Folder;

/** The reference bandit of src/test/resources/fitting, copied into a test's folder. */
public record Bandit(Path root) {
  public static final Path CASE = Path.of("src/test/resources/fitting");

  /** Left wins, left loses, and then right is chosen. */
  public static final String THREE_TRIALS =
      "participant,episode,action,reward\np,1,left,reward\np,2,left,loss\np,3,right,loss\n";

  public Bandit {
    for (String name :
        List.of(
            "scenario.conf", "fit.conf", "bandit.model", "left-pays.model", "right-pays.model")) {
      new Folder(root).with(name, read(CASE.resolve(name)));
    }
  }

  public static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  /** The rows of the first few reference participants. */
  public static String choices(int participants) {
    return read(CASE.resolve("choices.csv"))
        .lines()
        .limit(1 + 240L * participants)
        .collect(Collectors.joining("\n"));
  }

  /** With the population forgetting alone, and these further lines. */
  public Fitting forgetting(String lines) {
    new Folder(root)
        .with("s.conf", "include \"scenario.conf\"\npopulations.steady = null\n" + lines);
    return Fitting.load(root.resolve("s.conf"));
  }

  /** Fits into a new folder. */
  public FitResults fit(Fitting fitting, String data) {
    try {
      return fitting.fit(
          Files.writeString(root.resolve("data.csv"), data),
          Files.createTempDirectory(root, "fit"));
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }
}
