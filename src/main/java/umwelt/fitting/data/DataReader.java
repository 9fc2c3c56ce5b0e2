package umwelt.fitting.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.model.BadInputException;
import umwelt.model.Variable;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.files.InputFiles;

/** Reads one data set: a file, a folder of files, or a run's folder. */
public final class DataReader {
  private final Scenario scenario;
  private final DataLayout layout;
  private final DataNeeds needs;
  private final ReadingNotes reading;
  private DesignColumns design;

  /** The rows in the order of the files, under the natural order of the participants' names. */
  private final Map<String, List<DataRow>> byParticipant = new TreeMap<>();

  /** Those of the first file. The others agree with it in all that is asked of these. */
  private @Nullable DataColumns columns;

  private @Nullable CovariateTable table;
  private List<String> episodeColumns = List.of();
  private List<String> summary = List.of();

  public DataReader(Experiment experiment, Consumer<String> warnings) {
    scenario = experiment.condition(0);
    layout = new DataLayout(experiment);
    needs = new DataNeeds(scenario);
    reading = new ReadingNotes(warnings);
    design = new DesignColumns(new StudyDesign(experiment), null);
  }

  /** How an agent of a run's first replicate is named as a participant. */
  public static String nameOfAgent(String population, int agent) {
    return RowReader.nameOfAgent(population, Integer.toString(agent), "0", "0");
  }

  public Recordings read(Path data) throws IOException {
    return read(data, null);
  }

  /** The run of a recovery, whose rows have none of the study's own columns. */
  public static Recordings ofSimulated(Experiment experiment, Path run, Consumer<String> warnings)
      throws IOException {
    return new DataReader(experiment.followedBy("data = null"), warnings).read(run);
  }

  /** {@code covariates} is a second table, with a row for each participant. */
  public Recordings read(Path data, @Nullable Path covariates) throws IOException {
    if (covariates != null) {
      List<String> named = design.design.covariates;
      table = new CovariateTable(covariates, layout, named, reading::warn);
      design = new DesignColumns(design.design, table);
      if (named.stream().noneMatch(table::has)) {
        reading.warn(
            "--covariates has no effect, because data.covariates names none of its columns");
      }
    }
    List<Path> files = layout.files.in(data, reading::warn);
    size().requireRoomToRead(data.toString(), files);
    long lines = 0;
    for (Path file : files) {
      String text = InputFiles.table(file, layout.sheet, "data.sheet");
      // The size of a workbook shows only now.
      lines += text.chars().filter(character -> character == '\n').count();
      size().requireRoomToRead(data.toString(), lines, text.length());
      add(file.toString(), text, files.size() > 1);
    }
    if (layout.sheet != null && files.stream().noneMatch(DataFiles::isWorkbook)) {
      reading.warn("data.sheet has no effect, because the data are no .xlsx file");
    }
    return assemble(data.toString());
  }

  /** {@code texts} holds each file under its path. */
  public Recordings read(String name, Map<String, String> texts) {
    texts.forEach((file, text) -> add(file, text, texts.size() > 1));
    return assemble(name);
  }

  /** What was understood, in a few sentences, once the data have been read. */
  public List<String> summary() {
    return summary;
  }

  /** Before a file is open, only the scenario tells how many steps a row holds. */
  private DataSize size() {
    boolean wholeEpisodes = layout.columns(DataLayout.ACTION).size() == needs.steps() - 1;
    return new DataSize(
        wholeEpisodes ? needs.steps() : 1,
        layout.world.modalities().size(),
        scenario.populations().size());
  }

  /** The names by which the header is found. */
  private List<String> wanted() {
    List<String> wanted = new ArrayList<>(DataColumns.OF_A_RUN);
    Stream.concat(
            Stream.of(
                DataLayout.PARTICIPANT, DataLayout.EPISODE, DataLayout.STEP, DataLayout.ACTION),
            layout.world.modalities().stream().map(Variable::name))
        .forEach(ours -> wanted.addAll(layout.columns(ours)));
    return wanted;
  }

