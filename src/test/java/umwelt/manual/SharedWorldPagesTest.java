package umwelt.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.cli.Invocation;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

/** The files that the manual's pages show run without a warning, and give what the pages say. */
class SharedWorldPagesTest {
  /** A block that names its file. A plus before the name adds to that file. */
  private static final Pattern FILE = Pattern.compile("(?s)```\\w+ (\\+?)(\\S+)\\n(.*?)```");

  @TempDir Path folder;

  @Test
  void theTutorialGivesItsFigures() throws IOException {
    Map<String, Runs> runs = follow("tutorial");
    assertThat(runs.get("village.conf").episodes().mean("right")).isCloseTo(0.73, within(0.03));
    Rows evidence = runs.get("talk.conf").episodes().where("condition", 1);
    Rows beliefs = runs.get("talk.conf").episodes().where("condition", 2);
    assertThat(evidence.mean("right")).isCloseTo(0.92, within(0.03));
    assertThat(evidence.mean("confidence")).isCloseTo(evidence.mean("right"), within(0.03));
    assertThat(beliefs.mean("confidence"))
        .isGreaterThan(0.99)
        .isGreaterThan(beliefs.mean("right") + 0.05);
    Rows mixed = runs.get("mixed.conf").episodes();
    assertThat(mixed.where("population", "parrots").mean("right"))
        .isGreaterThan(mixed.where("population", "villagers").mean("right"));
  }

  @Test
  void theLanguagesExamplesRun() throws IOException {
    Map<String, Runs> runs = follow("rules");
    assertThat(runs.get("market.conf").episodes().where("population", "buyers").texts("margin"))
        .containsOnly("");
    Rows dilemma = runs.get("dilemma.conf").episodes();
    assertThat(dilemma.where("population", "defector").mean("cooperation"))
        .isCloseTo(0.05, within(0.015));
    assertThat(dilemma.where("population", "tit-for-tat").mean("cooperation"))
        .isGreaterThan(dilemma.where("population", "grudge").mean("cooperation"));
    for (String model : List.of("valve.model", "matcher.model")) {
      assertThat(Invocation.of("check", folder.resolve(model)).out()).contains("is a valid model");
    }
  }

  @Test
  void votersComeToAgree() throws IOException {
    Rows curve = follow("shared-worlds").get("voters.conf").csv("step-curves.csv");
    assertThat(curve.where("step", 101).mean("mean"))
        .isGreaterThan(curve.where("step", 1).mean("mean") + 0.1);
  }

  @Test
  void theReadmesCitySortsItself() throws IOException {
    assertThat(follow("../README").get("city.conf").episodes().mean("alike")).isGreaterThan(0.7);
  }

  /** Saves a page's files in their order, and runs each scenario as it comes. */
  private Map<String, Runs> follow(String page) throws IOException {
    Map<String, Runs> runs = new HashMap<>();
    Matcher block = FILE.matcher(Files.readString(Path.of("docs", page + ".md")).replace("\r", ""));
    while (block.find()) {
      String before =
          block.group(1).isEmpty() ? "" : Files.readString(folder.resolve(block.group(2)));
      Folder saved = new Folder(folder).with(block.group(2), before + block.group(3));
      if (block.group(2).endsWith(".conf")) {
        runs.put(block.group(2), saved.run(block.group(3)));
      }
    }
    return runs;
  }
}
