package umwelt.fitting.files;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import umwelt.fitting.summary.FitResults;
import umwelt.fitting.summary.FittedGroup;
import umwelt.model.Names;

/**
 * All that the report of a fit shows. It is kept apart from the CSV files, so that no edit of those
 * can change it.
 *
 * @param reading what was understood of the data
 * @param choices empty after a recovery
 */
public record FitOverview(
    String name,
    String version,
    String scenario,
    boolean recovery,
    List<ModelOverview> models,
    FitResults results,
    FitFindings findings,
    List<String> reading,
    Map<String, Object> choices) {
  /** A population and its free settings. */
  public record ModelOverview(String name, List<PriorOverview> settings) {}

  /** A free setting, with its prior's shape and median. */
  public record PriorOverview(String key, String shape, double median) {}

  public static FitOverview of(
      FittedGroup group,
      String version,
      FitResults results,
      FitFindings findings,
      List<String> reading,
      @Nullable ChoiceCurves curves) {
    List<ModelOverview> models =
        group.models().stream()
            .map(
                model ->
                    new ModelOverview(
                        model.name(),
                        model.free().stream()
                            .map(
                                setting ->
                                    new PriorOverview(
                                        setting.key(),
                                        Names.keyword(setting.prior().shape()),
                                        setting.value(setting.mean())))
                            .toList()))
            .toList();
    return new FitOverview(
        group.experiment().name(),
        version,
        group.experiment().bundle().scenario(),
        curves == null,
        models,
        results,
        findings,
        reading,
        curves == null ? Map.of() : curves.forReport());
  }
}
