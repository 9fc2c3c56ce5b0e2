package umwelt.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.testing.Close.assertDistribution;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import umwelt.formats.rules.Script;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.source.Source;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Inference;
import umwelt.learning.Update;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.model.Variable;
import umwelt.testing.DenseModel;
import umwelt.testing.RandomModels;
import umwelt.testing.Runs;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;

/** What births and deaths within an episode ask of every kind of agent. */
class ChildrenTest {
  private static final int STEPS = 6;

  @Seeded
  void aLifeMayEndEarlyWithNothingSeen(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).learning().next();
    for (Supplier<SimulatedAgent> kind : kinds(model, random)) {
      SimulatedAgent agent = kind.get();
      for (int steps : new int[] {1, 3, 2}) {
        List<int[]> seen = Trace.sample(model, steps, random).observations();
        Arrays.fill(seen.get(steps - 1), BeliefSpace.UNSEEN);
        agent.begin(random, 1);
        for (int step = 0; step < steps; step++) {
          agent.observe(seen.get(step), 1);
          if (step + 1 < steps) {
            assertDistribution(agent.actionProbabilities());
            agent.act(random);
          }
        }
        Experience life =
            agent.learn(random.nextBoolean() ? EpisodeEnd.COMPLETED : EpisodeEnd.TERMINATED);
        assertThat(Double.isFinite(life.surprise())).isEqualTo(agent instanceof ActiveInference);
      }
    }
  }

  @Seeded
  void givingBirthChangesNothingAndPassesOnAllThatWasLearned(@ForAll long seed) throws IOException {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).learning().next();
    for (Supplier<SimulatedAgent> kind : kinds(model, random)) {
      assertThat(live(kind, model, seed, true)).isEqualTo(live(kind, model, seed, false));
    }
  }

  @Test
  void aScriptsChildGetsTheKeptVariablesAsTheyStand() throws IOException {
    Script script =
        script(
            "kept number q\nq changes by 1\nbetween episodes, q becomes 0\n"
                + "action is a with probability q / 10",
            List.of());
    ScriptedAgent parent = new ScriptedAgent(script);
    parent.begin(new Random(1), 1);
    parent.observe(new int[0], 0);
    parent.observe(new int[0], 0);
    SimulatedAgent child = childOf(parent, new ScriptedAgent(script));
    child.begin(new Random(2), 1);
    child.observe(new int[0], 0);
    assertThat(child.actionProbabilities()[0]).isEqualTo(0.3);
  }

  @Test
  void aChildGetsTheCountsSoFarButNotTheKeptBelief() throws IOException {
    GenerativeModel model =
        Runs.parseModel(
                "a.model",
                """
                kept factor home: east, west
                factor pace: rest
                actions: rest
                pace becomes the action
                modality sun: east, west
                sun shows the home
                modality rain: no, yes
                rain is no or yes
                """)
            .learnA("rain", Prior.flat(1));
    AgentDesign design = AgentDesign.builder(model, STEPS).update(Update.STEP).build();
    ActiveInference parent = new ActiveInference(design);
    parent.observe(new int[] {1, 1}, 0);
    parent.learn(EpisodeEnd.COMPLETED);
    assertThat(parent.expectedStart()[0]).containsExactly(0, 1);
    parent.observe(new int[] {1, 1}, 0);
    ActiveInference child = childOf(parent, new ActiveInference(design));
    assertThat(child.tables().a(1).get(1, 0)).isEqualTo(0.75);
    assertThat(child.expectedStart()[0]).containsExactly(0.5, 0.5);
  }

  private static List<Supplier<SimulatedAgent>> kinds(DenseModel model, Random random) {
    AgentDesign learner =
        AgentDesign.builder(model.build(), STEPS)
            .horizon(1)
            .inference(RandomModels.oneOf(Inference.values(), random))
            .update(RandomModels.oneOf(Update.values(), random))
            .learnHabits(1)
            .build();
    int[] outcomes = Arrays.stream(model.outcomes).map(size -> size + 1).toArray();
    int actions = model.actions.length;
    Script script =
        script(
            "kept number q\nq changes by reward\naction is a with probability sigmoid(q)",
            learner.model().modalities());
    return List.of(
        () -> new ActiveInference(learner),
        () ->
            new QLearning(
                new QLearning.Parameters(outcomes, actions, 0.3, 0.9, 0.2, Double.NaN, 0.5)),
        () -> new RandomActions(actions),
        () -> new ScriptedAgent(script));
  }

  private static List<Object> live(
      Supplier<SimulatedAgent> kind, DenseModel model, long seed, boolean fertile)
      throws IOException {
    Random random = new Random(seed);
    SimulatedAgent agent = kind.get();
    List<Object> shown = new ArrayList<>();
    for (int episode = 1; episode <= 2; episode++) {
      agent.begin(random, episode);
      for (int[] seen : Trace.sample(model, STEPS - 1, random).observations()) {
        agent.observe(seen, random.nextGaussian());
        shown.add(Arrays.toString(agent.actionProbabilities()) + agent.act(random));
        if (fertile) {
          assertThat(saved(childOf(agent, kind.get()))).isEqualTo(saved(agent));
        }
      }
      shown.add(agent.learn(EpisodeEnd.COMPLETED));
    }
    shown.add(Arrays.toString(saved(agent)));
    return shown;
  }

  private static <T extends SimulatedAgent> T childOf(SimulatedAgent parent, T child)
      throws IOException {
    child.inherit(new DataInputStream(new ByteArrayInputStream(saved(parent))));
    return child;
  }

  private static byte[] saved(SimulatedAgent agent) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    agent.save(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  private static Script script(String text, List<Variable> modalities) {
    return Script.read(
        new Source("a.script", note -> {}),
        text,
        ParameterValues.NONE,
        modalities,
        List.of("a", "b"));
  }
}
