package umwelt.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.RunPlan;
import umwelt.scenario.files.Bundle;
import umwelt.scenario.files.InputFiles;
import umwelt.store.files.ResultFiles;
import umwelt.store.files.RunListener;

/**
 * The scenario of a run's or a fit's folder, and the files that it names. They stand twice: at the
 * top for people, and among the checkpoints as the originals, by which an edit is noticed.
 */
public record StoredInputs(RunFolder folder, String placeOfOriginals) {
  /** Those of a run. */
  public StoredInputs(RunFolder folder) {
    this(folder, RunFolder.ORIGINALS);
  }

  /** The scenario as it was run. The first release kept no originals. */
  public Path scenario() {
    return hasOriginals() ? originals().path(Bundle.FILE) : folder.path(Bundle.FILE);
  }

  /** Puts back those at the top that have been deleted. */
  public void restoreMissing() throws IOException {
    for (String name : names()) {
      if (!Files.exists(folder.path(name))) {
        Files.createDirectories(folder.path(name).toAbsolutePath().getParent());
        Files.copy(originals().path(name), folder.path(name));
      }
    }
  }

  /** Those at the top whose content is no longer the original's. */
  public List<String> edited() throws IOException {
    List<String> edited = new ArrayList<>();
    for (String name : names()) {
      Path file = folder.path(name);
      Path original = originals().path(name);
      if (Files.exists(file)
          && Files.mismatch(file, original) >= 0
          && !InputFiles.same(file, original)) {
        edited.add(name);
      }
    }
    return edited;
  }

  public boolean hasOriginals() {
    return Files.exists(originals().path(Bundle.FILE));
  }

  public Path original(String name) {
    return originals().path(name);
  }

  /** The plan that the run began with, if that can still be read. */
  public Optional<RunPlan> plan() {
    try {
      return Optional.of((hasOriginals() ? originals() : folder).plan());
    } catch (IOException missingOrDamaged) {
      return Optional.empty();
    }
  }

  void writeAll(Bundle bundle, RunPlan plan) throws IOException {
    bundle.writeFiles(folder.root());
    writeScenario(folder, bundle);
    writeOriginals(bundle, plan);
  }

  void writeOriginals(Bundle bundle, RunPlan plan) throws IOException {
    Files.createDirectories(originals().root());
    originals().replace(RunFolder.PLAN, out -> RunFolder.json().writeValue(out, plan));
    writeOriginals(bundle);
  }

  /** The scenario comes last, so the originals are whole if it is there. */
  public void writeOriginals(Bundle bundle) throws IOException {
    Files.createDirectories(originals().root());
    bundle.writeFiles(originals().root());
    writeScenario(originals(), bundle);
  }

  /** Stores the scenario of a run that has grown. */
  void lengthen(Bundle bundle, RunListener listener) throws IOException {
    if (edited().contains(Bundle.FILE)
        && !InputFiles.text(folder.path(Bundle.FILE)).equals(bundle.scenario())) {
      listener.note(
          ResultFiles.keptNote(
              Bundle.FILE, Files.copy(folder.path(Bundle.FILE), folder.keptCopy(Bundle.FILE))));
    }
    writeScenario(folder, bundle);
    writeScenario(originals(), bundle);
  }

  private static void writeScenario(RunFolder into, Bundle bundle) throws IOException {
    into.replace(Bundle.FILE, out -> out.write(bundle.scenario().getBytes(UTF_8)));
  }

  private List<String> names() throws IOException {
    if (!hasOriginals()) {
      return List.of();
    }
    Path root = originals().root();
    try (Stream<Path> files = Files.walk(root)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> root.relativize(file).toString())
          .filter(name -> !name.equals(RunFolder.PLAN) && !name.endsWith(".tmp"))
          .sorted()
          .toList();
    }
  }

  private RunFolder originals() {
    return new RunFolder(folder.path(placeOfOriginals));
  }
}
