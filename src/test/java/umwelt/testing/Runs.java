package umwelt.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import umwelt.engine.failure.RunEnd;
import umwelt.formats.ModelFiles;
import umwelt.model.GenerativeModel;
import umwelt.scenario.Experiment;
import umwelt.scenario.ScenarioSource;
import umwelt.simulation.Run;

/** Runs experiments in this JVM, and reads the folder that a run leaves. */
public record Runs(Path folder) {
  private static final CSVFormat FORMAT =
      CSVFormat.RFC4180.builder().setHeader().setSkipHeaderRecord(true).get();

  /** A scenario from the scenarios folder, with KEY=VALUE overrides. */
  public static Experiment shipped(String name, String... overrides) {
    ScenarioSource source = ScenarioSource.of(Path.of("scenarios", name + ".conf"));
    return (name.startsWith("fitting") ? source.fitted() : source)
        .read(List.of(overrides), List.of());
  }

  /** A scenario from text. It can name the files in the scenarios folder. */
  public static Experiment parse(String text, String... overrides) {
    return Experiment.parse(text, Path.of("scenarios"), List.of(overrides), List.of());
  }

  /** A model from the text of a file with this name. */
  public static GenerativeModel parseModel(String name, String text) {
    return ModelFiles.read(name, text, note -> {});
  }

  public static Runs run(Experiment experiment, Path parent) {
    return run(experiment, parent, 2);
  }

  /** Runs to the end, in a new folder under {@code parent}. */
  public static Runs run(Experiment experiment, Path parent, int threads) {
    try {
      Path folder = Files.createTempDirectory(parent, "run");
      assertThat(new Run(experiment, folder, threads).execute()).isEqualTo(new RunEnd.Finished());
      return new Runs(folder);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  public Rows csv(String file) {
    try (Reader in = Files.newBufferedReader(folder.resolve(file))) {
      return new Rows(FORMAT.parse(in).getRecords());
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  public Rows episodes() {
    return csv("episodes.csv");
  }

  /** The text of every CSV file, by name, to compare two runs with. */
  public Map<String, String> csvFiles() {
    Map<String, String> texts = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".csv")).toList()) {
        texts.put(file.getFileName().toString(), Files.readString(file));
      }
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
    return texts;
  }

  /** Some rows of a CSV file. */
  public record Rows(List<CSVRecord> records) {
    public Rows where(String column, Object value) {
      String wanted = value.toString();
      return new Rows(records.stream().filter(row -> row.get(column).equals(wanted)).toList());
    }

    /** Both ends are included. */
    public Rows between(String column, double least, double most) {
      return new Rows(
          records.stream()
              .filter(row -> Double.parseDouble(row.get(column)) >= least)
              .filter(row -> Double.parseDouble(row.get(column)) <= most)
              .toList());
    }

    public List<String> texts(String column) {
      return records.stream().map(row -> row.get(column)).toList();
    }

    public double[] numbers(String column) {
      return texts(column).stream().mapToDouble(Double::parseDouble).toArray();
    }

    /** It fails if there are no rows. */
    public double mean(String column) {
      return texts(column).stream().mapToDouble(Double::parseDouble).average().orElseThrow();
    }

    public int size() {
      return records.size();
    }
  }
}
