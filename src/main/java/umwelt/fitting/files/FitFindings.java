package umwelt.fitting.files;

import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.fitting.checks.HeldOut;
import umwelt.fitting.checks.PredictiveCheck;
import umwelt.fitting.summary.FitTables;
import umwelt.fitting.summary.FittedGroup;
import umwelt.fitting.summary.LearnedGroup;
import umwelt.fitting.summary.Recovery;

/**
 * The tables of a fit that its study's design asks for. Each is empty unless it does.
 *
 * @param recovered a recovery's groups, in place of {@code group}
 * @param groupEvidence by model
 */
public record FitFindings(
    List<LearnedGroup.GroupEffect> group,
    List<Double> groupEvidence,
    List<Recovery.RecoveredEffect> recovered,
    List<Recovery.EffectPower> power,
    List<FitTables.ConditionEstimate> byCondition,
    List<HeldOut.HeldOutScore> heldOut,
    List<PredictiveCheck.PredictedShare> predictions,
    List<PredictiveCheck.CheckedStatistic> checks) {

  public static FitFindings of(
      FittedGroup group,
      @Nullable Recovery recovery,
      List<HeldOut.HeldOutScore> heldOut,
      List<PredictiveCheck> played) {
    return new FitFindings(
        recovery == null
            ? group.learned().stream().flatMap(each -> each.effects().stream()).toList()
            : List.of(),
        recovery == null ? FitTables.groupEvidence(group) : List.of(),
        recovery == null ? List.of() : recovery.ofGroups(),
        recovery == null ? List.of() : recovery.power(),
        FitTables.byCondition(group),
        heldOut,
        played.stream().flatMap(check -> check.curves().stream()).toList(),
        played.stream().flatMap(check -> check.checks().stream()).toList());
  }
}
