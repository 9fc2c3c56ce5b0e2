package umwelt.agent;

import java.io.DataInput;
import java.io.DataOutput;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.Script;
import umwelt.planning.Selection;

/** An agent that follows a script. It remembers nothing from one episode to the next. */
public final class ScriptedAgent implements SimulatedAgent {
  private final Script script;
  private Script.@Nullable Execution execution;
  private boolean[] mask = {};

  public ScriptedAgent(Script script) {
    this.script = script;
  }

  public Script script() {
    return script;
  }

  /** The lines of the rules that have given a value in this episode. */
  public BitSet appliedLines() {
    return execution().appliedLines();
  }

  @Override
  public void begin(RandomGenerator random) {
    execution = script.begin(random.nextLong());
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
  public void save(DataOutput out) {}

  @Override
  public void load(DataInput in) {}

  private Script.Execution execution() {
    return Objects.requireNonNull(execution, "no episode has begun");
  }
}
