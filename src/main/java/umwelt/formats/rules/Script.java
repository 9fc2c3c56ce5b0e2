package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.execution.Measure;
import umwelt.formats.rules.execution.MeasureTotals;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Links;
import umwelt.model.Variable;

/**
 * The rules by which a scripted agent acts, with its parameters. They see its modalities, its
 * reward and its own memory.
 */
public final class Script {

  private final ScriptRules parsed;
  private final double[] parameters;
  private final @Nullable ScriptTable table;

  private Script(ScriptRules parsed, double[] parameters) {
    this.parsed = parsed;
    this.parameters = parameters;
    table = ScriptTable.of(this, parsed, parameters.length > 0);
  }

  /**
   * For an agent with these modalities and actions. Agents that differ only in drawn parameters
   * share one parse.
   */
  public static Script read(
      Source source,
      String text,
      ParameterValues parameters,
      List<Variable> modalities,
      List<String> actions) {
    Object key = List.of(text, modalities, actions);
    if (parameters.parsedFiles().get(key) instanceof ScriptRules known) {
      return new Script(known, known.declarations.bind(parameters, source));
    }
    ScriptRules parsed =
        source.read(text, () -> new ScriptRules(source, text, parameters, modalities, actions));
    if (parsed.declarations.drawn().allowBinding()) {
      parameters.parsedFiles().put(key, parsed);
    }
    Script script = new Script(parsed, parsed.declarations.bind(parameters, source));
    script.tryFirstStep(source);
    return script;
  }

  public String file() {
    return parsed.declarations.source().fileName();
  }

  /** The line of each rule, in order. */
  public List<Integer> ruleLines() {
    return parsed.rules.variables().stream()
        .flatMap(variable -> variable.rules().stream())
        .map(ParsedRule::line)
        .distinct()
        .sorted()
        .toList();
  }

  /** What it draws besides its action, each with its place. Nobody can observe those draws. */
  public List<String> hiddenDraws() {
    List<String> draws = new ArrayList<>();
    for (Declared variable : parsed.rules.variables()) {
      List<ParsedRule> drawing =
          variable.rules().stream()
              .filter(
                  rule ->
                      variable.equals(parsed.choice)
                          ? rule.needs().has(Trait.CHANCE)
                          : rule.draws())
              .toList();
      drawing.forEach(
          rule ->
              draws.add(
                  parsed.rules.place(rule.line())
                      + "this rule for "
                      + variable.name()
                      + " draws at random"));
      if (drawing.isEmpty() && variable.draws(Verb.STARTS)) {
        draws.add(
            parsed.rules.place(variable.line())
                + variable.name()
                + " starts at random where no rule gives its start");
      }
    }
    return draws;
  }

  /** Whether a rule or a measure reads what the agent is paid. */
  public boolean readsReward() {
    return parsed.readsReward;
  }

  /** The names of its own measures. */
  public List<String> measures() {
    return parsed.measures.stream().map(Measure::name).toList();
  }

  /** The variables that carry over from one episode to the next. */
  public List<String> kept() {
    return parsed.kept.stream().map(Declared::name).toList();
  }

  /** Begins a first episode, whose random numbers follow from the key. */
  public Execution begin(long key) {
    return begin(key, 1, Map.of());
  }

  /** Begins any episode, with what {@link Execution#finish} gave in the one before. */
  public Execution begin(long key, int episode, Map<String, Double> kept) {
    return table == null ? interpret(key, episode, kept) : table.begin();
  }

  /** The same, by evaluating the rules at each step. */
  Interpreted interpret(long key, int episode, Map<String, Double> kept) {
    Frame frame = parsed.rules.newFrame(1, Links.COMPLETE, key).bind(parameters);

    parsed.kept.forEach(
        variable ->
            frame.set(variable, new double[] {kept.getOrDefault(variable.name(), Double.NaN)}));
    return new Interpreted(new ScriptSeats(parsed, frame, episode));
  }

