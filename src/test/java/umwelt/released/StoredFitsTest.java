package umwelt.released;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.released.Released.succeed;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.testing.Runs;

/** Folders of fits and recoveries that a released jar left finished or killed. */
class StoredFitsTest {
  /** A trial is known by its participant, population, episode and step. */
  private static final int TRIAL_COLUMNS = 4;

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"bandit", "game"})
  void theReleasedDataGiveTheReleasedFit(String name) throws IOException {
    Path folder = scratch.resolve("anew");
    succeed("fit", stored(name + ".conf"), "--data", stored(name + ".csv"), "--out", folder);

    assertHasTheReleasedRows(folder, name);
  }

  @ParameterizedTest
  @CsvSource({
    "fit, bandit, finished",
    "fit, bandit, killed",
    "fit, game, finished",
    "recover, recovery, finished",
    "recover, recovery, killed"
  })
  void itResumesToTheReleasedFiles(String command, String name, String state) throws IOException {
    Path folder = Released.copy("fits/" + name + "-" + state, scratch);
    succeed(command, folder, "--resume");

    assertHasTheReleasedRows(folder, name);
    assertThat(folder).isDirectoryNotContaining("glob:**.changed*");
    assertThat(folder.resolve("report.html")).isNotEmptyFile();
  }

  @ParameterizedTest
  @CsvSource({"bandit, forgetting", "game, planner", "recovery, forgetting"})
  void aFinishedOneIsReportedAsItStands(String name, String population) throws IOException {
    Path folder = Released.copy("fits/" + name + "-finished", scratch);
    succeed("report", folder);

    assertThat(folder.resolve("report.html")).content().contains(population);
  }

  @ParameterizedTest
  @ValueSource(strings = {"finished", "killed"})
  void itIsExplainedAsItStands(String state) throws IOException {
    Path folder = Released.copy("fits/bandit-" + state, scratch);
    Object[] arguments = {
      "explain", folder, "--participant=1", "--population=forgetting", "--episode=9", "--json"
    };
    Runs.Rows trials = new Runs(stored("bandit-finished")).csv("trials.csv");

    Released.assertSame(
        "the probability of left",
        new ObjectMapper()
            .readTree(succeed(arguments).out())
            .requiredAt("/steps/0/action_probabilities/0")
            .asText(),
        trials.where("population", "forgetting").where("episode", 9).texts("p_left").get(0),
        Released.ROUNDING);
  }

  /** Later columns may follow the released ones, and trials without a choice may be added. */
  private static void assertHasTheReleasedRows(Path folder, String name) throws IOException {
    Path finished = stored(name + "-finished");
    assertThat(Released.csvNames(finished)).hasSize(5);
    for (String file : Released.csvNames(finished)) {
      List<List<String>> wanted = Released.cells(finished.resolve(file));
      int columns = wanted.get(0).size();
      List<List<String>> found =
          Released.cells(folder.resolve(file)).stream()
              .map(row -> row.subList(0, columns))
              .toList();
      if (file.equals("trials.csv")) {
        found = withoutMissedTrials(found, wanted);
        if (name.equals("game")) {
          found = withMisplacedChoice(found, wanted);
        }
      }
      Released.assertSameCells(
          folder.resolve(file), found, wanted, column -> false, Released.SEARCH);
    }
  }

  private static List<List<String>> withoutMissedTrials(
      List<List<String>> found, List<List<String>> released) {
    int probability = released.get(0).indexOf("probability");
    Set<List<String>> trials =
        released.stream().map(row -> row.subList(0, TRIAL_COLUMNS)).collect(Collectors.toSet());
    return found.stream()
        .filter(
            row ->
                trials.contains(row.subList(0, TRIAL_COLUMNS)) || !row.get(probability).isEmpty())
        .toList();
  }

  /**
   * The release wrote ann's choice of step 3 in the row of step 2, which she missed. It must have
   * its own row now, and the same probability.
   */
  private static List<List<String>> withMisplacedChoice(
      List<List<String>> found, List<List<String>> released) {
    int probability = released.get(0).indexOf("probability");
    List<List<String>> rows = new ArrayList<>();
    for (List<String> row : found) {
      boolean affected = row.get(0).equals("ann") && row.get(2).equals("1-2");
      if (affected && row.get(3).equals("2")) {
        assertThat(row.get(probability)).isEmpty();
      } else if (affected && row.get(3).equals("3")) {
        List<String> misplaced = released.get(rows.size());
        Released.assertSame(
            "the probability", row.get(probability), misplaced.get(probability), Released.SEARCH);
        rows.add(misplaced);
      } else {
        rows.add(row);
      }
    }
    return rows;
  }

  private static Path stored(String name) {
    return Released.find("fits/" + name).get(0);
  }
}
