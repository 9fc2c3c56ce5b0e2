package umwelt.simulation;

import umwelt.formats.source.Text;
import umwelt.scenario.files.InputFiles;

/** The product's version, which the build writes into the jar. */
public final class Version {
  private Version() {}

  public static String get() {
    return Text.decode(InputFiles.bundled("version.txt").orElseThrow()).strip();
  }
}
