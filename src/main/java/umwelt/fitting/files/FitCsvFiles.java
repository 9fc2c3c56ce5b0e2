package umwelt.fitting.files;

import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.fitting.estimation.FreeSetting;
import umwelt.fitting.estimation.Posterior;
import umwelt.fitting.summary.FitResults;
import umwelt.fitting.summary.FittedGroup;
import umwelt.results.folder.FileSink;
import umwelt.results.rows.CsvBuffer;

/**
 * Writes the tables of a fit. Each row is a record, and each column one of its components, or of a
 * record among those.
 */
public final class FitCsvFiles {
  record SettingCorrelation(
      String participant,
      String population,
      String setting,
      String otherSetting,
      double correlation) {}

  record GroupShare(FitResults.ModelShare share, double groupLogEvidence) {}

  private FitCsvFiles() {}

  public static void write(
      FittedGroup group,
      FitResults results,
      FitFindings findings,
      boolean recovering,
      FileSink files)
      throws IOException {
    table(
        files,
        "fits.csv",
        FitResults.ParticipantFit.class,
        results.fits(),
        recovering ? "attribution" : "");
    table(
        files,
        "estimates.csv",
        FitResults.SettingEstimate.class,
        results.estimates(),
        recovering ? "" : "truth");
    table(files, "correlations.csv", SettingCorrelation.class, correlations(group), "");
    if (recovering) {
      table(files, "recovery.csv", FitResults.SettingRecovery.class, results.recovery(), "");
      table(files, "confusion.csv", FitResults.Confusion.class, results.confusion(), "");
    } else if (findings.groupEvidence().isEmpty()) {
      table(files, "comparison.csv", FitResults.ModelShare.class, results.comparison(), "");
    } else {
      table(
          files,
          "comparison.csv",
          GroupShare.class,
          IntStream.range(0, results.comparison().size())
              .mapToObj(
                  k -> new GroupShare(results.comparison().get(k), findings.groupEvidence().get(k)))
              .toList(),
          "");
    }
    ifAny(files, "group.csv", findings.group());
    ifAny(files, "group.csv", findings.recovered());
    ifAny(files, "power.csv", findings.power());
    ifAny(files, "by-condition.csv", findings.byCondition());
    ifAny(files, "held-out.csv", findings.heldOut());
    ifAny(files, "predictions.csv", findings.predictions());
    ifAny(files, "checks.csv", findings.checks());
  }

  private static void ifAny(FileSink files, String name, List<? extends Record> rows)
      throws IOException {
    if (!rows.isEmpty()) {
      table(files, name, rows.get(0).getClass(), rows, "");
    }
  }

  private static List<SettingCorrelation> correlations(FittedGroup group) {
    List<SettingCorrelation> rows = new ArrayList<>();
    for (List<Posterior> ofParticipant : group.posteriors()) {
      for (int k = 0; k < ofParticipant.size(); k++) {
        Posterior fit = ofParticipant.get(k);
        List<FreeSetting> free = group.models().get(k).free();
        for (int i = 0; i < fit.covariance().length; i++) {
          for (int j = i + 1; j < free.size(); j++) {
            rows.add(
                new SettingCorrelation(
                    fit.participant(),
                    fit.population(),
                    free.get(i).key(),
                    free.get(j).key(),
                    fit.correlation(i, j)));
          }
        }
      }
    }
    return rows;
  }

  private static void table(
      FileSink files, String name, Class<?> type, List<? extends Record> rows, String leftOut)
      throws IOException {
    List<RecordComponent> columns =
        Arrays.stream(type.getRecordComponents())
            .filter(column -> !column.getName().equals(leftOut))
            .toList();
    files.replace(
        name,
        out -> {
          CsvBuffer buffer = new CsvBuffer(4096);
          columns.forEach(column -> heading(column, buffer));
          buffer.endRow();
          buffer.drainTo(out);
          for (Record row : rows) {
            columns.forEach(column -> cell(row, column, buffer));
            buffer.endRow();
            buffer.drainTo(out);
          }
        });
  }

  private static void heading(RecordComponent column, CsvBuffer out) {
    if (column.getType().isRecord()) {
      Stream.of(column.getType().getRecordComponents()).forEach(inner -> heading(inner, out));
    } else {
      out.text(column.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT));
    }
  }

  private static void cell(Record row, RecordComponent column, CsvBuffer out) {
    Object value;
    try {
      value = column.getAccessor().invoke(row);
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError("a record hides its component " + column.getName(), impossible);
    }
    if (value instanceof Record inner) {
      Stream.of(column.getType().getRecordComponents()).forEach(each -> cell(inner, each, out));
    } else if (value instanceof Double real) {
      out.real(real);
    } else if (value instanceof Integer whole) {
      out.whole(whole);
    } else {
      out.text(String.valueOf(value));
    }
  }
}
