package umwelt.learning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.model.Table;
import umwelt.testing.Examples;

class SymmetryTest {
  private static final GenerativeModel FLAT_CUE = Examples.tMaze().learnA("cue", Prior.flat(1));
  private static final GenerativeModel BOTH_FLAT = FLAT_CUE.learnA("reward", Prior.flat(1));

  @Test
  void warnsWhenNothingTellsTwoStatesApart() {
    assertThat(warnings(AgentDesign.builder(BOTH_FLAT, 3)))
        .singleElement()
        .asString()
        .contains("A[reward]", "right from left in context");
  }

  @Test
  void aFlatCueIsLearnableWhileRewardTellsTheContext() {
    assertThat(warnings(AgentDesign.builder(FLAT_CUE, 3))).isEmpty();
  }

  @Test
  void aModalityThatIsNotSeenTellsNothingApart() {
    assertThat(warnings(AgentDesign.builder(FLAT_CUE, 3).blindTo("reward"))).hasSize(1);
  }

  @Test
  void aBiasInDBreaksTheSymmetry() {
    GenerativeModel biased =
        BOTH_FLAT.withCounts(BOTH_FLAT.structure().slotD(1), Table.ofDense(2, 1.1, 1));
    assertThat(warnings(AgentDesign.builder(biased, 3))).isEmpty();
  }

  @Test
  void actionsThatLeadToDifferentStatesBreakTheSymmetry() {
    assertThat(
            warnings(AgentDesign.builder(Examples.corridor(0.8).learnA("place", Prior.flat(1)), 3)))
        .isEmpty();
    assertThat(
            warnings(AgentDesign.builder(Examples.corridor(0.5).learnA("place", Prior.flat(1)), 3)))
        .hasSize(1);
  }

  private static List<String> warnings(AgentBuilder builder) {
    return builder.build().warnings();
  }
}
