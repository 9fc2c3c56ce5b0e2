package umwelt.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.AbstractThrowableAssert;
import umwelt.model.BadInputException;
import umwelt.scenario.Experiment;

/** A user's folder, in which a test saves files and runs scenarios. */
public record Folder(Path root) {
  public Folder with(String name, String text) {
    try {
      Files.createDirectories(root.resolve(name).getParent());
      Files.writeString(root.resolve(name), text);
      return this;
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  public Experiment load(String scenario, String... overrides) {
    return Experiment.load(
        with("s.conf", scenario).root.resolve("s.conf"), List.of(overrides), List.of());
  }

  /** Runs a scenario that needs no note and no warning. */
  public Runs run(String scenario, String... overrides) {
    Experiment experiment = load(scenario, overrides);
    assertThat(experiment.notes()).isEmpty();
    assertThat(experiment.warnings()).isEmpty();
    return Runs.run(experiment, root);
  }

  public AbstractThrowableAssert<?, ?> refusal(String scenario, String... overrides) {
    return assertThatThrownBy(() -> load(scenario, overrides))
        .isInstanceOf(BadInputException.class);
  }
}