  private void add(String file, String text, boolean oneOfSeveral) {
    DataTable table = DataTable.of(file, text, wanted(), reading::warn);
    DataColumns own = new DataColumns(table, layout, needs, design);
    if (columns != null && (own.step < 0) != (columns.step < 0)) {
      throw table.fault("some of the files have a column step, and others do not");
    }
    columns = columns == null ? own : columns;
    episodeColumns = episodeColumns.isEmpty() ? own.namesOf(own.episode) : episodeColumns;
    own.describe(reading);
    reading.files++;
    Map<DataRow.Origin, List<DataRow>> found = new HashMap<>();
    new RowReader(table, own, layout.files.participantOf(table.name), reading)
        .read(row -> found.computeIfAbsent(row.origin, this::rowsOf).add(row));
    if (found.isEmpty() && oneOfSeveral) {
      reading.warn(
          table.name
              + " has no rows"
              + (reading.noTrials + reading.unpicked > 0 ? " that are trials" : ""));
    }
  }

  private List<DataRow> rowsOf(DataRow.Origin origin) {
    return byParticipant.computeIfAbsent(
        NaturalOrder.key(origin.participant()), key -> new ArrayList<>());
  }

  private Recordings assemble(String name) {
    DataColumns first = columns;
    List<String> unmatched = layout.rows.stream().flatMap(f -> f.unmatched().stream()).toList();
    if (first == null || rows().noneMatch(DataRow::hasChoice)) {
      throw new BadInputException(
          name
              + ": there is no choice in "
              + (byParticipant.isEmpty() && reading.noTrials + reading.unpicked == 0
                  ? "it"
                  : "any of its rows")
              + (!unmatched.isEmpty()
                  ? ". " + unmatched.get(0)
                  : reading.noTrials > 0 ? ". Check data.columns and data.codes.action" : ""));
    }
    size().requireRoomToFit(name, rows().count(), byParticipant.size());
    if (scenario.hasLives() && first.ofRun) {
      reading.warn(
          "in this world agents are born, but a fit takes each as new at step 1. So a child's first episode counts as missed if it begins later, and no child has its parent's counts");
    }
    if (needs.forbidsActions() && layout.allowed.isEmpty()) {
      reading.warn(
          "the world's rules forbid some actions, but the data do not say when, so every action"
              + " counts as possible. Name the column of those on offer with data.allowed");
    }
    if (!first.ofRun) {
      unmatched.forEach(reading::warn);
      IntStream.range(0, first.width).filter(i -> i != DataRow.PAYOFF).forEach(this::requireZero);
      new SessionFiles(layout.files, first.participant.length == 0, reading)
          .check(byParticipant.values());
    }
    Recordings data =
        new Recordings(
            new ParticipantAssembler(first, episodeColumns, scenario, needs, reading)
                .participants(byParticipant.values()),
            first.hasSteps(),
            design.design.keptColumns());
    if (table != null) {
      reading.tell(table.reading());
    }
    if (first.passive) {
      reading.tell(
          "The data have no actions, so nothing is fitted, and trials.csv has the regressors.");
    }
    sessions(data);
    summary = reading.summary(data);
    return data;
  }

  private void sessions(Recordings data) {
    int most = data.mostSessions();
    if (!design.design.session.isEmpty() && most <= 1) {
      reading.warn("data.session has no effect, because no participant has more than one session");
    } else if (!design.design.session.isEmpty()) {
      reading.tell(
          "A participant has up to "
              + most
              + " sessions. "
              + (design.design.restarts
                  ? "Learning and the world's schedule start again with each."
                  : "Learning goes on from one to the next."));
    }
  }

  /** Labels that count from 0 cannot be told from codes that count from 1, unless a 0 is there. */
  private void requireZero(int kind) {
    Codes codes = layout.codes(kind);
    if (!codes.countsFromZero() || rows().anyMatch(row -> holds(row, kind, true))) {
      return;
    }
    Optional<DataRow> first = rows().filter(row -> holds(row, kind, false)).findFirst();
    if (first.isPresent()) {
      throw new BadInputException(
          first.get().place()
              + ": the model counts "
              + layout.nameOfValue(kind)
              + " from 0, and no row has 0, so the file may count from 1. "
              + codes.codesAdvice());
    }
  }

  private static boolean holds(DataRow row, int kind, boolean zero) {
    return row.filled()
        .anyMatch(i -> i % row.origin.width() == kind && (row.values[i] == 0) == zero);
  }

  private Stream<DataRow> rows() {
    return byParticipant.values().stream().flatMap(Collection::stream);
  }
}
