package umwelt.fitting.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.fitting.Bandit;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.scenario.Experiment;
import umwelt.testing.Folder;

class DataReaderTest {
  private static final String CODED =
      "data { columns { participant = subj, episode = trial, action = choice, reward = won }, codes.action { left = 1, right = 2 }, codes.reward { 1 = reward, 0 = loss }, missing = -9 }";
  private static final String EXPECTED = "p: 1 left>reward, 2 left>loss, 4 right>loss; missed 1";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "subj,trial,choice,won\np,1,1,1\np,2,1,0\np,3,,\np,4,2,0",
        "Study 2, by trial\n\nSUBJ;Trial;RT;Choice;Won\r\nP;4;0,5;2,0;0,0\r\n;;;;\r\np;3;;NA;NA\r\np;1,0;0,4;1,0;1,0\r\np;2;0,7;1;0\r\n",
        "\uFEFFsubj\ttrial\tchoice\twon\tnote\np\t\t\t\tinstructions\np\t1\tLeft\t1\t\"two\nlines\"\np\t2\t1.0\t0\np\t3\tNaN\t1\n# a pause\nsubj\ttrial\tchoice\twon\tnote\np\t4\t2\t0",
        "  subj  trial choice won\n  p  1  1  1\n  p  2  1  0\n  p  3  -9  -9\n  p  4  2  0\n",
        "sep=,\n\"\",\"subj\",\"trial\",\"choice\",\"won\"\n\"1\",\"p\",1,1,1\n\"2\", p , 2 , 1 , 0\n\"3\",p,3,n/a\n\"4\",p,4,2,0"
      })
  void readsFilesAsTheyAreKept(String text) throws IOException {
    assertThat(read(CODED, text)).isEqualToIgnoringCase(EXPECTED);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aFolderHasAFileForEachParticipantInTheOrderOfTheirNumbers() throws IOException {
    String rows = "block,episode,action,reward\n2,1,right,loss\n1,1,left,reward\n";
    new Folder(folder)
        .with("lab/s10.csv", rows)
        .with("lab/more/s9.tsv", rows.replace(',', '\t'))
        .with("lab/._s9.csv", "junk")
        .with("lab/notes.docx", "");
    assertThat(describe(bandit("data.columns.episode = [block, episode]"), folder.resolve("lab")))
        .isEqualTo(
            "s9: 1-1 left>reward, 2-1 right>loss; missed 0 | s10: 1-1 left>reward, 2-1 right>loss; missed 0");
    assertThat(warnings).singleElement().asString().endsWith("not read as data: notes.docx");
  }

  @Test
  void aRowMayHoldSeveralChoicesAndWhatWasSeenBeforeTheFirst() throws IOException {
    String maze = "episodes = 2, steps = 3, world.type = t-maze, populations.a.size = 1\n";
    Path bySteps =
        Files.writeString(
            folder.resolve("long.csv"),
            "participant,episode,step,action,location,reward,cue\np,1,1,cue,,,right\np,1,2,left,cue,,left\np,1,3,,left,loss,\n");
    Path wide =
        Files.writeString(
            folder.resolve("wide.csv"),
            "participant,episode,first,second,c1,c2,reward\np,1,cue,left,right,left,loss\n");
    Experiment mapped =
        new Folder(folder)
            .load(
                maze
                    + "data.columns { action = [first, second], location = [first, second], cue = [c1, c2, none] }");
    assertThat(new DataReader(mapped, warnings::add).read(wide))
        .usingRecursiveComparison()
        .isEqualTo(new DataReader(new Folder(folder).load(maze), warnings::add).read(bySteps));
  }

  @Test
  void rowsWithoutNumbersAreTakenInTheirOrderIfTheScenarioSaysSo() throws IOException {
    assertThat(
            read(
                "data.columns.episode = none",
                "participant,action,reward\n7.0,left,loss\n8,left,loss\n7,NA,NA\n7,right,reward"))
        .isEqualTo("7: 1 left>loss, 3 right>reward; missed 1 | 8: 1 left>loss; missed 0");
  }

  @Test
  void aMissedStepCostsItsEpisodeUnlessStepsAreTheTrials() throws IOException {
    String rows =
        "step,action,reward\n0,left,none\n1,NA,reward\n2,right,\n3,left,loss\n4,left,loss\n5,left,loss\n6,left,loss\n7,,reward\n";
    String scenario = "episodes = 1, steps = 8, world.changes = []\n";
    assertThat(read(scenario, rows)).isEqualTo("d: ; missed 1");
    assertThat(warnings).singleElement().asString().contains("data.trial = step");
    assertThat(read(scenario + "data.trial = step", rows))
        .isEqualTo(
            "d: 1 left>reward right>loss left>loss left>loss left>loss left>reward; missed 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      '' | episode,action,reward/1,1,reward | d.csv:2: action: "1" is not a label of action | data.codes.action { left = CODE, right = CODE }
      data.codes.action { left = 1, right = 2 } | episode,action,reward/1,1,loss/2,0,loss | d.csv:3: action: "0" is not among | data.missing
      '' | Title/trial,action,reward/1,left,loss | d.csv:2: there is no column episode | data.columns.episode
      data.columns.participant = subj | episode,action,reward/1,left,loss | there is no column subj | name each participant after its file
      '' | episode,action/1,left | there is no column reward | data.unrecorded = [reward]
      '' | episode,action,reward/1,left,loss/1,right,loss | d.csv:3: d has episode 1 here and at | data.columns.participant
      '' | episode,action,reward/1.5,left,loss | d.csv:2: episode: "1.5" | whole number
      '' | episode,rt,action,reward/1,0,5,left,loss | d.csv:2: this row has 5 cells | decimal comma
      '' | episode,action,Action,action,reward/1,left,left,left,loss | two columns are named action | Rename
      '' | participant,episode,action,reward/,1,left,loss | d.csv:2: participant is empty | every row
      '' | episode,step,action,reward/1,2,left,loss | no action follows | steps = 3
      '' | episode,step,action,reward/1,1,left,none/1,3,,loss | step 3 is outside | steps = 2
      '' | episode,action,reward/1,"left,loss | d.csv:2 | quotes
      '' | episode,action,reward/1,NA,loss | no choice | any of its rows
      steps = 3 | episode,action,reward/1,left,loss | there is no column step | steps = 2
      data.columns.subj = participant | x | our name comes first | participant = subj
      data.codes.action { left = 1, right = 1.0 } | x | stands for left too | data.codes.action.right
      data.colums {} | x | unknown key | columns
      """)
  void refusesWithThePlaceAndTheCause(String scenario, String rows, String cause, String remedy) {
    assertThatThrownBy(() -> read(scenario, rows.replace('/', '\n')))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(cause, remedy);
  }

  @Test
  void labelsThatCountFromZeroNeedCodesWhereNoRowHasZero() throws IOException {
    Folder files =
        new Folder(folder)
            .with(
                "m.model",
                "factor arm: 0, 1, 2\nactions: 0, 1, 2\nmodality reward: loss, reward\narm becomes the action\nreward is loss");
    String scenario = "steps = 2, world { type = model, file = m.model }, populations.a.size = 1\n";
    Path data =
        Files.writeString(folder.resolve("d.csv"), "episode,action,reward\n1,1,loss\n2,2,loss");
    assertThatThrownBy(() -> describe(files.load(scenario), data))
        .hasMessageContaining("may count from 1");
    assertThat(describe(files.load(scenario + "data.codes.action { 0 = 1, 1 = 2, 2 = 3 }"), data))
        .isEqualTo("d: 1 0>loss, 2 1>loss; missed 0");
  }

  private Experiment bandit(String lines) {
    return new Folder(new Bandit(folder).root()).load("include \"scenario.conf\"\n" + lines);
  }

  private String read(String lines, String text) throws IOException {
    return describe(bandit(lines), Files.writeString(folder.resolve("d.csv"), text));
  }

  private String describe(Experiment experiment, Path data) throws IOException {
    GenerativeModel world = experiment.condition(0).schedule().first().model();
    return new DataReader(experiment, warnings::add)
        .read(data).participants().stream()
            .map(
                each ->
                    each.name()
                        + ": "
                        + each.episodes().stream()
                            .map(
                                episode ->
                                    episode.label()
                                        + IntStream.range(1, episode.actions().length)
                                            .mapToObj(
                                                step ->
                                                    " "
                                                        + world
                                                            .actions()
                                                            .get(episode.actions()[step - 1])
                                                        + ">"
                                                        + world
                                                            .modalities()
                                                            .get(0)
                                                            .label(episode.outcomes()[step][0]))
                                            .collect(Collectors.joining()))
                            .collect(Collectors.joining(", "))
                        + "; missed "
                        + each.missed())
            .collect(Collectors.joining(" | "));
  }
}
