package umwelt.agent;

import umwelt.model.BadSettingException;
import umwelt.model.Numbers;

/** The numeric settings of an agent, each with its scenario key and its limits. */
public enum NumberSetting {
  STEPS("steps", 1, Integer.MAX_VALUE),
  HORIZON("planning.horizon", 1, Integer.MAX_VALUE),
  PRECISION("planning.precision", 0, NumberSetting.LARGEST),
  DISCOUNT("planning.discount", 0, 1),
  PRUNE("planning.prune", 0, 1),
  ACTION_PRECISION("planning.action-precision", 0, NumberSetting.LARGEST),
  LAPSE("planning.lapse", 0, 1),
  INDUCTIVE_THRESHOLD("planning.inductive.threshold", 0, 1),
  INDUCTIVE_EPSILON("planning.inductive.epsilon", 1e-300, 1),
  INDUCTIVE_DEPTH("planning.inductive.depth", 1, Integer.MAX_VALUE),
  HABIT_STRENGTH("learning.E.strength", 1e-100, 1e100),
  RATE("learning.rate", 0, NumberSetting.LARGEST),
  RATE_OF_A("learning.rates.A", 0, NumberSetting.LARGEST),
  RATE_OF_B("learning.rates.B", 0, NumberSetting.LARGEST),
  RATE_OF_D("learning.rates.D", 0, NumberSetting.LARGEST),
  RETENTION("learning.retention", 0, 1),
  REDUCTION_THRESHOLD("learning.reduction.threshold", 0, NumberSetting.LARGEST),
  TRUST("messages.trust", 0, 1e6),
  ROUNDS("learning.rounds", 1, 1000);

  /** Beyond this, precision times G can overflow. */
  private static final double LARGEST = 1e12;

  private final String path;
  private final double least;
  private final double most;

  NumberSetting(String path, double least, double most) {
    this.path = path;
    this.least = least;
    this.most = most;
  }

  /** The last part of its key, as it is written inside its section. */
  public String key() {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  public double least() {
    return least;
  }

  public double most() {
    return most;
  }

  double check(double value) {
    if (!(value >= least && value <= most)) {
      throw new BadSettingException(
          path, "must lie between " + Numbers.brief(least) + " and " + Numbers.brief(most, 10));
    }
    return value;
  }
}
