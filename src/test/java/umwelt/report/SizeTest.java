package umwelt.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.cli.Invocation;
import umwelt.results.folder.RunFolder;
import umwelt.testing.Folder;

/** However large the run, the page stays under 10 MB by thinning, and drops no part. */
class SizeTest {
  @TempDir Path home;

  @Test
  void manyAgents() throws IOException {
    JsonNode data = report(new Synthetic(1, 100_000, 100, 1_000, 4, 3));
    assertThat(data.at("/curves/0/x")).hasSize(1_000);
  }

  @Test
  void manyEpisodesKeepTheirEndsAndTheirChange() throws IOException {
    JsonNode data = report(new Synthetic(1, 1, 1, 100_000, 1, 2));
    assertThat(data.at("/curves/0/x"))
        .extracting(JsonNode::asInt)
        .hasSizeBetween(900, 1_000)
        .contains(1, 33_333, 33_334, 100_000);
    assertThat(data.at("/curves/0/points")).hasSameSizeAs(data.at("/curves/0/x"));
  }

  @Test
  void manyConditionsKeepTheWholeHeatMapAndAGridOfCurves() throws IOException {
    JsonNode data = report(new Synthetic(100, 2, 2, 2, 1, 2));
    assertThat(data.at("/summary/rows")).hasSize(10_000);
    assertThat(data.at("/summary/everyMeasure").asBoolean(true)).isFalse();
    assertThat(data.at("/run/series"))
        .extracting(series -> series.get("condition").asInt())
        .hasSize(8 * 8)
        .contains(0, 99, 9_900, 9_999);
  }

  @Test
  void aWorldOfNoiseIsThinnedUntilItFits() throws IOException {
    Path scenario =
        new Folder(home)
            .with("a.world", "cell number a, b\na becomes uniform(0, 1)\nb becomes uniform(0, 1)")
            .with(
                "s.conf",
                "steps = 200, world { type = rules, file = a.world, space = [200, 200] }, populations.a { size = 1, type = random }")
            .root()
            .resolve("s.conf");
    Invocation.of(scenario, "--out", home.resolve("run"));
    assertThat(Files.size(home.resolve("run").resolve(Report.FILE)))
        .isBetween(3_000_000L, 10_000_000L);
    assertThat(home.resolve("run").resolve(Report.FILE))
        .content()
        .contains("\"thinning\":\"Thinned to one step in");
  }

  @Test
  void aVeryLongTraceIsThinned() throws IOException {
    JsonNode data = report(new Synthetic(1, 1, 1, 1, 1, 300_000));

    assertThat(data.at("/stepCurves/curves/0/x")).hasSize(1_000);
  }

  private JsonNode report(Synthetic shape) throws IOException {
    Report report = Report.of(shape.write(home));
    assertThat(Files.size(report.write())).isLessThan(10_000_000);
    JsonNode data = RunFolder.json().readTree(report.contents());
    assertThat(data.get("omissions")).isEmpty();
    return data;
  }
}
