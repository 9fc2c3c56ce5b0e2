package umwelt.simulation;

import umwelt.scenario.InputFiles;
import umwelt.scenario.text.Text;

/** The product's version, which the build writes into the jar. */
public final class Version {
  private Version() {}

  public static String get() {
    return Text.decode(InputFiles.bundled("version.txt").orElseThrow()).strip();
  }
}
