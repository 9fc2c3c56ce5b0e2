package umwelt.scenario.files;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import umwelt.agent.AgentDesign;
import umwelt.agent.ImaginedAgent;
import umwelt.formats.ModelFiles;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.rules.tables.ModelContext;
import umwelt.model.GenerativeModel;

/** Reads a model file, and the files of the agents that it imagines. */
public final class ModelLoader implements ParameterValues {
  /** Makes the design of an imagined agent. */
  @FunctionalInterface
  public interface Designer {
    Designer ONE_STEP = (model, sameFile) -> AgentDesign.builder(model, 2).build();

    /** {@code sameFile} tells whether the model is from the file of the agent that imagines it. */
    AgentDesign design(GenerativeModel model, boolean sameFile);
  }

  private final Attachments attachments;
  private final String file;
  private final boolean waits;
  private final Designer designer;
  private final Map<List<Object>, ImaginedAgent> imagined = new HashMap<>();
  private boolean usesParameters;
  private boolean assumesFirstEpisode;

  public ModelLoader(Attachments attachments, String file, boolean waits, Designer designer) {
    this.attachments = attachments;
    this.file = file;
    this.waits = waits;
    this.designer = designer;
  }

  /** A file that depends on nothing else is read only once in an experiment. */
  public GenerativeModel load() {
    NamedFiles files = attachments.files();
    GenerativeModel model = files.keptModel(file, waits);
    if (model == null) {
      model = read(file, waits, OptionalInt.empty());
      if (!usesParameters && !imaginesOthers()) {
        files.keepModel(file, waits, model);
      }
    }
    return model;
  }

  /** Whether the model that was loaded depends on how another agent plans. */
  public boolean imaginesOthers() {
    return !imagined.isEmpty();
  }

  /** Whether the model reads the episode, though it was loaded for no agent. */
  boolean assumesFirstEpisode() {
    return assumesFirstEpisode;
  }

  @Override
  public List<String> names() {
    return attachments.parameters().namesWithEpisode();
  }

  @Override
  public Object value(String name) {
    usesParameters = true;
    ScenarioParameters parameters = attachments.parameters();
    if (!parameters.areOfAgent() && !parameters.names().contains(name)) {
      assumesFirstEpisode = true;
      return 1.0;
    }
    return parameters.value(name);
  }

  @Override
  public boolean isDrawn(String name) {
    return attachments.parameters().isDrawn(name);
  }

  @Override
  public Map<Object, Object> parsedFiles() {
    return attachments.parameters().parsedFiles();
  }

  private GenerativeModel read(String name, boolean withWaiting, OptionalInt level) {
    NamedFiles files = attachments.files();
    ModelContext context =
        new ModelContext(
            this,
            withWaiting,
            (theirs, depth) ->
                imagine(theirs.isEmpty() ? name : files.beside(/* owner= */ name, theirs), depth),
            level);
    return ModelFiles.read(name, files.text(name), files.notes(), context);
  }

  private ImaginedAgent imagine(String name, int level) {
    ImaginedAgent agent = imagined.get(List.of(name, level));
    if (agent == null) {
      agent =
          new ImaginedAgent(
              designer.design(read(name, false, OptionalInt.of(level)), name.equals(file)));
      imagined.put(List.of(name, level), agent);
    }
    return agent;
  }
}
