package umwelt.cli;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import umwelt.scenario.files.Bundle;
import umwelt.store.StoredRun;

/** Names run folders, where the user does not. */
final class RunFolders {
  private RunFolders() {}

  /**
   * runs/NAME, then runs/NAME-2 and so on: the first that is free, or to resume, the last in use.
   */
  static Path choose(Path scenario, String suffix, boolean resume) {
    Path beside = Files.isDirectory(scenario) ? scenario : scenario.resolveSibling("");
    boolean stored = Files.isDirectory(scenario) || scenario.endsWith(Bundle.FILE);
    if (resume && stored && suffix.isEmpty() && StoredRun.isIn(beside)) {
      return beside.toString().isEmpty() ? Path.of(".") : beside;
    }
    Path named = stored ? beside.toAbsolutePath().normalize() : scenario;
    String stem = String.valueOf(named.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    stem = ("-" + stem).endsWith(suffix) ? stem : stem + suffix;
    int free = 1;
    while (Files.exists(numbered(stem, free))) {
      free++;
    }
    return numbered(stem, resume ? Math.max(1, free - 1) : free);
  }

  static String resumeCommand(String command, Path folder) {
    String path = System.getProperty("java.class.path", "");
    boolean jar = path.endsWith(".jar") && !path.contains(File.pathSeparator);
    String umwelt = jar ? "java -jar " + quoted(path) : "umwelt";
    return umwelt + " " + command + " " + quoted(folder.toString()) + " --resume";
  }

  private static Path numbered(String stem, int number) {
    return Path.of("runs", number == 1 ? stem : stem + "-" + number);
  }

  private static String quoted(String word) {
    if (word.matches("[\\w./:=+,@-]+")) {
      return word;
    }
    return File.separatorChar == '\\' ? '"' + word + '"' : "'" + word.replace("'", "'\\''") + "'";
  }
}
