package umwelt.fitting;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.agent.Explanation;
import umwelt.fitting.data.Participant;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.fitting.data.Recordings;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.FreeSetting;
import umwelt.fitting.estimation.Posterior;
import umwelt.fitting.files.FitFolder;
import umwelt.fitting.files.TrialReplay;
import umwelt.fitting.files.TrialValues;
import umwelt.fitting.summary.FittedGroup;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.scenario.Experiment;
import umwelt.store.StoredRun;
import umwelt.world.WorldKind;

/** One participant of a stored fit, under one model, for questions about its trials. */
public record FittedParticipant(FittedGroup group, int model) {
  /** An empty {@code population} stands for the one with the highest evidence. */
  public static FittedParticipant open(
      Path root, List<WorldKind> kinds, String participant, String population) throws IOException {
    FitFolder stored = FitFolder.open(root);
    Experiment experiment = Experiment.load(stored.scenario(), List.of(), kinds);
    Recordings data = stored.data();
    List<CandidateModel> models = CandidateModel.of(experiment, data.conditions(), warning -> {});
    List<String> names = data.participants().stream().map(Participant::name).toList();
    if (participant.isEmpty() && names.size() > 1) {
      throw new BadInputException(
          "say which participant, with --participant: " + Names.list(names));
    }
    Participant chosen =
        data.participants()
            .get(participant.isEmpty() ? 0 : Names.require(participant, names, "a participant"));
    Map<List<String>, Posterior> finished = stored.fits().latest();
    List<Posterior> fits =
        models.stream()
            .flatMap(each -> Stream.ofNullable(finished.get(List.of(chosen.name(), each.name()))))
            .toList();
    if (fits.size() < models.size()) {
      throw new BadInputException(
          root
              + ": "
              + chosen.name()
              + " has not been fitted yet. Go on with the fit, by --resume");
    }
    FittedGroup group =
        new FittedGroup(
            experiment,
            models,
            new Recordings(List.of(chosen), data.bySteps(), data.keptColumns()),
            List.of(fits),
            List.of());
    int model =
        population.isEmpty()
            ? Math.max(0, group.best(0))
            : StoredRun.populationIn(experiment.condition(0), population);
    if (!fits.get(model).succeeded()) {
      throw new BadInputException(
          "the fit of "
              + chosen.name()
              + " under "
              + models.get(model).name()
              + " failed: "
              + fits.get(model).problem());
    }
    return new FittedParticipant(group, model);
  }

  public Posterior posterior() {
    return group.of(0, model);
  }

  /** The estimates, by key. */
  public Map<String, Double> settings() {
    Map<String, Double> settings = new LinkedHashMap<>();
    List<FreeSetting> free = group.models().get(model).free();
    IntStream.range(0, free.size())
        .forEach(i -> settings.put(free.get(i).key(), free.get(i).value(posterior().mode()[i])));
    return settings;
  }

  public List<TrialValues> trials() {
    List<TrialValues> trials = new ArrayList<>();
    TrialReplay.forEach(group, 0, model, trials::add);
    return trials;
  }

  /**
   * One episode in full, by its number in the data. Those that have several numbers are counted
   * from 1.
   */
  public Explanation explain(int number) throws IOException {
    List<RecordedEpisode> episodes = group.participants().get(0).episodes();
    List<String> names =
        episodes.stream()
            .map(
                each ->
                    each.label().matches("-?[0-9]+")
                        ? each.label()
                        : Integer.toString(each.number()))
            .toList();
    int index = names.indexOf(Integer.toString(number));
    if (index < 0) {
      throw new BadInputException(
          "--episode "
              + number
              + ": "
              + posterior().participant()
              + " has no such episode, or missed it. The episodes go from "
              + names.get(0)
              + " to "
              + names.get(names.size() - 1));
    }
    RecordedEpisode episode = episodes.get(index);
    int steps = episode.actions().length;
    return group
        .likelihood(0, model)
        .replay(posterior().mode(), index, (earlier, step, probability) -> {})
        .explain(
            IntStream.range(0, steps).mapToObj(episode::observation).toList(),
            IntStream.of(episode.actions()).limit(steps - 1).boxed().toList())
        .orElseThrow(
            () ->
                new BadInputException(
                    posterior().population()
                        + " is a baseline, with no beliefs to explain. Leave --episode out to see its trials"));
  }
}
