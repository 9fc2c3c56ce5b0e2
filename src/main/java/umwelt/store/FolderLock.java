package umwelt.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import umwelt.model.BadInputException;

/** Keeps a run folder to one writer. The system lets go of it however the process ends. */
public final class FolderLock implements Closeable {
  public static final String FILE = "run.lock";

  /** Closing a second channel on the file would release this process's lock, so none is opened. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel file;

  public FolderLock(Path root) throws IOException {
    folder = Files.createDirectories(root).toRealPath();
    if (!HELD.add(folder)) {
      throw taken(root);
    }
    try {
      file = FileChannel.open(folder.resolve(FILE), CREATE, WRITE);
    } catch (IOException fault) {
      HELD.remove(folder);
      throw fault;
    }
    if (file.tryLock() == null) {
      close();
      throw taken(root);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
    HELD.remove(folder);
  }

  private static BadInputException taken(Path root) {
    return new BadInputException(root + ": another run is writing to this folder");
  }
}
