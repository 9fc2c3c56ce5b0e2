package umwelt.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.fitting.summary.FitResults;
import umwelt.testing.Folder;

/** A script that learns across trials, fitted to data with a row for each trial. */
class KeptScriptTest {
  @TempDir Path root;

  @Test
  void itsLikelihoodIsThatOfAPlainLoop() throws Exception {
    int[] chose = {0, 0, 0, 1, 1, 1, 1, 0, 1, 1};
    int[] won = {1, 1, 0, 1, 1, 1, 0, 0, 1, 1};
    StringBuilder data = new StringBuilder("participant,episode,action,reward\n");
    double[] q = new double[2];
    double expected = 0;
    for (int t = 0; t < chose.length; t++) {
      data.append("ann,%d,%s,%d\n".formatted(t + 1, chose[t] == 0 ? "left" : "right", won[t]));
      expected -= Math.log(1 + Math.exp(2 * (q[1 - chose[t]] - q[chose[t]])));
      q[chose[t]] += 0.5 * (won[t] - q[chose[t]]);
      q[0] *= 0.9;
      q[1] *= 0.9;
    }
    new Folder(root)
        .with("d.csv", data.toString())
        .with("a.world", "actions: left, right\nmodality reward: 0, 1\nreward is any")
        .with(
            "a.script",
            """
            for a in left, right:
              kept number q[a]
              when action is a, q[a] changes by 0.5 * (reward - q[a])
              between episodes, q[a] becomes 0.9 * q[a]
            action by softmax(a: 2 * q[a] for a in left, right)
            """)
        .with(
            "s.conf",
            "steps = 2, world { type = rules, file = a.world },"
                + " populations.a { size = 1, type = script, script = a.script }");

    FitResults results =
        Fitting.load(root.resolve("s.conf")).fit(root.resolve("d.csv"), root.resolve("fit"));

    assertThat(results.fits().get(0).logLikelihood()).isCloseTo(expected, within(1e-12));
    assertThat(results.warnings()).noneMatch(warning -> warning.contains("never applied"));
  }
}
