package umwelt.results.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import umwelt.results.rows.RunPlan.Condition;
import umwelt.results.rows.RunPlan.Labelled;
import umwelt.results.rows.RunPlan.WorldView;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/** The rows of steps.csv. Its columns cover the worlds of all conditions. */
public final class StepRows {
  private static final int MOST_ACTION_COLUMNS = 64;

  private final RunPlan plan;
  private final List<String> modalities;
  private final List<String> factors;
  private final List<String> actions;
  private final List<String> measures;
  private final boolean seated;
  private final boolean spatial;
  private final boolean adapts;

  public StepRows(RunPlan plan) {
    this.plan = plan;
    measures = plan.measuresByStep();
    seated = plan.worlds().stream().anyMatch(WorldView::seated);
    spatial = plan.worlds().stream().anyMatch(WorldView::spatial);
    adapts = plan.worlds().stream().anyMatch(WorldView::adaptsPrecision);
    modalities = union(world -> world.modalities().stream().map(Labelled::name));
    factors = union(world -> world.factors().stream().map(Labelled::name));
    List<String> all = union(world -> world.actions().stream());
    actions = all.size() <= MOST_ACTION_COLUMNS ? all : List.of();
  }

  public byte[] header() {
    List<String> beforeActions = List.of(Columns.PAYOFF, Columns.SURPRISE);
    List<String> end = new ArrayList<>(List.of(Columns.BELIEF, Columns.STOCKED));
    end.addAll(seated ? List.of(Columns.SEAT) : List.of());
    end.addAll(spatial ? List.of(Columns.X, Columns.Y) : List.of());
    end.addAll(adapts ? List.of(Columns.PRECISION) : List.of());
    measures.forEach(measure -> end.add(Columns.OF_MEASURE + measure));
    Set<String> names = new LinkedHashSet<>(ResultTable.STEPS.opening());
    for (String modality : modalities) {
      boolean taken =
          beforeActions.contains(modality)
              || end.contains(modality)
              || modality.matches("(?s)(true|p|G|observed)_.*");
      names.add(taken || names.contains(modality) ? "observed_" + modality : modality);
    }
    factors.forEach(factor -> names.add("true_" + factor));
    names.addAll(beforeActions);
    actions.forEach(action -> names.add("p_" + action));
    actions.forEach(action -> names.add("G_" + action));
    names.addAll(end);
    CsvBuffer header = new CsvBuffer(200).texts(List.copyOf(names));
    header.endRow();
    return header.toBytes();
  }

  public byte[] format(Job job, List<Trace> traces) {
    if (traces.isEmpty()) {
      return new byte[0];
    }
    Writer writer = new Writer(job);
    traces.forEach(writer::write);
    return writer.out.toBytes();
  }

  private List<String> union(Function<WorldView, Stream<String>> names) {
    return plan.worlds().stream().flatMap(names).distinct().toList();
  }

  private final class Writer {
    private final CsvBuffer out = new CsvBuffer(4096);
    private final Map<String, byte[]> cells = new HashMap<>();
    private final Job job;
    private final Condition condition;
    private final WorldView world;
    private final int[] modalityAt;
    private final int[] factorAt;
    private final int[] actionAt;
    private final int[] measureAt;

    Writer(Job job) {
      this.job = job;
      condition = plan.conditionOf(job);
      world = plan.worldOf(job);
      modalityAt = positions(modalities, world.modalities().stream().map(Labelled::name).toList());
      factorAt = positions(factors, world.factors().stream().map(Labelled::name).toList());
      actionAt = positions(actions, world.actions());
      measureAt = positions(measures, world.stepMeasures());
    }

    void write(Trace trace) {

      for (int t = 0; t < trace.steps().size(); t++) {
        Trace.Step step = trace.steps().get(t);
        out.whole(job.condition()).whole(job.replicate()).whole(trace.episode());
        label(condition.populations().get(trace.population()).name());
        out.whole(trace.number()).whole(trace.world()).whole(trace.firstStep() + t);
        label(step.action() < 0 ? "" : world.actions().get(step.action()));
        labels(modalityAt, world.modalities(), step.outcomes());
        labels(factorAt, world.factors(), step.state());
        out.number(step.reward()).real(step.surprise());
        byAction(step.probabilities());
        byAction(step.scores());
        out.text(step.belief()).text(stocked(step));
        if (seated) {
          out.whole(trace.seat() + 1);
        }
        for (int axis = 0; axis < 2 && spatial; axis++) {
          out.number(world.spatial() ? step.position()[axis] : Double.NaN);
        }
        if (adapts) {
          out.real(step.precision());
        }
        for (int at : measureAt) {
          out.number(at < 0 ? Double.NaN : trace.measures()[t][at]);
        }
        out.endRow();
      }
    }

    private String stocked(Trace.Step step) {
      return Arrays.stream(step.stocked())
          .mapToObj(world.factors().get(0).labels()::get)
          .collect(Collectors.joining(" "));
    }

    private void labels(int[] positions, List<Labelled> variables, int[] values) {
      for (int at : positions) {
        label(at < 0 || values[at] < 0 ? "" : variables.get(at).labels().get(values[at]));
      }
    }

    private void byAction(double[] values) {
      for (int at : actionAt) {
        out.real(at < 0 || at >= values.length ? Double.NaN : values[at]);
      }
    }

    private void label(String text) {
      out.encoded(cells.computeIfAbsent(text, CsvBuffer::cell));
    }

    private static int[] positions(List<String> columns, List<String> present) {
      return columns.stream().mapToInt(present::indexOf).toArray();
    }
  }
}
