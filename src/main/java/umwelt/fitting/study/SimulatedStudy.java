package umwelt.fitting.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;
import umwelt.fitting.data.DataReader;
import umwelt.fitting.data.Participant;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.fitting.data.Recordings;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.Contrasts;
import umwelt.fitting.estimation.Covariates;
import umwelt.fitting.estimation.FreeSetting;
import umwelt.model.Names;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.RandomStreams;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.TreeWriter;

/**
 * The agents of a recovery, and their true settings. Each draws from its population's priors, and
 * the effects of its covariates are added on the scale of x. Each session is a run of its own.
 */
public final class SimulatedStudy {
  /**
   * One simulated participant.
   *
   * @param values its free settings, and their differences between conditions
   */
  public record SimulatedParticipant(
      int model, int study, List<String> covariates, double[] values) {}

  private final Experiment experiment;
  private final SimulationKeys keys;
  private final List<CandidateModel> models;
  private final Map<String, SimulatedParticipant> byName = new LinkedHashMap<>();

  /** By model: its terms, and each setting's true coefficients of those. */
  private final List<List<String>> terms = new ArrayList<>();

  private final List<double[][]> coefficients = new ArrayList<>();

  public SimulatedStudy(Experiment experiment, SimulationKeys keys, List<CandidateModel> models) {
    this.experiment = experiment;
    this.keys = keys;
    this.models = models;
    IntStream.range(0, models.size()).forEach(this::draw);
  }

  public List<String> reading() {
    return keys.reading();
  }

  public int sessions() {
    return keys.conditions.size();
  }

  public SimulatedParticipant of(String participant) {
    return Objects.requireNonNull(byName.get(participant));
  }

  /** The true value of a term of group.csv. */
  public double truth(int model, int setting, String term) {
    return term.equals(Covariates.SD)
        ? models.get(model).free().get(setting).sd()
        : coefficients.get(model)[setting][terms.get(model).indexOf(term)];
  }

  /** The scenario that simulates a session, counted from 0. */
  public Experiment session(int session) {
    if (sessions() == 1 && keys.studies == 1 && !keys.section.has("effects")) {
      return experiment;
    }
    Tree populations = experiment.bundle().document().resolve().get("populations");
    for (int k = 0; k < models.size(); k++) {
      int own = k;
      CandidateModel model = models.get(k);
      List<double[]> xs =
          byName.values().stream()
              .filter(each -> each.model == own)
              .map(each -> transformed(model, each.values))
              .toList();
      Tree population =
          populations
              .get(model.name())
              .with("size", Tree.text(Integer.toString(xs.size()), populations.origin()));
      int level = model.contrasts().levels().indexOf(keys.conditions.get(session));
      for (int i = 0; i < model.contrasts().base().size(); i++) {
        int setting = i;
        population =
            DealtSettings.with(
                population,
                model.free().get(i).key(),
                xs.stream()
                    .mapToDouble(
                        x ->
                            model
                                .free()
                                .get(setting)
                                .bounded(model.contrasts().at(x, setting, level))));
      }
      populations = populations.with(model.name(), population);
    }
    long seed =
        session == 0
            ? experiment.condition(0).seed()
            : experiment.condition(0).streams(0).setting(0, session, "session").nextLong();
    return experiment.followedBy(
        "seed = "
            + seed
            + "\npopulations = null\n"
            + TreeWriter.document(populations.at(List.of("populations"))));
  }

  /** The runs of all sessions, as one set of data. */
  public Recordings joined(List<Recordings> sessions) {
    int length = experiment.condition(0).episodes();
    List<Participant> participants = new ArrayList<>();
    for (int n = 0; n < sessions.get(0).participants().size(); n++) {
      List<RecordedEpisode> episodes = new ArrayList<>();
      for (int s = 0; s < sessions.size(); s++) {
        RecordedEpisode.Occasion occasion =
            new RecordedEpisode.Occasion(s, s * length + 1, keys.conditions.get(s));
        for (RecordedEpisode episode : sessions.get(s).participants().get(n).episodes()) {
          episodes.add(
              episode.at(
                  (sessions.size() > 1 ? (s + 1) + "-" : "") + episode.label(),
                  s * length + episode.number(),
                  occasion));
        }
      }
      Participant first = sessions.get(0).participants().get(n);
      participants.add(
          new Participant(
              first.name(),
              episodes,
              first.missed(),
              first.leftOut(),
              of(first.name()).covariates,
              List.of()));
    }
    return new Recordings(participants, sessions.get(0).bySteps(), List.of());
  }

