package umwelt.world.game;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;

/** {@code world.type = game}. */
public final class GameKind implements WorldKind {
  private static final int MOST_ACTIONS = 50;

  @Override
  public String type() {
    return "game";
  }

  @Override
  public World configure(Settings settings) {
    Settings list = settings.inside("actions");
    List<String> actions = list.keys().stream().map(list::text).toList();
    if (!settings.isList("actions")
        || actions.size() < 2
        || actions.size() > MOST_ACTIONS
        || actions.stream().distinct().count() < actions.size()
        || actions.contains("")) {
      throw settings.fault(
          "actions", "must be a list of 2 to " + MOST_ACTIONS + " different names");
    }
    List<String> outcomes = outcomes(actions);
    double[] first = payoffs(settings, "payoffs", actions.size());
    double[] second =
        settings.has("second-payoffs")
            ? payoffs(settings, "second-payoffs", actions.size())
            : first;
    boolean drawn = settings.text("start").equalsIgnoreCase("drawn");
    int start = drawn ? Game.DRAWN : settings.choice("start", outcomes, "an outcome of the game");
    return new Game(actions, outcomes, new double[][] {first, second}, start);
  }

  /** Pairs of (own, other's) actions: by their initials, as in CD, if those tell them apart. */
  private static List<String> outcomes(List<String> actions) {
    List<String> initials =
        actions.stream()
            .map(a -> Character.toString(a.codePointAt(0)).toUpperCase(Locale.ROOT))
            .toList();
    boolean brief = initials.stream().distinct().count() == initials.size();
    List<String> outcomes = new ArrayList<>();
    for (String own : brief ? initials : actions) {
      for (String other : brief ? initials : actions) {
        outcomes.add(brief ? own + other : own + "-" + other);
      }
    }
    return outcomes;
  }

  private static double[] payoffs(Settings settings, String key, int actions) {
    if (!settings.isList(key) || settings.inside(key).keys().size() != actions) {
      throw settings.fault(
          key, "needs " + actions + " rows, one for each own action, as in [[3, 1], [4, 2]]");
    }
    Settings table = settings.inside(key);
    double[] payoffs = new double[actions * actions];
    int outcome = 0;
    for (String own : table.keys()) {
      if (!table.isList(own) || table.inside(own).keys().size() != actions) {
        throw table.fault(own, "needs " + actions + " numbers, one for each action of the other");
      }
      for (String other : table.inside(own).keys()) {
        payoffs[outcome++] = table.inside(own).number(other, -1e12, 1e12);
      }
    }
    return payoffs;
  }
}
