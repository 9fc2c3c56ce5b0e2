package umwelt.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import umwelt.agent.Explanation;
import umwelt.model.Dirichlet;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Variable;
import umwelt.planning.Deliberation;
import umwelt.planning.InductiveCosts;
import umwelt.planning.Terms;
import umwelt.results.rows.Message;
import umwelt.store.Replay;

/** What {@code explain --json} prints. A number that is not finite is null. */
public final class ExplanationJson {
  private final Explanation explanation;
  private final Structure structure;
  private final JsonGenerator out;

  private ExplanationJson(Explanation explanation, JsonGenerator out) {
    this.explanation = explanation;
    this.out = out;
    structure = explanation.model().structure();
  }

  public static void write(
      Explanation explanation, Optional<Replay.Replayed> replayed, Writer writer)
      throws IOException {
    write(writer, out -> new ExplanationJson(explanation, out).document(replayed));
  }

  @FunctionalInterface
  interface DocumentWriter {
    void writeTo(JsonGenerator out) throws IOException;
  }

  static void write(Writer writer, DocumentWriter document) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();
    try (JsonGenerator out = factory.createGenerator(writer).useDefaultPrettyPrinter()) {
      document.writeTo(out);
    }
    writer.write('\n');
  }

  /** The fields that repeat the episode's row of episodes.csv. */
  static void row(Replay.Replayed replayed, JsonGenerator out) throws IOException {
    out.writeNumberField("world", replayed.world());
    if (replayed.life().isPresent()) {
      Replay.Life life = replayed.life().get();
      out.writeStringField("population", life.population());
      out.writeFieldName("parent");
      if (life.parent() < 0) {
        out.writeNull();
      } else {
        out.writeNumber(life.parent());
      }
      out.writeNumberField("first_step", replayed.firstStep());
      out.writeBooleanField("dies", life.dies());
    }
    out.writeObjectFieldStart("measures");
    for (int m = 0; m < replayed.measures().size(); m++) {
      number(replayed.measures().get(m), replayed.values()[m], out);
    }
    out.writeEndObject();
  }

  private void document(Optional<Replay.Replayed> replayed) throws IOException {
    out.writeStartObject();
    if (replayed.isPresent()) {
      row(replayed.get(), out);
    }
    out.writeArrayFieldStart("steps");
    for (int step = 0; step < explanation.perceptions().size(); step++) {
      step(step, replayed.isPresent() ? replayed.get().steps().get(step).heard() : List.of());
    }
    out.writeEndArray();
    out.writeArrayFieldStart("smoothed");
    for (double[][] belief : explanation.hindsight().beliefs()) {
      belief(belief);
    }
    out.writeEndArray();
    number("smoothed_free_energy", explanation.hindsight().freeEnergy());
    if (structure.keepsAny()) {
      out.writeFieldName("start");
      belief(explanation.start());
      out.writeFieldName("next_start");
      belief(explanation.nextStart());
    }
    counts();
    out.writeEndObject();
  }

  private void step(int step, List<Message> heard) throws IOException {
    Explanation.Perception perception = explanation.perceptions().get(step);
    int[] observation = explanation.observations().get(step);
    out.writeStartObject();
    out.writeFieldName("observation");
    out.writeArray(observation, 0, observation.length);
    out.writeFieldName("belief");
    belief(perception.belief());
    number("surprise", perception.surprise());
    number("free_energy", perception.freeEnergy());
    out.writeBooleanField("impossible", perception.impossible());
    out.writeBooleanField("converged", perception.converged());
    if (!heard.isEmpty()) {
      out.writeFieldName("belief_before_hearing");
      belief(perception.beforeHearing());
      heard(heard);
    }
    if (step < explanation.actions().size() && explanation.actions().get(step) < 0) {
      out.writeBooleanField("waits", true);
      out.writeEndObject();
      return;
    }
    if (step < explanation.decisions().size()) {
      Deliberation decision = explanation.decisions().get(step);
      InductiveCosts costs = explanation.inductiveCosts().get(step);
      if (!explanation.precisions().get(step).isNaN()) {
        number("precision", explanation.precisions().get(step));
      }
      options("policies", decision.policies(), costs.byPolicy());
      options("by_action", decision.actions(), costs.byAction());
      out.writeFieldName("action_probabilities");
      array(decision.actions().stream().mapToDouble(Deliberation.Option::probability).toArray());
    }
    if (step < explanation.actions().size()) {
      out.writeNumberField("action", explanation.actions().get(step));
    }
    out.writeEndObject();
  }

  /** Actions and outcomes are numbered as in the world, and seats from 1. */
  private void heard(List<Message> messages) throws IOException {
    out.writeArrayFieldStart("heard");
    for (Message message : messages) {
      out.writeStartObject();
      out.writeStringField("kind", message.kind());
      if (message.seat() >= 0) {
        out.writeNumberField("seat", message.seat() + 1);
      }
      out.writeNumberField("senders", message.senders());
      if (message.outcomes().length > 0) {
        out.writeNumberField("action", message.action());
        out.writeFieldName("observation");
        out.writeArray(message.outcomes(), 0, message.outcomes().length);
      } else {
        out.writeObjectFieldStart("weights");
        for (Map.Entry<String, double[]> factor : message.lnWeights().entrySet()) {
          out.writeFieldName(factor.getKey());
          array(HeardText.normalised(factor.getValue()));
        }
        out.writeEndObject();
      }
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private void options(String field, List<Deliberation.Option> options, double[] costs)
      throws IOException {
    out.writeArrayFieldStart(field);
    for (int i = 0; i < options.size(); i++) {
      Deliberation.Option option = options.get(i);
      double inductive = costs.length == 0 ? 0 : costs[i];
      Terms terms = option.terms().withUtility(inductive);
      out.writeStartObject();
      out.writeFieldName("actions");
      out.writeArray(
          option.actions().stream().mapToInt(action -> action).toArray(),
          0,
          option.actions().size());
      number("G", option.terms().expectedFreeEnergy());
      number("information_gain", terms.informationGain());
      number("utility", terms.utility());
      number("novelty", terms.novelty());
      if (costs.length > 0) {
        number("inductive", inductive);
      }
      number("risk", terms.risk());
      number("ambiguity", terms.ambiguity());
      number("habit", terms.habit());
      number("past_free_energy", option.pastFreeEnergy());
      number("pruned", terms.pruned());
      number("probability", option.probability());
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private void counts() throws IOException {
    out.writeObjectFieldStart("counts");
    for (char kind : new char[] {'A', 'B', 'D'}) {
      out.writeArrayFieldStart(String.valueOf(kind));
      for (int slot = 0; slot < structure.slots(); slot++) {
        if (structure.kind(slot) == kind) {
          table(slot);
        }
      }
      out.writeEndArray();
    }
    if (structure.keepsAny()) {
      out.writeArrayFieldStart("K");
      for (int f = 0; f < structure.factorCount(); f++) {
        if (structure.isKept(f)) {
          table(structure.slotK(f));
        } else {
          out.writeNull();
        }
      }
      out.writeEndArray();
    }
    if (explanation.habitCounts().length > 0) {
      out.writeFieldName("E");
      array(explanation.habitCounts());
    }
    out.writeEndObject();
  }

  private void table(int slot) throws IOException {
    Dirichlet learned = explanation.learned().counts(slot);
    if (learned == null) {
      out.writeNull();
      return;
    }
    Table counts = learned.counts();
    out.writeStartArray();
    for (int row = 0; row < counts.rows(); row++) {
      nest(counts, row, structure.axes(slot), 0);
    }
    out.writeEndArray();
  }

  private void nest(Table table, int row, List<Variable> axes, int column) throws IOException {
    if (axes.isEmpty()) {
      out.writeNumber(table.get(row, column));
      return;
    }
    out.writeStartArray();
    for (int value = 0; value < axes.get(0).size(); value++) {
      nest(table, row, axes.subList(1, axes.size()), column * axes.get(0).size() + value);
    }
    out.writeEndArray();
  }

  private void belief(double[][] byFactor) throws IOException {
    out.writeStartArray();
    for (double[] marginal : byFactor) {
      array(marginal);
    }
    out.writeEndArray();
  }

  private void array(double[] values) throws IOException {
    out.writeArray(values, 0, values.length);
  }

  private void number(String field, double value) throws IOException {
    number(field, value, out);
  }

  static void number(String field, double value, JsonGenerator out) throws IOException {
    if (Double.isFinite(value)) {
      out.writeNumberField(field, value + 0.0);
    } else {
      out.writeNullField(field);
    }
  }
}
