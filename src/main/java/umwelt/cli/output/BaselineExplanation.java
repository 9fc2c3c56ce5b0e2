package umwelt.cli.output;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Arrays;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.results.rows.Trace;
import umwelt.store.Replay;

/**
 * What {@code explain} prints for an agent without a model: what it saw, and its odds of each
 * action.
 */
public record BaselineExplanation(Replay.Replayed replayed, Structure world) {
  public void show(boolean json, Terminal terminal) throws IOException {
    if (json) {
      ExplanationJson.write(terminal.out(), this::write);
    } else {
      print(terminal);
    }
  }

  private void print(Terminal terminal) {
    ExplanationText.confirm(replayed, terminal);
    for (int t = 0; t < replayed.steps().size(); t++) {
      Trace.Step step = replayed.steps().get(t);
      terminal.print("Step " + (replayed.firstStep() + t));
      terminal.print(
          "  sees      " + ExplanationText.outcomes(world, step.outcomes(), modality -> true));
      terminal.print("  is paid   " + Numbers.brief(step.reward()));
      if (step.action() >= 0) {
        terminal.print(
            "  chances   " + ExplanationText.entries(step.probabilities(), world::actionLabel));
        terminal.print("  takes     " + world.actionLabel(step.action()));
      }
      terminal.print("");
    }
    terminal.print("This agent is a baseline or follows a script, so it has no beliefs and no G.");
  }

  private void write(JsonGenerator out) throws IOException {
    out.writeStartObject();
    ExplanationJson.row(replayed, out);
    out.writeArrayFieldStart("steps");
    for (Trace.Step step : replayed.steps()) {
      out.writeStartObject();
      out.writeFieldName("observation");
      out.writeArray(step.outcomes(), 0, step.outcomes().length);
      out.writeNumberField("reward", step.reward());
      if (step.action() >= 0) {
        out.writeFieldName("action_probabilities");
        out.writeArray(
            Arrays.stream(step.probabilities()).map(p -> Double.isNaN(p) ? 0 : p).toArray(),
            0,
            step.probabilities().length);
        out.writeNumberField("action", step.action());
      }
      out.writeEndObject();
    }
    out.writeEndArray();
    out.writeEndObject();
  }
}
