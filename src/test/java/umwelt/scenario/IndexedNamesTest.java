package umwelt.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.agent.AgentDesign;
import umwelt.model.GenerativeModel;
import umwelt.testing.Folder;

/** A population's key for seen covers seen[1], seen[2] and so on. */
class IndexedNamesTest {
  private static final String RULES =
      """
      actions: a, b
      for k in 1 to n:
        factor seen[k]: a, b
        modality seen[k]: a, b
        seen[k] becomes the action with probability 0.7
        seen[k] shows the seen[k] with probability 0.9
      modality seen_too: a, b
      seen_too is any
      """;
  private static final String SCENARIO =
      """
      episodes = 2, steps = 2, parameters.n = 3
      world { type = rules, file = a.world }
      populations.a { size = 1, model = a.model }
      """;

  @TempDir Path root;

  @Test
  void everyTableOfTheNameIsLearned() {
    GenerativeModel model =
        design(load("learning { A.seen.prior = model, B.seen.strength = 2 }")).model();
    assertThat(Arrays.stream(model.learnedSlots()).mapToObj(model.structure()::name))
        .containsExactly(
            "A[seen[1]]", "A[seen[2]]", "A[seen[3]]", "B[seen[1]]", "B[seen[2]]", "B[seen[3]]");
  }

  @Test
  void aKeyWithAnIndexWinsWhereverItStands() {
    GenerativeModel model =
        design(load("preferences { \"seen[1]\".a = 5, seen.a = 1, \"seen[3]\".a = 7 }")).model();
    assertThat(IntStream.range(0, 4).mapToDouble(m -> model.preferences().given(m)[0][0]).toArray())
        .containsExactly(5, 1, 7, 0);
  }

  @Test
  void oneDrawServesAllThatAKeyCovers() {
    assertThat(
            load("preferences.seen.a { uniform = [1, 2] }, learning.A.seen.prior = random")
                .condition(0)
                .populations()
                .get(0)
                .drawnKeys())
        .containsExactly("preferences.seen.a", "learning.A.seen.seed");
  }

  @Test
  void anAgentIsBlindToAllOfThem() {
    AgentDesign design = design(load("blind = seen"));
    assertThat(IntStream.range(0, 4).filter(design::sees)).containsExactly(3);
  }

  private Experiment load(String keys) {
    Experiment experiment =
        new Folder(root)
            .with("a.world", RULES + "reward is 1")
            .with("a.model", RULES)
            .load(SCENARIO + "populations.a { " + keys + " }");
    assertThat(experiment.warnings()).isEmpty();
    return experiment;
  }

  private static AgentDesign design(Experiment experiment) {
    return experiment.condition(0).populations().get(0).design().orElseThrow();
  }
}
