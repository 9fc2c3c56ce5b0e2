package umwelt.scenario.files;

import java.util.function.Consumer;
import java.util.function.Function;
import umwelt.scenario.text.Tree;

/** What a scenario's keys may refer to: its parameters, and its files. */
public record Attachments(NamedFiles files, ScenarioParameters parameters) {
  /** Without parameters. */
  public Attachments(Function<String, byte[]> reader, Consumer<String> notes) {
    this(new NamedFiles(reader, notes));
  }

  private Attachments(NamedFiles files) {
    this(files, ScenarioParameters.of(Tree.nothing(""), files.usedParameters()));
  }

  /** With the parameters that a scenario sets. */
  public Attachments of(Tree scenario) {
    return with(
        ScenarioParameters.of(scenario.get(ScenarioParameters.KEY), files.usedParameters()));
  }

  public Attachments with(ScenarioParameters others) {
    return new Attachments(files, others);
  }
}
