package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import java.io.File;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.scenario.files.KeyReference;

class DefaultsCommandTest {
  @Test
  void everyKeyOfTheFileHasItsDefaultAndAMeaning() {
    Config file = ConfigFactory.parseFile(new File("conf/defaults.conf"));

    assertThat(KeyReference.under(""))
        .filteredOn(key -> !key.world().equals("coin"))
        .hasSize(leaves(file.root()))
        .allSatisfy(key -> assertThat(key.meaning()).as(key.path()).endsWith("."));
    assertThat(Invocation.of("defaults").out())
        .contains(
            "populations.NAME.planning.inductive.epsilon = 0.001\n    A step that comes no nearer"
                .replace("\n", System.lineSeparator()),
            "world.slip = 0   (world.type = grid)");
  }

  @ParameterizedTest
  @CsvSource({
    "planning, planning.horizon, learning.rate",
    "populations.mice.learning, learning.rates.A, q-learning",
    "world.grid, world.slip, world.arms",
    "t-maze, world.arms, world.slip",
    "world, world.redeal, seed =",
    "action_precision, alpha, gamma",
    "learning.A.cue.prior, learns that likelihood, learning.B",
    "world.network.degree, watts-strogatz, partners"
  })
  void aPrefixPicksItsKeys(String prefix, String shown, String left) {
    assertThat(Invocation.of("defaults", prefix).out()).contains(shown).doesNotContain(left);
  }

  @Test
  void aKindOfWorldOnTheClassPathHasItsKeysToo() {
    assertThat(Invocation.of("defaults", "coin").out().lines())
        .containsExactly(
            "world.bias = 0.5   (world.type = coin)",
            "world.measure = \"heads\"   (world.type = coin)");
  }

  @Test
  void aMisspeltPrefixGetsAdvice() {
    assertThat(Invocation.of("defaults", "planing").err())
        .contains("no key begins with planing", "Did you mean planning");
  }

  private static int leaves(ConfigValue value) {
    return value instanceof ConfigObject section && !section.isEmpty()
        ? section.values().stream().mapToInt(DefaultsCommandTest::leaves).sum()
        : 1;
  }
}
