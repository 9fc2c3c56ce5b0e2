package umwelt.fitting.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Variable;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.Experiment;
import umwelt.scenario.files.InputFiles;

/** Reads a file, a folder with a file for each participant, or a run's folder. */
public final class DataReader {
  private static final Pattern TABLE = Pattern.compile("(?i)(?!readme|[.~]).*\\.(csv|tsv|txt|dat)");
  private static final int DEEPEST = 4;

  private final DataLayout layout;
  private final DataNeeds needs;
  private final Consumer<String> warnings;

  public DataReader(Experiment experiment, Consumer<String> warnings) {
    layout = new DataLayout(experiment);
    needs = new DataNeeds(experiment.condition(0));
    this.warnings = warnings;
  }

  /** How an agent of a run's first replicate is named as a participant. */
  public static String nameOfAgent(String population, int agent) {
    return RowReader.nameOfAgent(population, Integer.toString(agent), "0", "0");
  }

  public Recordings read(Path data) throws IOException {
    Map<String, String> texts = new LinkedHashMap<>();
    for (Path file : Files.isDirectory(data) ? filesIn(data) : List.of(data)) {
      texts.put(file.toString(), InputFiles.text(file));
    }
    return read(data.toString(), texts);
  }

  /** {@code texts} holds each file under its path. */
  public Recordings read(String name, Map<String, String> texts) {
    List<String> wanted = new ArrayList<>(RowReader.OF_A_RUN);
    Stream.concat(
            Stream.of(
                DataLayout.PARTICIPANT, DataLayout.EPISODE, DataLayout.STEP, DataLayout.ACTION),
            layout.world.modalities().stream().map(Variable::name))
        .forEach(ours -> wanted.addAll(layout.columns(ours)));
    List<DataRow> rows = new ArrayList<>();
    List<RowReader> readers = new ArrayList<>();
    texts.forEach(
        (file, text) -> {
          DataTable table = DataTable.of(file, text, wanted);
          RowReader reader =
              new RowReader(
                  table,
                  layout,
                  needs,
                  file.replaceFirst(".*[/\\\\]", "").replaceFirst("(?<=.)\\.[^.]*$", ""));
          if (!readers.isEmpty() && reader.hasSteps() != readers.get(0).hasSteps()) {
            throw table.fault("some of the files have a column step, and others do not");
          }
          int before = rows.size();
          reader.read(rows);
          if (rows.size() == before && texts.size() > 1) {
            warnings.accept(file + " has no rows");
          }
          readers.add(reader);
        });
    if (rows.stream().allMatch(row -> row.action() < 0)) {
      throw new BadInputException(
          name + ": there is no choice in " + (rows.isEmpty() ? "it" : "any of its rows"));
    }
    if (!readers.get(0).ofRun) {
      requireZero(rows, DataLayout.ACTION, layout.world.actions(), DataRow::action);
      for (int m = 0; m < layout.world.modalities().size(); m++) {
        Variable modality = layout.world.modalities().get(m);
        int index = m;
        requireZero(
            rows,
            DataLayout.columnOf(modality.name()),
            modality.values(),
            row -> row.outcomes()[index]);
      }
    }
    return new EpisodeAssembler(rows, needs, layout.trial, readers.get(0).hasSteps(), warnings)
        .assemble();
  }

  /** Labels that count from 0 cannot be told from codes that count from 1, unless a 0 is there. */
  private void requireZero(
      List<DataRow> rows, String ours, List<String> labels, ToIntFunction<DataRow> value) {
    Codes codes = layout.codes(ours, labels);
    Optional<DataRow> first = rows.stream().filter(row -> value.applyAsInt(row) > 0).findFirst();
    if (codes.countsFromZero()
        && first.isPresent()
        && rows.stream().noneMatch(row -> value.applyAsInt(row) == 0)) {
      throw new BadInputException(
          first.get().place()
              + ": the model counts "
              + ours
              + " from 0, and no row has 0, so the file may count from 1. "
              + codes.codesAdvice());
    }
  }

  private List<Path> filesIn(Path folder) throws IOException {
    if (Files.exists(folder.resolve(RunFolder.STATUS))) {
      Path steps = new RunFolder(folder).path(Log.STEPS);
      if (!Files.exists(steps)) {
        throw new BadInputException(
            folder + ": this run has no steps.csv. Run it with --set record=all");
      }
      return List.of(steps);
    }
    List<Path> all;
    try (Stream<Path> found = Files.walk(folder, DEEPEST)) {
      all =
          found
              .filter(Files::isRegularFile)
              .filter(
                  file ->
                      folder
                          .relativize(file)
                          .toString()
                          .matches("(?s)(?!(.*[/\\\\])?(\\.|__MACOSX)).*"))
              .sorted()
              .toList();
    }
    List<Path> tables =
        all.stream()
            .filter(file -> TABLE.matcher(String.valueOf(file.getFileName())).matches())
            .toList();
    List<String> others =
        all.stream()
            .filter(file -> !tables.contains(file))
            .map(file -> folder.relativize(file).toString())
            .toList();
    if (tables.isEmpty()) {
      throw new BadInputException(
          folder + ": there is no .csv, .tsv, .txt or .dat file in this folder");
    } else if (!others.isEmpty()) {
      warnings.accept(folder + ": these files are not read as data: " + Names.list(others));
    }
    return tables;
  }
}
