import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import umwelt.fitting.Fitting;
import umwelt.fitting.summary.FitResults;

public class FitProgram {
  public static List<Object> run(Path release, Path scratch) throws IOException {
    Path data = release.resolve("fits/bandit.csv");
    Fitting fitting = Fitting.load(release.resolve("fits/bandit.conf")).set("seed", 2).threads(1);
    fitting.fit(data, scratch.resolve("fit"));
    FitResults fit = fitting.resume().fit(data, scratch.resolve("fit"));
    FitResults recovery = fitting.recover(3, scratch.resolve("recovery"));

    FitResults.ParticipantFit first = fit.fits().get(0);
    FitResults.SettingEstimate estimate = fit.estimates().get(0);
    FitResults.ModelShare share = fit.comparison().get(0);
    FitResults.SettingRecovery recovered = recovery.recovery().get(0);
    FitResults.Confusion confusion = recovery.confusion().get(0);
    List<Object> said = new ArrayList<>();
    said.addAll(List.of(first.participant(), first.population(), first.choices(), first.missed()));
    said.addAll(List.of(first.logLikelihood(), first.logEvidence(), first.chance()));
    said.addAll(List.of(estimate.setting(), estimate.estimate(), estimate.low(), estimate.high()));
    said.addAll(List.of(share.population(), share.protectedExceedance(), share.bestFor()));
    said.addAll(List.of(recovered.setting(), recovered.bias(), recovered.coverage()));
    said.addAll(List.of(confusion.truePopulation(), confusion.share()));
    return said;
  }
}
