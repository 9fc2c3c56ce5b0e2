package umwelt.agent;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.Script;
import umwelt.planning.Selection;

/** An agent that follows a script. Only its kept variables last from one episode to the next. */
public final class ScriptedAgent implements SimulatedAgent {
  private static final boolean[] ALL_ALLOWED = {};

  private final Script script;
  private Script.@Nullable Execution execution;

  private boolean[] mask = ALL_ALLOWED;
  private Map<String, Double> kept = Map.of();

  public ScriptedAgent(Script script) {
    this.script = script;
  }

  @Override
  public Optional<Script> script() {
    return Optional.of(script);
  }

  @Override
  public Optional<Script.Execution> execution() {
    return Optional.ofNullable(execution);
  }

  @Override
  public void begin(RandomGenerator random, int episode) {
    execution = script.begin(random.nextLong(), episode, kept);
  }

  @Override
  public void observe(int[] outcomes, double reward) {
    running().observe(outcomes, reward);
  }

  @Override
  public void allow(boolean[] allowed) {
    mask = allowed;
  }

  @Override
  public int act(RandomGenerator random) {
    // A draw with a precision of 1 leaves the probabilities as they are.
    double[] probabilities = mask.length == 0 ? running().probabilities() : actionProbabilities();
    int action = Selection.SAMPLE.choose(probabilities, 1, random);
    took(action);
    return action;
  }

  @Override
  public void took(int action) {
    running().took(action);
  }

  @Override
  public Experience learn(EpisodeEnd end) {
    kept = running().finish();
    execution = null;
    return Experience.WITHOUT_A_MODEL;
  }

  @Override
  public double[] actionProbabilities() {
    return allowed(running().probabilities().clone(), mask);
  }

  /**
   * Scales a script's probabilities, in place, to the actions that are allowed. If the world
   * forbids all that the script asks for, those are equally likely.
   */
  public static double[] allowed(double[] wanted, boolean[] mask) {
    if (mask.length == 0) {
      return wanted;
    }
    double total =
        IntStream.range(0, wanted.length).filter(a -> mask[a]).mapToDouble(a -> wanted[a]).sum();
    long allowed = IntStream.range(0, wanted.length).filter(a -> mask[a]).count();
    Arrays.setAll(
        wanted, a -> !mask[a] ? 0 : total > 0 ? wanted[a] / total : 1.0 / (double) allowed);
    return wanted;
  }

  @Override
  public double discount() {
    return 1;
  }

  @Override
  public void save(DataOutput out) throws IOException {
    Map<String, Double> now = execution == null ? kept : execution.kept();
    if (!now.isEmpty()) {
      out.writeInt(now.size());
    }
    for (Map.Entry<String, Double> variable : now.entrySet()) {
      out.writeUTF(variable.getKey());
      out.writeDouble(variable.getValue());
    }
  }

  @Override
  public void load(DataInput in) throws IOException {
    kept = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      kept.put(in.readUTF(), in.readDouble());
    }
  }

  private Script.Execution running() {
    return Objects.requireNonNull(execution, "no episode has begun");
  }
}
