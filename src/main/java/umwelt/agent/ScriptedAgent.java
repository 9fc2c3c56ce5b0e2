package umwelt.agent;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.Script;
import umwelt.planning.Selection;

/** An agent that follows a script. Only its kept variables last from one episode to the next. */
public final class ScriptedAgent implements SimulatedAgent {
  private final Script script;
  private Script.@Nullable Execution execution;
  private @Nullable BitSet applied;
  private boolean[] mask = {};
  private Map<String, Double> kept = Map.of();

  public ScriptedAgent(Script script) {
    this.script = script;
  }

  public Script script() {
    return script;
  }

  /** The lines of the rules that have given a value in the latest episode, or after it. */
  public BitSet appliedLines() {
    return Objects.requireNonNull(applied, "no episode has begun");
  }

  @Override
  public void begin(RandomGenerator random, int episode) {
    execution = script.begin(random.nextLong(), episode, kept);
    applied = execution.appliedLines();
  }

  @Override
  public void observe(int[] outcomes, double reward) {
    execution().observe(outcomes, reward);
  }

  @Override
  public void allow(boolean[] allowed) {
    mask = allowed;
  }

  @Override
  public int act(RandomGenerator random) {
    int action = Selection.SAMPLE.choose(actionProbabilities(), 1, random);
    took(action);
    return action;
  }

  @Override
  public void took(int action) {
    execution().took(action);
  }

  @Override
  public Experience learn(EpisodeEnd end) {
    kept = execution().finish();
    execution = null;
    return Experience.WITHOUT_A_MODEL;
  }

  /** If the world forbids all that the script asks for, the allowed actions are equally likely. */
  @Override
  public double[] actionProbabilities() {
    double[] wanted = execution().probabilities();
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
    if (!kept.isEmpty()) {
      out.writeInt(kept.size());
    }
    for (Map.Entry<String, Double> variable : kept.entrySet()) {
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

  private Script.Execution execution() {
    return Objects.requireNonNull(execution, "no episode has begun");
  }
}
