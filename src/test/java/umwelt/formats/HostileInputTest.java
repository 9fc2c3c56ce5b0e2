package umwelt.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import umwelt.formats.json.ModelJsonTest;
import umwelt.model.BadInputException;

/** Whatever the text, a reader gives a model or a refusal with a place. */
class HostileInputTest {
  private static final Pattern PIECE = Pattern.compile("[\\w.+-]+|\\s+|.");
  private static final List<String> EXTRAS =
      List.of(
          "[",
          "]",
          "{",
          "}",
          "[]",
          "{}",
          ",",
          ":",
          "\"",
          "'",
          "\\",
          "\n",
          "#",
          "/*",
          "*",
          "null",
          "0",
          "-1",
          "1e308",
          "1e-320",
          "4294967296",
          "“",
          " any ",
          " not ",
          " the ",
          " to ",
          "\"pA\"",
          "\"pB\"",
          "\"pD\"",
          "\"B_dependencies\"",
          " reset ",
          " at step 2 ",
          " otherwise ");

  static Stream<Arguments> seeds() throws IOException {
    String maze = Files.readString(Path.of("scenarios/t-maze.model"));
    return Stream.of(
        Arguments.of("m.json", ModelJsonTest.MODEL),
        Arguments.of(
            "m.json",
            "{pA: [[[1, 2]]], B: [[[1, 0], [0, 1]], [1]], A_dependencies: [[0]], B_dependencies: [[0], []]}"),
        Arguments.of("m.model", maze.replaceAll("#.*", "")),
        Arguments.of(
            "m.pomdp", Files.readString(Path.of("scenarios/tiger.pomdp")).replaceAll("#.*", "")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("seeds")
  void mutationsAreReadOrRefused(String fileName, String seed) {
    SplittableRandom random = new SplittableRandom(1);
    List<String> pieces = PIECE.matcher(seed).results().map(MatchResult::group).toList();
    int rounds = Integer.getInteger("mutations", 1500);
    int refused = 0;
    for (int round = 0; round < rounds; round++) {
      List<String> mutant = new ArrayList<>(pieces);
      for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
        int at = random.nextInt(mutant.size());
        List<String> from = random.nextBoolean() ? pieces : EXTRAS;
        String piece = from.get(random.nextInt(from.size()));
        switch (random.nextInt(4)) {
          case 0 -> mutant.add(at, piece);
          case 1 -> mutant.set(at, piece);
          case 2 -> mutant.remove(at);
          default ->
              mutant
                  .subList(Math.max(1, at), Math.min(mutant.size(), at + random.nextInt(1, 12)))
                  .clear();
        }
      }
      String text = String.join("", mutant);
      try {
        ModelFiles.isModel("m", text);
        String written = Models.json(ModelFiles.read(fileName, text, note -> {}));
        assertThat(Models.json(Models.read("again.json", written))).as(text).isEqualTo(written);
      } catch (BadInputException fault) {
        assertThat(fault.getMessage()).as(text).matches(fileName + ":[1-9][0-9]*: (?s).+");
        refused++;
      } catch (RuntimeException crash) {
        throw new AssertionError(text, crash);
      }
    }
    assertThat(refused).isBetween(1, rounds - 1);
  }

  @ParameterizedTest
  @Timeout(5)
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          m.pomdp | states: 2000000000                                   | more than 100,000
          m.pomdp | states: 90000 actions: 90000 observations: 1         | past the limit
          m.pomdp | states: 90000 actions: 2 observations: 1 T:* uniform | too many entries
          m.model | factor a: 1 to 9999;factor b: 1 to 9999;modality m: x;when a is 1 and b is 1, m is x | joint states
          m.model | factor a: 1 to 2500;factor b: 1 to 2500;modality m: x;when a is * and b is *, m is x | too many entries
          m.model | factor a: x;modality m: 1 to 9999;prefer m at step 99999: 1 1 | too many entries
          """)
  void aSmallFileCannotAskForAHugeModel(String fileName, String text, String message) {
    // On a small heap the memory check comes first.
    Models.refusal(fileName, text.replace(';', '\n'))
        .hasMessageMatching(".*(" + message + "|-Xmx).*");
  }
}
