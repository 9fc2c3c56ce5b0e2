package umwelt.results.folder;

import java.io.IOException;

/** Takes whole files of a run, by their names. */
@FunctionalInterface
public interface FileSink {
  void replace(String name, RunFolder.Content content) throws IOException;
}