  /** The scale of x, for a participant's values. */
  private static double[] transformed(CandidateModel model, double[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> model.free().get(i).transformed(values[i]))
        .toArray();
  }

  private void draw(int k) {
    CandidateModel model = models.get(k);
    Population population = model.population();
    RandomStreams streams = experiment.condition(0).streams(0);
    int size = population.size();
    List<List<String>> cells =
        IntStream.range(0, Math.multiplyExact(size, keys.studies))
            .mapToObj(agent -> keys.covariates(streams, population.tag(), agent, agent % size))
            .toList();
    Covariates covariates = Covariates.of(keys.design, cells);
    double[][] effects = effects(model, covariates.terms());
    for (int agent = 0; agent < cells.size(); agent++) {
      double[] drawn = population.drawnValues(streams, agent);
      double[] values = new double[effects.length];
      for (int i = 0; i < values.length; i++) {
        FreeSetting setting = model.free().get(i);
        int place = population.drawnKeys().indexOf(setting.key());
        double own =
            place >= 0
                ? drawn[place]
                : setting
                    .prior()
                    .draw(agent, streams.setting(population.tag(), agent, setting.key()));
        double shift = MathArrays.linearCombination(effects[i], covariates.rows()[agent]);
        values[i] = shift == 0 ? own : setting.bounded(setting.transformed(own) + shift);
      }
      byName.put(
          DataReader.nameOfAgent(population.name(), agent),
          new SimulatedParticipant(k, agent / size, cells.get(agent), values));
    }
    IntStream.range(0, effects.length).forEach(i -> effects[i][0] += model.free().get(i).mean());
    terms.add(covariates.terms());
    coefficients.add(effects);
  }

  /** By setting and term. That of a condition is one on the mean of its difference. */
  private double[][] effects(CandidateModel model, List<String> ownTerms) {
    double[][] effects = new double[model.free().size()][ownTerms.size()];
    Contrasts contrasts = model.contrasts();
    List<String> levels = contrasts.levels().stream().skip(1).toList();
    List<String> causes = Stream.concat(ownTerms.stream().skip(1), levels.stream()).toList();
    Section given = keys.section.inside("effects");
    for (List<String> path :
        keys.section.has("effects") ? given.tree().leaves().keySet() : Set.<List<String>>of()) {
      if (path.size() < 2) {
        throw keys.section.fault(
            "effects", "must give a setting and then its cause, as in { rate.patient = 0.5 }");
      }
      String typed = String.join(".", path.subList(0, path.size() - 1));
      String last = path.get(path.size() - 1);
      CandidateModel.requireSetting(models, typed, keys.section, "effects");
      Section holder = given;
      for (String key : path.subList(0, path.size() - 1)) {
        holder = holder.inside(key);
      }
      int cause =
          holder.placed(
              last,
              () ->
                  Names.require(
                      last, causes, "a covariate's term, or a condition other than the reference"));
      boolean ofCovariate = cause < ownTerms.size() - 1;
      for (int i = 0; i < contrasts.base().size(); i++) {
        int row = ofCovariate ? i : contrasts.difference(i, cause - ownTerms.size() + 2);
        if (Contrasts.isMeant(contrasts.base().get(i).key(), typed) && row < 0) {
          throw holder.fault(
              last, typed + " does not differ by condition. Add it to data.by-condition");
        } else if (Contrasts.isMeant(contrasts.base().get(i).key(), typed)) {
          effects[row][ofCovariate ? cause + 1 : 0] = holder.number(last, -1e6, 1e6);
        }
      }
    }
    return effects;
  }
}
