package umwelt.world.sampled;

import java.util.List;
import java.util.Locale;
import umwelt.formats.ModelFiles;
import umwelt.formats.pomdp.PomdpReader;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;
import umwelt.world.RewardModality;
import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;

/** {@code world.type = model}. */
public final class SampledKind implements WorldKind {
  @Override
  public String type() {
    return "model";
  }

  @Override
  public World configure(Settings settings) {
    if (settings.text("file").toLowerCase(Locale.ROOT).endsWith(".world")) {
      throw settings.fault("type", "a .world file holds a shared world's rules. Set type = rules");
    }
    if (ModelFiles.isTeam(settings.text("file"), settings.fileText("file"))) {
      return new TeamWorld(settings.parse("file", PomdpReader::readTeam));
    }
    GenerativeModel model = settings.model("file");
    if (model.structure().keepsAny()) {
      throw settings.fault(
          "file",
          "a world that draws from a model starts afresh in each episode, so it cannot keep "
              + model.factors().get(model.structure().kept().factor(0)).name()
              + ". Put the same rules in a .world file, and set type = rules");
    }
    List<Variable> modalities = model.structure().modalities();
    List<String> names = modalities.stream().map(Variable::name).toList();
    Settings rewards = settings.inside("reward");
    double[][] worth = new double[modalities.size()][];
    for (int m = 0; m < worth.length; m++) {
      boolean implied = rewards.keys().isEmpty() && names.get(m).equalsIgnoreCase("reward");
      worth[m] =
          modalities.get(m).values().stream()
              .mapToDouble(label -> implied ? RewardModality.worth(label) : 0)
              .toArray();
    }
    for (String modality : rewards.keys()) {
      int m = rewards.named(modality, names, "a modality");
      Settings values = rewards.inside(modality);
      for (String outcome : values.keys()) {
        int o = values.named(outcome, modalities.get(m).values(), "an outcome of " + names.get(m));
        worth[m][o] = values.number(outcome, -1e12, 1e12);
      }
    }
    return new SampledWorld(model, worth);
  }
}
