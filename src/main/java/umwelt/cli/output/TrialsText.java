package umwelt.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import umwelt.fitting.FittedParticipant;
import umwelt.fitting.files.TrialValues;
import umwelt.model.GenerativeModel;
import umwelt.model.Numbers;
import umwelt.model.Variable;

/** What {@code explain} prints for a fitted participant as a whole: a line for each trial. */
public record TrialsText(FittedParticipant fitted, Terminal terminal) {
  public void printHeading() {
    String settings =
        fitted.settings().entrySet().stream()
            .map(entry -> entry.getKey() + " = " + Numbers.brief(entry.getValue(), 4))
            .collect(Collectors.joining(", "));
    terminal.print(
        fitted.posterior().participant()
            + " under "
            + fitted.posterior().population()
            + (settings.isEmpty() ? "" : ", with " + settings)
            + "\n");
  }

  public void print() {
    printHeading();
    GenerativeModel world = fitted.group().world();
    TextTable table =
        new TextTable(
            3,
            List.of(
                "episode",
                fitted.group().data().bySteps() ? "sees" : "takes",
                fitted.group().data().bySteps() ? "takes" : "sees",
                "P(choice)",
                "surprise",
                "information gain"));
    for (TrialValues trial : fitted.trials()) {
      boolean bySteps = fitted.group().data().bySteps();
      String action = trial.action() < 0 ? "" : world.actions().get(trial.action());
      String seen = String.join(", ", outcomes(trial).values());
      table.add(
          List.of(
              trial.episode() + (bySteps ? ", step " + trial.step() : ""),
              bySteps ? seen : action,
              bySteps ? action : seen,
              TextTable.fixed(trial.choice().probability()),
              TextTable.fixed(trial.change().surprise()),
              TextTable.fixed(trial.change().informationGain())));
    }
    table.print(terminal, "");
    terminal.print(
        "\nThe log likelihood is "
            + TextTable.fixed(fitted.posterior().logLikelihood())
            + ". Add --episode E to see one episode in full.");
  }

  public void printJson() throws IOException {
    ExplanationJson.write(
        terminal.out(),
        out -> {
          out.writeStartObject();
          out.writeStringField("participant", fitted.posterior().participant());
          out.writeStringField("population", fitted.posterior().population());
          out.writeObjectFieldStart("settings");
          for (Map.Entry<String, Double> setting : fitted.settings().entrySet()) {
            ExplanationJson.number(setting.getKey(), setting.getValue(), out);
          }
          out.writeEndObject();
          out.writeArrayFieldStart("trials");
          for (TrialValues trial : fitted.trials()) {
            write(trial, out);
          }
          out.writeEndArray();
          out.writeEndObject();
        });
  }

  private void write(TrialValues trial, JsonGenerator out) throws IOException {
    out.writeStartObject();
    out.writeStringField("episode", trial.episode());
    ExplanationJson.number(
        "step", fitted.group().data().bySteps() ? trial.step() : Double.NaN, out);
    out.writeStringField(
        "action", trial.action() < 0 ? null : fitted.group().world().actions().get(trial.action()));
    out.writeObjectFieldStart("observation");
    for (Map.Entry<String, String> outcome : outcomes(trial).entrySet()) {
      out.writeStringField(outcome.getKey(), outcome.getValue());
    }
    out.writeEndObject();
    ExplanationJson.number("probability", trial.choice().probability(), out);
    ExplanationJson.number("surprise", trial.change().surprise(), out);
    ExplanationJson.number("information_gain", trial.change().informationGain(), out);
    out.writeEndObject();
  }

  private Map<String, String> outcomes(TrialValues trial) {
    Map<String, String> labels = new LinkedHashMap<>();
    int[] outcomes = trial.outcomes();
    for (int m = 0; m < outcomes.length; m++) {
      Variable modality = fitted.group().world().modalities().get(m);
      if (outcomes[m] >= 0) {
        labels.put(modality.name(), modality.label(outcomes[m]));
      }
    }
    return labels;
  }
}
