package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.testing.Folder;

class RunSummaryTest {
  @Test
  void aMeasureOfZeroHasItsRowAndOneWithoutAValueHasNone(@TempDir Path root) {
    new Folder(root)
        .with(
            "w.world",
            """
            actions: go
            modality m: x
            m is x
            measure first: 1
            measure active: k
            when step > 5, measure never: 1
            """)
        .with(
            "s.conf",
            """
            steps = 2, parameters.k = 0, sweep.parameters.k = [0, 1]
            world { type = rules, file = w.world }
            populations.a { size = 2, type = random }
            """);

    Invocation run = Invocation.of(root.resolve("s.conf"), "--out", root.resolve("out"));

    assertThat(run.out())
        .containsPattern("k 0 +first .*\\R +active +0\\.000 ")
        .containsPattern("k 1 +first .*\\R +active +1\\.000 ")
        .doesNotContain("never");
  }
}
