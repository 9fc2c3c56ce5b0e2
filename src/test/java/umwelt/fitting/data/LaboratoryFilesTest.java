package umwelt.fitting.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.fitting.Bandit;
import umwelt.model.BadInputException;
import umwelt.model.HeapBudget;
import umwelt.testing.Folder;
import umwelt.testing.Workbooks;

/** Files as experiment software writes them. In their texts, ~ ends a line. */
class LaboratoryFilesTest {
  private static final String CODES =
      "data.codes { action { left = f, right = j }, reward { reward = 1, loss = 0 } }\n";
  private static final String CHANGE =
      "parameters.g = 1, populations.steady.planning.precision = g, world.changes = [{ episode = 4, parameters.g = 6 }]\n";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private String summary = "";

  /** Each holds a win on the left, a loss on the right, a missed trial, and a loss on the left. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      episode = [blocks.thisN, trials.thisN] } | 3 rows that are no trials | blocks.thisN,trials.thisN,action,reward,p~,,,,x~0,0,f,1,x~0,1,j,0,x~0,,,,x~1,0,NA,,x~1,1,f,0,x~1,,,,x
      episode = none } | 3 rows that are no trials | blocks.thisN,trials.thisN,action,reward,p~,,,,x~0,0,f,1,x~0,1,j,0,x~0,,,,x~1,0,,,x~1,1,f,0,x~1,,,,x
      episode = trials.thisN }, data.rows.practice.thisN = "" | 1 row that data.rows | practice.thisN,trials.thisN,action,reward~0,,j,1~,0,f,1~,1,j,0~,2,,~,3,f,0
      episode = trial_index } | Joined 3 rows | trial_index,task,action,reward~0,welcome,q,~1,fixation,null,~2,choice,f,~3,feedback,null,1~4,fixation,null,~5,choice,j,~6,delay,null,~7,feedback,space,0~8,fixation,null,~9,choice,null,~10,feedback,null,~11,fixation,null,~12,choice,f,~13,feedback,null,0
      episode = trial_index } | 5 rows that are no trials | trial_type,trial_index,task,action,reward~instructions,0,,,~keys,1,fixation,null,~keys,2,choice,f,1~keys,3,fixation,null,~keys,4,choice,j,0~keys,5,fixation,null,~keys,6,choice,null,~keys,7,fixation,null,~keys,8,choice,f,0
      episode = none }, data.rows.what = [pick, show] | Joined 4 rows | what,action,reward~hello,f,~pick,f,~show,,1~pick,j,~show,,0~pick,,~show,,0~pick,f,~show,,0
      episode = none } | Joined 3 rows | action,reward~f,~,1~j,~,0~NA,~f,~,0
      episode = trial } | Joined 3 rows | trial,action,reward~,Enter,~1,f,~,,1~2,j,~,,0~3,NA,~4,f,~,,0
      episode = trial } | Joined 3 rows | trial,action,reward~4,,0~1,,~1,f,~1,,1~2,j,~2,,0~3,NA,~3,,~4,f,
      episode = "Trial Number", participant = ID } | 7 rows that are no trials | Event Index,ID,Trial Number,Screen Name,action,reward~1,7,BEGIN TASK,,,0~2,7,1,cross,,0~3,7,1,pick,f,1~4,7,2,cross,,0~5,7,2,pick,j,0~6,7,3,cross,,0~7,7,3,pick,,0~8,7,4,cross,,0~9,7,4,pick,f,0~10,7,END TASK,,,0~END OF FILE
      episode = none, participant = ID } | 7 rows that are no trials | Event Index,ID,Trial Number,Screen Name,action,reward~1,7,BEGIN TASK,,,0~2,7,1,cross,,0~3,7,1,pick,f,1~4,7,2,cross,,0~5,7,2,pick,j,0~6,7,3,cross,,0~7,7,3,pick,,0~8,7,4,cross,,0~9,7,4,pick,f,0~10,7,END TASK,,,0~END OF FILE
      episode = [day, trial] } | Not used: rt | day,trial,action,reward,rt~day10,1,,~day10,2,f,0~Day 2,1,f,1~Day 2,2,j,0
      """)
  void findsTheTrialsAmongTheRows(String layout, String told, String text) throws IOException {
    assertThat(read("data.columns { " + layout, text)).isEqualTo("1 f1, 2 j0, 4 f0; missed 1");
    assertThat(summary).contains("3 choices and 1 missed trial", told);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2023-12-31 | 2024-01-02
      2024-03-01_9h15.22.101 | 2024-03-01_10h15.22.101
      2024_Mar_01_1015 | 2024_Apr_01_0900
      31/01/2024 23:00 | 01/02/2024 08:00
      1/31/24 | 2/1/24
      3/1/2024 11:00 AM | 3/1/2024 1:00 PM
      02.01.2024 | 01.02.2024
      28-Feb-2024 | 01-Mar-2024
      2024-03-01T10:00:00+02:00 | 2024-03-01T09:00:00Z
      20240301 | 20240401
      """)
  void datesOrderEachParticipantsOwnSessions(String early, String late) throws IOException {
    String text = "participant,date,trial,action,reward~a,%2$s,1,j,0~a,%1$s,1,f,1~b,%2$s,1,f,0";
    assertThat(read("data.columns.episode = [date, trial]", text.formatted(early, late)))
        .isEqualTo("1 f1, 2 j0; missed 0 | 1 f0; missed 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      '' | 1,1 1,2 1,4 2,1 2,4 | 1 2 4 5 8 | ''
      '' | 0,0 0,1 0,2 1,1 1,2 | 1 2 3 5 6 | ''
      '' | 1,1 1,2 2,4 2,5 | 1 2 4 5 | ''
      episodes = 6 | 1,1 1,2 2,1 2,2 2,3 | 1 2 4 5 6 | ''
      episodes = 5 | 1,1 1,2 2,1 2,2 2,3 | 1 2 3 4 5 | ''
      episodes = 9 | 1,1 1,2 1,3 3,1 3,2 3,3 | 1 2 3 7 8 9 | ''
      '' | 1,1 1,2 2,1 2,2 2,3 | 1 2 3 4 5 | write episodes = 6 to count them
      '' | 1,10 1,20 1,30 1,40 | 1 2 3 4 | too many gaps
      """)
  void deletedRowsDoNotMoveAChange(String scenario, String trials, String numbers, String warning)
      throws IOException {
    String text = "block,trial,action,reward~" + (trials + " ").replace(" ", ",f,1~");
    assertThat(read(CHANGE + "data.columns.episode = [block, trial]\n" + scenario, text))
        .isEqualTo((numbers + " ").replace(" ", " f1, ").replaceFirst(", $", "; missed 0"));
    assertThat(warnings).hasSize(warning.isEmpty() ? 0 : 1).allMatch(w -> w.contains(warning));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      data.columns.episode = none | m1_day%d.csv | participant,action,reward~m1,
      '' | m1_day%d.csv | participant,episode,action,reward~m1,1,
      data.files = "{participant}_day*" | m1_day%d.csv | episode,action,reward~1,
      data.files = "{participant}/*.csv" | m1/%d.csv | episode,action,reward~1,
      data.files = "*/{participant}" | day%d/m1.csv | episode,action,reward~1,
      """)
  void aParticipantsFilesAreSessionsInNaturalOrder(String scenario, String name, String start)
      throws IOException {
    assertThat(read(scenario, sessions(name, start))).isEqualTo("1 f1, 2 j0, 3 f0; missed 0");
    assertThat(summary).contains("Those of m1 follow in this order");
    assertThat(warnings).isEmpty();
  }

  @Test
  void filesThatMayBeSessionsOrParticipantsAreNotGuessedAt() throws IOException {
    Path lab = sessions("m1_day%d.csv", "episode,action,reward~1,");
    assertThat(read("", lab)).contains(" | ");
    assertThat(warnings).singleElement().asString().contains("\"{participant}_day*\"");
    Files.copy(lab.resolve("m1_day2.csv"), lab.resolve("m1_day2 (1).csv"));
    read("data.files = \"{participant}_*\"", lab);
    assertThat(warnings).last().asString().contains("has the same choices and outcomes as");
    sessions("m%d/task.csv", "episode,action,reward~1,");
    assertThatThrownBy(() -> read("", lab))
        .hasMessageContaining("two participants or two sessions");
  }

  @Test
  void aSheetOfAWorkbookIsData() throws IOException {
    Path book =
        Files.write(
            folder.resolve("d.xlsx"),
            Workbooks.of("Notes", "hello", "Trials", "date,action,reward/@45353,j,0/@45352,f,1"));
    String scenario = "data.columns.episode = date\n";
    assertThatThrownBy(() -> read(scenario, book)).hasMessageContaining("data.sheet");
    assertThat(read(scenario + "data.sheet = Trials", book)).isEqualTo("1 f1, 2 j0; missed 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      '' | episode,action,reward~1,f,~2,f,1~3,j,~4,j,1 | d.csv:2 and later: 2 choices of 4 without any outcome
      '' | episode,action,reward~1,f,~2,f, | 2 choices of 2 without any outcome
      '' | episode,action,reward~1,f,1~2,,1~3,,0~4,j,1 | d.csv:3 and later: 2 outcomes thrown away
      '' | episode,action,reward~1,f,0~1,,1~2,f,1 | d.csv:3: 1 outcome thrown away
      '' | episode,action,reward~1,f,1~2,,~3,,~4,,~5,,~6,,~7,, | 6 trials count as missed
      steps = 5 | episode,step,action,reward~1,1,f,1~1,2,f,0~1,3,j,1~1,4,j,1 | write data.after = [reward]
      data.after = reward | episode,action,reward~1,f,1 | data.after has no effect
      data.sheet = 1 | episode,action,reward~1,f,1 | data.sheet has no effect
      data.rows.kind = [main, mian] | kind,episode,action,reward~main,1,f,1~test,2,f,1 | no row has kind = mian. Its other values are test
      """)
  void warnsWithTheCount(String scenario, String text, String warning) throws IOException {
    read(scenario, text);
    assertThat(warnings).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      '' | participant,episode,action,reward~a,1,f,1~NA,2,f,1 | d.csv:3: participant is NA
      '' | episode,action,reward~,f,1~1,f,1 | d.csv:2: episode: an empty cell is not a whole number
      '' | episode,action,reward~01/02/2024,f,1~02/01/2024,f,1 | which number is the day
      '' | episode,action,reward~1,f,1~2024-01-02,f,1 | d.csv:3: episode: "2024-01-02" is not written like "1"
      data.rows.knid = a | kind,episode,action,reward~a,1,f,1 | Did you mean kind?
      data.rows.kind = b | kind,episode,action,reward~a,1,f,1 | no row has kind = b
      data.rows = a | episode,action,reward~1,f,1 | must give columns and their values
      data.after = rewrad | episode,action,reward~1,f,1 | Did you mean reward?
      data.allowed = offer | episode,offer,action,reward~1,j,f,1 | d.csv:2: the choice is not among
      """)
  void refuses(String scenario, String text, String cause) {
    assertThatThrownBy(() -> read(scenario, text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void dataTooLargeForTheHeapAreRefusedWithALargerOne() {
    DataSize size = new DataSize(2, 1, 1);
    size.requireRoomToRead("d.csv", 1000, 20_000);
    long rows = HeapBudget.total() / 100;
    assertThatThrownBy(() -> size.requireRoomToRead("d.csv", rows, 0))
        .isInstanceOf(BadInputException.class)
        .message()
        .satisfies(
            text ->
                assertThat(Long.parseLong(text.replaceAll(".*-Xmx(\\d+)g.*", "$1")) << 30)
                    .isGreaterThan(3 * HeapBudget.total()));
  }

  private Path sessions(String name, String start) {
    String head = start.replace('~', '\n');
    new Folder(folder)
        .with("lab/" + name.formatted(1), head + "f,1")
        .with("lab/" + name.formatted(2), head + "j,0")
        .with("lab/" + name.formatted(10), head + "f,0");
    return folder.resolve("lab");
  }

  private String read(String lines, String text) throws IOException {
    return read(lines, Files.writeString(folder.resolve("d.csv"), text.replace('~', '\n')));
  }

  /** Each episode's number in the schedule, with its first key and the outcome of that. */
  private String read(String lines, Path data) throws IOException {
    DataReader reader =
        new DataReader(
            new Folder(new Bandit(folder).root())
                .load("include \"scenario.conf\"\n" + CODES + lines),
            warnings::add);
    Recordings recordings = reader.read(data);
    summary = String.join(" ", reader.summary());
    return recordings.participants().stream()
        .map(
            each ->
                each.episodes().stream()
                        .map(
                            episode ->
                                episode.number()
                                    + " "
                                    + "fj".charAt(episode.actions()[0])
                                    + "??10".charAt(1 + episode.outcomes()[1][0]))
                        .collect(Collectors.joining(", "))
                    + "; missed "
                    + each.missed())
        .collect(Collectors.joining(" | "));
  }
}
