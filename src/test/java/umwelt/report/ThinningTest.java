package umwelt.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import umwelt.results.rows.RunPlan;

class ThinningTest {
  @Test
  void spacesEvenlyAndKeepsAllThatFits() {
    assertThat(Thinning.evenly(101, 5)).containsExactly(1, 26, 51, 76, 101);
    assertThat(Thinning.evenly(3, 5)).containsExactly(1, 2, 3);
    assertThat(Thinning.evenly(0, 5)).isEmpty();
    assertThat(Thinning.evenly(Integer.MAX_VALUE, 3))
        .containsExactly(1, 1 << 30, Integer.MAX_VALUE);
  }

  @Test
  void keepsBothSidesOfAChangeThatWasReached() {
    assertThat(Thinning.episodes(changingAt(40, 900), 101, 5)).containsExactly(1, 39, 40, 51, 101);
  }

  @Test
  void changesCannotCrowdOutTheRest() {
    RunPlan.Condition restless = changingAt(IntStream.range(2, 500).toArray());
    assertThat(Thinning.episodes(restless, 1_000, 20)).hasSizeLessThanOrEqualTo(20).contains(1_000);
  }

  private static RunPlan.Condition changingAt(int... episodes) {
    List<RunPlan.Change> changes =
        IntStream.of(episodes).mapToObj(e -> new RunPlan.Change(e, "", List.of())).toList();
    return new RunPlan.Condition(List.of(), 1, 1_000, 2, 1, 0, List.of(), changes);
  }
}
