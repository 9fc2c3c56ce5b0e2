package umwelt.fitting.files;

import com.fasterxml.jackson.core.JacksonException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import umwelt.fitting.data.DataSize;
import umwelt.fitting.data.Recordings;
import umwelt.model.BadInputException;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.Experiment;
import umwelt.scenario.files.Bundle;
import umwelt.store.FolderLock;
import umwelt.store.StoredInputs;

/**
 * What a fit keeps in order to resume and to explain: its scenario, its data, and each finished
 * fit.
 */
public record FitFolder(RunFolder folder) {
  private static final String INPUTS = "checkpoints/inputs";
  private static final String DATA = "checkpoints/data.json";

  /** Refuses a folder that holds no fit that this version can read. */
  public static FitFolder open(Path root) {
    FitFolder stored = new FitFolder(new RunFolder(root));
    if (!stored.folder.holdsFit()) {
      throw new BadInputException(
          root + ": this is not the folder of a fit; it has no " + RunFolder.FIT);
    } else if (stored.status().filter(status -> status.format() > RunFolder.FORMAT).isPresent()) {
      throw new BadInputException(root + ": a newer Umwelt wrote this fit. Use that one");
    }
    return stored;
  }

  /**
   * A new fit needs an empty folder, or one that an earlier attempt left before it had stored
   * anything.
   */
  public void requireUsable(boolean resume) throws IOException {
    Path root = folder.root();
    if (folder.holdsFit() && !resume) {
      throw new BadInputException(
          root
              + ": this folder holds a fit already. Add --resume to go on with it, or choose another --out");
    } else if (folder.holdsFit()) {
      open(root);
    } else if (Files.isRegularFile(root)) {
      throw new BadInputException(root + ": this is a file; a fit needs a folder");
    } else if (Files.exists(root)) {
      try (Stream<Path> entries = Files.list(root)) {
        if (entries.anyMatch(entry -> !entry.endsWith(FolderLock.FILE))) {
          throw new BadInputException(root + ": this folder is not empty. Choose another --out");
        }
      }
    }
  }

  /** None if the file is missing or damaged. Resuming writes it again. */
  public Optional<FitStatus> status() {
    try {
      return Optional.ofNullable(
          RunFolder.json().readValue(folder.path(RunFolder.FIT).toFile(), FitStatus.class));
    } catch (IOException missingOrDamaged) {
      return Optional.empty();
    }
  }

  public void write(FitStatus status) throws IOException {
    folder.replace(
        RunFolder.FIT,
        out -> RunFolder.json().writerWithDefaultPrettyPrinter().writeValue(out, status));
  }

  /** The scenario as it was fitted, out of the way of editing. */
  public Path scenario() {
    return folder.path(INPUTS).resolve(Bundle.FILE);
  }

  /**
   * Stores the scenario, or checks that it is the stored one. The copy at the top is for people and
   * for fitted.conf.
   */
  public void keep(Experiment experiment, Consumer<String> warnings) throws IOException {
    StoredInputs inputs = new StoredInputs(folder, INPUTS);
    if (inputs.hasOriginals()) {
      Optional<String> change =
          experiment.bundle().changeFrom(experiment.stored(scenario()).bundle());
      if (change.isPresent()) {
        throw new BadInputException(
            folder.root()
                + ": this fit began with another scenario: "
                + change.get()
                + ". Choose another --out");
      }
    } else {
      inputs.writeOriginals(experiment.bundle());
    }
    inputs.restoreMissing();
    for (String name : inputs.edited()) {
      warnings.accept(
          folder.path(name)
              + " has been edited. The fit's original is used: "
              + inputs.original(name));
    }
  }

  /** Stores the data, or checks that they are the stored ones. It returns those that are stored. */
  public Recordings keep(Recordings data) throws IOException {
    if (!Files.exists(folder.path(DATA))) {
      folder.replace(DATA, out -> RunFolder.json().writeValue(out, data));
      return data;
    } else if (isStored(data)) {
      return data;
    }
    // An earlier release stored the same choices without the missed trials.
    Recordings stored = data();
    if (!stored.holdsTheSameAs(data)) {
      throw new BadInputException(
          folder.root()
              + ": this fit began with other data. Leave --data out to go on with those, or choose another --out");
    }
    return stored;
  }

  /** By checksum, which spares the heap a second copy of the data. */
  private boolean isStored(Recordings data) throws IOException {
    CheckedOutputStream given =
        new CheckedOutputStream(OutputStream.nullOutputStream(), new CRC32());
    CheckedOutputStream kept =
        new CheckedOutputStream(OutputStream.nullOutputStream(), new CRC32());
    RunFolder.json().writeValue(given, data);
    Files.copy(folder.path(DATA), kept);
    return given.getChecksum().getValue() == kept.getChecksum().getValue();
  }

  public Recordings data() throws IOException {
    try {
      DataSize.requireRoomForStored(folder.path(DATA));
      return RunFolder.json().readValue(folder.path(DATA).toFile(), Recordings.class);
    } catch (NoSuchFileException | FileNotFoundException | JacksonException damaged) {
      throw new BadInputException(
          folder.path(DATA)
              + " is missing or damaged. Delete it, and give the data again with --data and --resume");
    }
  }

  /** Its finished fits. */
  public StoredFits fits() {
    return new StoredFits(folder);
  }
}
