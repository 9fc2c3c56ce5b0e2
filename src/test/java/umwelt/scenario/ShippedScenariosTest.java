package umwelt.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

/** Each scenario shows what its opening comment says. Populations are smaller where that can do. */
class ShippedScenariosTest {
  @TempDir Path folder;

  @Test
  void prisonersCooperateAtThePublishedSteps() {
    Rows steps = run("prisoners-dilemma").csv("steps.csv");
    for (int agent = 0; agent < 2; agent++) {
      List<Integer> first = new ArrayList<>();
      List<Integer> forGood = new ArrayList<>();
      for (int condition = 0; condition < 5; condition++) {
        List<String> actions =
            steps.where("condition", condition).where("agent", agent).texts("action");
        first.add(actions.indexOf("cooperate") + 1);
        forGood.add(actions.lastIndexOf("defect") + 2);
      }
      assertThat(first).containsExactly(28, 15, 11, 7, 5);
      assertThat(forGood).containsExactly(80, 41, 29, 17, 11);
    }
  }

  @Test
  void activeAgentsFailOnceAfterEachSwapOfTheLake() {
    Rows rows = run("frozen-lake", sizes(20, "active", "indifferent", "q-learning")).episodes();
    Rows active = rows.where("population", "active");
    assertThat(active.mean("success")).isCloseTo(0.989, within(0.001));
    assertThat(active.between("episode", 2, 500).where("success", 0).texts("episode"))
        .hasSize(100)
        .containsOnly("21", "120", "141", "250", "451");
    assertThat(rows.where("population", "indifferent").mean("success"))
        .isCloseTo(0.5, within(0.03));
    assertThat(rows.where("population", "q-learning").mean("success")).isBetween(0.4, 0.5);
  }

  @Test
  void seekersVisitBothCuesAndThenTheReward() {
    Runs run = run("cue-chaining", "populations.seekers.size=60", "episodes=1", "trace=all");
    assertThat(run.episodes().where("population", "random").mean("success")).isLessThan(0.1);
    Set<List<String>> chains = new HashSet<>();
    for (int agent = 0; agent < 60; agent++) {
      Rows steps = run.csv("steps.csv").where("population", "seekers").where("agent", agent);
      List<String> cues =
          steps.texts("cue").stream().filter(cue -> !cue.equals("none")).distinct().toList();
      assertThat(String.join(" ", cues)).matches("go-\\S+ map-\\S+");
      assertThat(steps.texts("reward")).doesNotContain("loss").endsWith("reward");
      chains.add(cues);
    }
    assertThat(chains).as("all layouts came up").hasSize(8);
  }

  @Test
  void followersLearnToBeatTheControl() {
    Rows rows =
        run(
                "social-learning",
                "populations.informed.size=180",
                "populations.follower.size=60",
                "populations.control.size=60",
                "episodes=10")
            .episodes();
    Rows followers = rows.where("population", "follower");
    assertThat(followers.where("episode", 1).mean("success")).isLessThan(0.7);
    assertThat(followers.between("episode", 6, 10).mean("success")).isGreaterThan(0.95);
    assertThat(rows.where("population", "control").mean("success")).isBetween(0.38, 0.56);
  }

  @Test
  void noveltyMapsTheMazeFastestAndWanderingSlowest() {
    Rows late = run("mapping").episodes().between("episode", 21, 30);
    double without = late.where("population", "no-novelty").mean("model_error");
    assertThat(late.where("population", "novelty").mean("model_error")).isLessThan(0.9 * without);
    assertThat(without).isLessThan(0.8 * late.where("population", "wanderers").mean("model_error"));
  }

  @Test
  void foragersLearnWhereFoodIsAndALargerCrowdEatsLessEach() {
    Rows rows = run("foraging", "episodes=10", "replicates=12").episodes();
    Rows late = rows.between("episode", 8, 10);
    for (int crowd = 0; crowd < 3; crowd++) {
      assertThat(late.where("condition", crowd).mean("reward"))
          .isGreaterThan(1.15 * rows.where("condition", crowd).where("episode", 1).mean("reward"));
    }
    assertThat(late.where("condition", 1).mean("reward"))
        .isStrictlyBetween(
            late.where("condition", 2).mean("reward"), late.where("condition", 0).mean("reward"));
  }

  @Test
  void anAgentListensUntilFairlySureAndOpensTheOtherDoor() {
    Rows steps =
        run("tiger", "episodes=1", "trace=all")
            .csv("steps.csv")
            .where("population", "sophisticated");
    List<String> heard = steps.texts("observation");
    List<String> actions = steps.texts("action");
    int leftLead = 0;
    for (int row = 0; row < actions.size(); row++) {
      boolean listened = row > 0 && actions.get(row - 1).equals("listen");
      leftLead = listened ? leftLead + (heard.get(row).equals("growl-left") ? 1 : -1) : 0;
      if (actions.get(row).startsWith("open")) {
        assertThat(actions.get(row).equals("open-right") ? leftLead : -leftLead).isBetween(2, 3);
      }
    }
    assertThat(actions.stream().filter(action -> action.startsWith("open")).count())
        .isGreaterThan(200);
  }

  @Test
  void theCueIsVisitedMoreWhenItIsValidAndLossesHurt() {
    Rows rows = run("t-maze-sweep", "episodes=2").episodes();
    double[] visits =
        IntStream.range(0, 9)
            .mapToDouble(c -> rows.where("condition", c).mean("visited_cue"))
            .toArray();
    assertThat(new double[] {visits[0], visits[1], visits[2]}).isSorted().doesNotHaveDuplicates();
    assertThat(new double[] {visits[0], visits[3], visits[6]}).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void agentsOfTheTypedModelEarnWhatTheCueAllows() {
    assertThat(run("t-maze-typed-model", "episodes=4").episodes().mean("reward"))
        .isCloseTo(0.96, within(0.025));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      prisoners-dilemma | replicates=2
      frozen-lake       | episodes=3
      cue-chaining      | populations.seekers.size=10
      social-learning   | steps=3
      mapping           | steps=10
      foraging          | steps=5
      tiger             | steps=5
      """)
  void threadsChangeNoByte(String name, String override) {
    Experiment experiment = Runs.shipped(name, "episodes=2", "replicates=1", override);
    assertThat(Runs.run(experiment, folder, 4).csvFiles())
        .containsKey("episodes.csv")
        .isEqualTo(Runs.run(experiment, folder, 1).csvFiles());
  }

  private Runs run(String name, String... overrides) {
    return Runs.run(Runs.shipped(name, overrides), folder);
  }

  private static String[] sizes(int size, String... populations) {
    return Arrays.stream(populations)
        .map(name -> "populations." + name + ".size=" + size)
        .toArray(String[]::new);
  }
}
