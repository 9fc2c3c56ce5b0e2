package umwelt.world;

import umwelt.model.GenerativeModel;
import umwelt.model.Variable;

/** The reward modality that the mazes and grids share. */
public final class RewardModality {
  public static final Variable MODALITY = Variable.of("reward", "none", "reward", "loss");
  public static final int NONE = 0;
  public static final int REWARD = 1;
  public static final int LOSS = 2;

  private RewardModality() {}

  /** What an outcome adds to the reward measure. */
  public static int worth(int outcome) {
    return outcome == REWARD ? 1 : outcome == LOSS ? -1 : 0;
  }

  /** By modality and outcome, in a model where only this modality pays. */
  public static double[][] worthIn(GenerativeModel model) {
    return model.modalities().stream()
        .map(
            modality ->
                modality.values().stream()
                    .mapToDouble(label -> modality.equals(MODALITY) ? worth(label) : 0)
                    .toArray())
        .toArray(double[][]::new);
  }

  /** What an outcome of any modality named reward is worth, by its label. */
  public static double worth(String label) {
    if (label.matches("[-+]?[0-9]{1,15}(\\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")) {
      return Double.parseDouble(label);
    }
    return label.equalsIgnoreCase("reward") ? 1 : label.equalsIgnoreCase("loss") ? -1 : 0;
  }
}
