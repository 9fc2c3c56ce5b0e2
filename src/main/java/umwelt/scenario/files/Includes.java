package umwelt.scenario.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.scenario.text.Hocon;

/**
 * Lets a scenario include the bundled presets and the files under its own folder, and no others.
 */
public record Includes(Path folder) implements Hocon.Library {
  private static final List<String> PRESETS = List.of("pymdp");

  @Override
  public Hocon.NamedText find(String name, Hocon.NamedText from) {
    String stem = name.replaceFirst("\\.conf$", "");
    Path parent = Path.of(from.name()).getParent();
    Path beside = parent == null ? folder : parent;
    Path file = InputFiles.resolve(beside, name);
    if (!Files.isRegularFile(file)) {
      file = InputFiles.resolve(beside, stem + ".conf");
    }
    int found = Names.find(stem, PRESETS);
    if (!Files.isRegularFile(file) && found >= 0) {
      byte[] preset = InputFiles.bundled("conf/" + PRESETS.get(found) + ".conf").orElseThrow();
      return new Hocon.NamedText("preset " + stem, Text.decode(preset));
    }
    if (!isInside(file)) {
      throw new BadInputException(
          "cannot include \""
              + name
              + "\": it is neither a file under the scenario's folder nor a preset ("
              + Names.list(PRESETS)
              + ")");
    }
    return new Hocon.NamedText(file.toString(), InputFiles.text(file));
  }

  private boolean isInside(Path file) {
    try {
      return file.toRealPath().startsWith(folder.toAbsolutePath().toRealPath());
    } catch (IOException missing) {
      return false;
    }
  }
}
