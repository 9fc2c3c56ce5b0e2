package umwelt.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static umwelt.testing.Close.assertClose;

import java.util.Random;
import org.junit.jupiter.api.Test;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.testing.DenseModel;
import umwelt.testing.Examples;

class AgentTest {
  private final Agent agent =
      AgentDesign.builder(Examples.tMaze().learnD("context", Prior.flat(1)), 2).build().newAgent();
  private final Random random = new Random(1);

  @Test
  void observesActsAndLearns() {
    assertClose(agent.observe(0, 0, 0), Math.log(2));
    agent.take(3);
    agent.observe(3, 0, 1);
    assertClose(agent.belief("context"), 0, 1);
    assertClose(agent.smoothed("context")[0], 0, 1);
    agent.learn();
    agent.observe(0, 0, 0);
    assertClose(agent.belief("context"), 1 / 3.0, 2 / 3.0);
    GenerativeModel learned = agent.model();
    assertClose(DenseModel.dense(learned.counts(learned.structure().slotD(1)))[0], 1, 2);
  }

  @Test
  void mustObserveFirst() {
    assertThatIllegalStateException()
        .isThrownBy(() -> agent.act(random))
        .withMessageContaining("must observe");
    assertThatIllegalStateException()
        .isThrownBy(agent::deliberate)
        .withMessageContaining("must observe");
    assertThatIllegalStateException()
        .isThrownBy(agent::learn)
        .withMessageContaining("observed nothing");
    assertThatIllegalStateException()
        .isThrownBy(() -> agent.belief("context"))
        .withMessageContaining("observed nothing");
  }

  @Test
  void mustTakeTurnsAndStopAtTheEnd() {
    agent.observe(0, 0, 0);
    assertThatIllegalStateException()
        .isThrownBy(() -> agent.observe(0, 0, 0))
        .withMessageContaining("before observing again");
    agent.take(0);
    assertThatIllegalStateException()
        .isThrownBy(() -> agent.take(0))
        .withMessageContaining("must observe");
    agent.observe(0, 0, 0);
    assertThatIllegalStateException()
        .isThrownBy(() -> agent.act(random))
        .withMessageContaining("no steps left");
  }

  @Test
  void badInputIsNamedAndChangesNothing() {
    assertThatThrownBy(() -> agent.observe(0, 0)).hasMessageContaining("needs 3 outcomes");
    assertThatThrownBy(() -> agent.observe(0, 3, 0)).hasMessage("reward has no outcome 3");
    agent.observe(0, 0, 0);
    assertThatThrownBy(() -> agent.take(4)).hasMessage("there is no action 4");
    assertThatThrownBy(() -> agent.belief("contxt")).hasMessageContaining("Did you mean context?");
    assertThat(agent.deliberate().policies()).hasSize(4);
  }
}
