package umwelt.scenario.condition;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import umwelt.agent.AgentDesign;
import umwelt.agent.SimulatedAgent;
import umwelt.formats.rules.Script;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.source.NameIndex;
import umwelt.inference.Inference;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Variable;
import umwelt.world.World;
import umwelt.world.shared.SharedWorld;

/** A population's agents as they are in one kind of seat, under one set of parameters. */
public final class AgentType {
  /** {@code messages.send}. */
  public enum Sending {
    NOTHING,
    BELIEFS,
    EVIDENCE,
    EXPERIENCE
  }

  private final Quantities quantities;
  private final Function<double[], SimulatedAgent> maker;
  private final @Nullable AgentDesign design;
  private final NameMapping mapping;
  private final Sending sending;
  private final List<String> measures;
  private final Function<Scenario, AgentMemory> estimate;

  /**
   * For each of the world's probes, the model's factor and state. Either is −1 where the model has
   * none such.
   */
  private final int[][] probes;

  AgentType(
      Quantities quantities,
      Function<double[], SimulatedAgent> maker,
      @Nullable AgentDesign design,
      NameMapping mapping,
      Sending sending,
      World world,
      Function<Scenario, AgentMemory> estimate) {
    this.quantities = quantities;
    this.maker = maker;
    this.design = design;
    this.mapping = mapping;
    this.sending = sending;
    measures =
        design != null
            ? List.of()
            : maker
                .apply(quantities.representative())
                .script()
                .map(Script::measures)
                .orElse(List.of());
    this.estimate = estimate;
    List<SharedWorld.Probe> asked =
        world instanceof SharedWorld shared ? shared.probes() : List.of();
    probes = asked.stream().map(probe -> locate(probe, design)).toArray(int[][]::new);
  }

  /** A typical agent's design; none for a baseline or a script. */
  public Optional<AgentDesign> design() {
    return Optional.ofNullable(design);
  }

  public NameMapping mapping() {
    return mapping;
  }

  /** The names of its script's measures. */
  public List<String> measures() {
    return measures;
  }

  public Sending sending() {
    return sending;
  }

  /** What an agent of this type answers to each of the world's probes. */
  public double[] beliefs(SimulatedAgent agent) {
    double[] beliefs = new double[probes.length];
    for (int p = 0; p < probes.length; p++) {
      int factor = probes[p][0];
      beliefs[p] = factor >= 0 ? agent.belief(factor, probes[p][1]) : Double.NaN;
    }
    return beliefs;
  }

  /** Whether an agent must be made again for a later episode, given what the world told of each. */
  public boolean differs(int episode, double[] told, int later, double[] laterTold) {
    return quantities.differ(episode, told, later, laterTold);
  }

  /** Refuses an agent made again whose counts do not lie where the earlier one's did. */
  public static void requireSameCounts(SimulatedAgent before, SimulatedAgent after, int episode) {
    if (before
        .findDesign()
        .flatMap(
            earlier ->
                after.findDesign().filter(later -> !haveSameCounts(earlier.model(), later.model())))
        .isPresent()) {
      throw new BadInputException(
          "in episode "
              + episode
              + ", its traits or the episode change which entries of a learned table are 0, so its"
              + " counts cannot stay. Keep those probabilities above 0, or learn from prior ="
              + " flat");
    }
  }

  /** Whether its model has the factor and the label that a probe asks for. */
  boolean answers(int probe) {
    return probes[probe][1] >= 0;
  }

  /** Whether what an agent of this type has saved can be loaded into one of the other. */
  boolean keepsWhatIsLearnedAs(AgentType other) {
    if (design == null || other.design == null) {
      return design == null
          && other.design == null
          && maker
              .apply(quantities.representative())
              .getClass()
              .equals(other.maker.apply(other.quantities.representative()).getClass());
    }
    // A belief about several kept factors is saved either jointly or factor by factor.
    boolean sameCarried =
        design.model().structure().kept().length() < 2
            || (design.inference() == Inference.EXACT)
                == (other.design.inference() == Inference.EXACT);
    return sameCarried && haveSameCounts(design.model(), other.design.model());
  }

  private static boolean haveSameCounts(GenerativeModel own, GenerativeModel others) {
    return own.structure().isLike(others.structure())
        && Arrays.equals(own.learnedSlots(), others.learnedSlots())
        && Arrays.stream(own.learnedSlots())
            .allMatch(
                slot ->
                    Objects.requireNonNull(own.counts(slot))
                        .listsTheSameAs(Objects.requireNonNull(others.counts(slot))));
  }

  Quantities quantities() {
    return quantities;
  }

  SimulatedAgent newAgent(
      ToDoubleBiFunction<String, Distribution> draw, int agent, int episode, double[] told) {
    double[] values = quantities.values(draw, agent, episode, told);
    try {
      return maker.apply(values);
    } catch (BadInputException fault) {
      throw quantities.explained(fault, agent, values);
    }
  }

  AgentMemory memory(Scenario scenario) {
    return estimate.apply(scenario);
  }

  private static int[] locate(SharedWorld.Probe probe, @Nullable AgentDesign design) {
    List<Variable> factors = design == null ? List.of() : design.model().factors();
    int factor = Names.find(probe.factor(), factors.stream().map(Variable::name).toList());
    return new int[] {
      factor,
      factor < 0
          ? -1
          : Declared.matches(List.of(probe.label()), new NameIndex(factors.get(factor).values()))[0]
    };
  }
}