  /**
   * Begins episodes, by their numbers, in which each script has a seat. There are none unless the
   * scripts differ only in their drawn parameters, and no rule reads a measure. The scripts must
   * have no {@link #hiddenDraws}.
   */
  public static Optional<IntFunction<ScriptSeats>> sideBySide(List<Script> scripts) {
    ScriptRules parsed = scripts.get(0).parsed;
    if (!parsed.measured.isEmpty()
        || !scripts.stream().allMatch(script -> script.parsed.equals(parsed))) {
      return Optional.empty();
    }
    double[][] values = new double[scripts.get(0).parameters.length][scripts.size()];
    for (int seat = 0; seat < scripts.size(); seat++) {
      for (int p = 0; p < values.length; p++) {
        values[p][seat] = scripts.get(seat).parameters[p];
      }
    }
    return Optional.of(
        episode ->
            new ScriptSeats(
                parsed,
                parsed.rules.newFrame(scripts.size(), Links.COMPLETE, 0).bindBySeat(values),
                episode));
  }

  /** At the first step the action and the reward have no value, which is easily overlooked. */
  private void tryFirstStep(Source source) {
    Interpreted trial = interpret(0, 1, Map.of());
    try {
      trial.observe(new int[parsed.declarations.modalities().size()], 0);
      trial.probabilities();
    } catch (BadInputException onlyHere) {
      // The world may never show these outcomes.
    }
    trial.frame.takeRemarks((remark, line) -> source.note(line, remark.text()));
  }

  /** One agent's way through one episode. */
  public interface Execution {
    /**
     * Takes an observation, lets the agent's own factors and numbers move, and takes its measures.
     */
    void observe(int[] outcomes, double paid);

    /**
     * Of each action, read-only. Where no rule holds, all are equally likely. Asking changes
     * nothing.
     */
    double[] probabilities();

    void took(int taken);

    /** Each of the script's measures at the present step. NaN where it is not taken. */
    double[] stepMeasures();

    /** Each of them for the episode so far. */
    double[] measures();

    /** The kept variables as they stand. A label is its position. */
    Map<String, Double> kept();

    /** Applies the rules between episodes, and returns the kept variables. */
    Map<String, Double> finish();

    /** The lines of the rules that have given a value in this episode. */
    BitSet appliedLines();
  }

  final class Interpreted implements Execution {
    private final Frame frame;
    private final ScriptSeats seat;
    private final MeasureTotals totals = new MeasureTotals(parsed.measures, parsed.rules, 1);

    private double earned;

    private Interpreted(ScriptSeats seat) {
      this.seat = seat;
      frame = seat.frame;
    }

    @Override
    public void observe(int[] outcomes, double paid) {
      earned += seat.hasStarted() ? paid : 0;
      seat.observe(outcomes, paid);
      if (!parsed.measures.isEmpty()) {
        totals.record(0);
        totals.add(frame);
      }
    }

    @Override
    public double[] stepMeasures() {
      return parsed.measures.isEmpty() ? new double[0] : totals.recorded(0)[0];
    }

    @Override
    public double[] measures() {
      double[] values = new double[parsed.measures.size()];
      totals.write(0, 0, values);
      return values;
    }

    @Override
    public Map<String, Double> finish() {
      if (parsed.kept.isEmpty()) {
        return Map.of();
      }
      if (seat.hasStarted()) {
        parsed.measured.values().forEach(total -> frame.set(total, new double[] {earned}));
        totals.offer(parsed.measured, frame, only -> 0);
        seat.finish();
      }
      return kept();
    }

    @Override
    public Map<String, Double> kept() {
      Map<String, Double> kept = new LinkedHashMap<>();
      parsed.kept.forEach(variable -> kept.put(variable.name(), frame.value(variable, 0)));
      return kept;
    }

    @Override
    public BitSet appliedLines() {
      return frame.applied();
    }

    @Override
    public void took(int taken) {
      seat.took(taken);
    }

    @Override
    public double[] probabilities() {
      return seat.probabilities();
    }
  }
}
