package umwelt.engine.rounds;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.WorldSnapshot;
import umwelt.scenario.Experiment;
import umwelt.store.RunPlanBuilder;
import umwelt.store.files.RunListener;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;

class SpreadingTest {
  private final List<String> notes = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"1, 2, 2", "1, 5, 5", "2, 2, 1", "3, 2, 2", "2, 8, 4", "9, 2, 1", "1, 1, 1"})
  void aWorldIsSpreadOnlyWhereWholeOnesWouldLeaveHostsIdle(int replicates, int hosts, int used) {
    assertThat(hostsFor(Runs.parse(Scenarios.CROWD, "replicates=" + replicates), hosts))
        .isEqualTo(used);
    assertThat(notes).isEmpty();
  }

  @Test
  void cheapAgentsAreKeptTogetherAndTheRunSaysSo() {
    assertThat(
            hostsFor(
                Runs.parse(
                    "steps = 3, world { type = t-maze, agents = 500 }, populations.a.size = 500"),
                2))
        .isOne();
    assertThat(notes).singleElement().asString().contains("too cheap", "kept together");
  }

  private int hostsFor(Experiment experiment, int hosts) {
    RunPlan plan = RunPlanBuilder.of(experiment);
    RunListener listener =
        new RunListener() {
          @Override
          public void note(String text) {
            notes.add(text);
          }
        };
    Replicate replicate =
        new Replicate(
            plan, Job.FIRST, experiment.condition(0), WorldSnapshot.NEW, hosts, 1, Path.of(""));
    return new Spreading(plan, listener).hostsFor(replicate.parts.get(0), hosts);
  }
}
