package umwelt.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import umwelt.model.GenerativeModel;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.testing.Runs;

class SweepTest {
  private static final String SWEPT =
      """
      steps = 3, world.type = t-maze
      populations { a.size = 1, b.size = 1 }
      sweep { "populations.b.size" = [2, 3], world.right-probability = [1/4, .5, 1] }
      """;

  @Test
  void conditionsAreAllCombinationsWithTheLastKeyChangingFastest() {
    Experiment experiment = Runs.parse(SWEPT);
    assertThat(experiment.sweptKeys())
        .containsExactly("populations.b.size", "world.right-probability");
    assertThat(
            IntStream.range(0, experiment.conditions())
                .mapToObj(c -> String.join(" ", experiment.sweptValues(c))))
        .containsExactly("2 0.25", "2 0.5", "2 1", "3 0.25", "3 0.5", "3 1");
    assertThat(experiment.condition(3).assignment().agents()).isEqualTo(4);
    assertThat(rightProbability(experiment.condition(3), 1)).isEqualTo(0.25);
  }

  @Test
  void anOverrideTakesItsKeyOutOfTheSweep() {
    Experiment experiment = Runs.parse(SWEPT, "World.Right-Probability=0.125");
    assertThat(experiment.sweptKeys()).containsExactly("populations.b.size");
    assertThat(rightProbability(experiment.condition(1), 1)).isEqualTo(0.125);
  }

  @Test
  void removingAPopulationRemovesItsSweptKeys() {
    Experiment experiment = Runs.parse(SWEPT, "populations.b=null");
    assertThat(experiment.conditions()).isEqualTo(3);
    assertThat(experiment.condition(0).populations())
        .extracting(Population::name)
        .containsExactly("a");
  }

  @Test
  void anOverrideMayHoldAnyTextOrASweep() {
    Experiment experiment = Runs.parse(SWEPT, "name=a: #1, ${b}", "sweep.seed=[1, 2]");
    assertThat(experiment.name()).isEqualTo("a: #1, ${b}");
    assertThat(experiment.conditions()).isEqualTo(12);
  }

  @Test
  void aFaultNamesItsOverrideOrItsCondition() {
    assertThatThrownBy(() -> Runs.parse(SWEPT, "stepz=2"))
        .hasMessageStartingWith("--set: stepz: unknown key. Did you mean steps?");
    assertThatThrownBy(() -> Runs.parse(SWEPT, "steps"))
        .hasMessage("--set steps: expected KEY=VALUE");
    assertThatThrownBy(() -> Runs.parse(SWEPT.replace(".5", "5")))
        .hasMessageStartingWith("scenario:3: world.right-probability: must lie")
        .hasMessageEndingWith(
            "in condition 1: populations.b.size = 2, world.right-probability = 5");
  }

  @Test
  void changesBuildOnEachOtherInTheOrderOfTheirEpisodes() {
    Scenario scenario =
        Runs.parse(
                SWEPT
                    + """
        world.changes = [
          { episode = 9, right-probability = 1/4, arms = absorbing }
          { episode = 3, right-probability = 0 }
          { episode = 5, arms = open }
        ]
        """)
            .condition(0);
    assertThat(
            IntStream.of(2, 3, 5, 8, 9, 1000)
                .mapToDouble(episode -> rightProbability(scenario, episode)))
        .containsExactly(0.25, 0.0, 0.0, 0.0, 0.25, 0.25);
    assertThat(scenario.schedule().at(9))
        .as("rules that come back")
        .isSameAs(scenario.schedule().first());
  }

  private static double rightProbability(Scenario scenario, int episode) {
    GenerativeModel model = scenario.schedule().at(episode).model();
    return model.table(model.structure().slotD(1)).get(0, 0);
  }
}
