package umwelt.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.agent.TwoLevelModel.STEPS;
import static umwelt.testing.Close.assertClose;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import umwelt.agent.TwoLevelModel.PlainTable;
import umwelt.formats.Models;
import umwelt.inference.Inference;
import umwelt.learning.Update;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.planning.Deliberation;
import umwelt.planning.InformationGain;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Search;
import umwelt.planning.planner.GeneralSearch;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;

/** An agent with kept factors is the agent of one long episode. */
class TwoLevelTest {
  private static final int EPISODES = 3;

  @Seeded
  void beliefsAndPlansAreThoseOfTheFlatModel(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    TwoLevelModel plain = new TwoLevelModel(random, true);
    Search search = RandomModels.oneOf(Search.values(), random);
    InformationGain gain =
        search == Search.POLICIES
            ? RandomModels.oneOf(InformationGain.values(), random)
            : InformationGain.PER_STEP;
    Agent agent =
        AgentDesign.builder(read(plain), STEPS)
            .search(search)
            .informationGain(gain)
            .build()
            .newAgent();
    // Plans end with the episode, so each of its steps has a flat agent with that horizon.
    GenerativeModel whole = plain.flat();
    List<Agent> flat =
        IntStream.range(1, STEPS)
            .mapToObj(
                step ->
                    AgentDesign.builder(whole, EPISODES * STEPS + 1)
                        .search(search)
                        .informationGain(gain)
                        .horizon(STEPS - step)
                        .build()
                        .newAgent())
            .toList();
    for (int t = 0; t < EPISODES * STEPS; t++) {
      int[] seen = random.ints(plain.a.length, 0, 2).toArray();
      double surprise = agent.observe(seen);
      flat.forEach(each -> assertClose(surprise, each.observe(seen)));
      for (int f = 0; f < plain.sizes.length; f++) {
        assertClose(agent.belief("f" + f), plain.marginal(flat.get(0).belief("all"), f));
      }
      int action = random.nextInt(2);
      if (t % STEPS == STEPS - 1) {
        agent.learn();
      } else {
        assertClose(scores(agent.deliberate()), scores(flat.get(t % STEPS).deliberate()));
        agent.take(action);
      }
      flat.forEach(each -> each.take(action));
    }
  }

  @Seeded
  void theDenseSearchKeepsTheCorrelations(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    TwoLevelModel plain = new TwoLevelModel(random, true);
    GenerativeModel model = read(plain).learnB("f0", Prior.flat(1));
    Structure structure = model.structure();
    ActiveInference agent =
        new ActiveInference(AgentDesign.builder(model, STEPS).novelty(true).build());
    live(agent, random.nextLong());
    agent.observe(new int[plain.a.length], 0);
    PlannedModalities senses =
        GeneralSearch.senses(structure, IntStream.range(0, plain.a.length).toArray());
    Assume.that(structure.actions() > 1);
    GeneralSearch.assertSameDecision(GeneralSearch.dense(agent, senses), agent, senses);
  }

  @Seeded
  void countsAreThoseOfOneLongChain(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    TwoLevelModel plain = new TwoLevelModel(random, true);
    GenerativeModel model = read(plain);
    Map<PlainTable, double[][]> counts = new LinkedHashMap<>();
    for (PlainTable table : Stream.of(plain.d, plain.k).flatMap(Stream::of).distinct().toList()) {
      if (random.nextInt(3) > 0) {
        model = model.learn(slot(model, table), Prior.model(1));
        counts.put(table, Stream.of(table.columns).map(double[]::clone).toArray(double[][]::new));
      }
    }
    boolean joint = random.nextBoolean();
    boolean stepwise = random.nextBoolean();
    ActiveInference agent =
        new ActiveInference(
            AgentDesign.builder(model, STEPS)
                .twoStepJoint(joint)
                .update(stepwise ? Update.STEP : Update.EPISODE)
                .build());
    int n = plain.states;
    double[] last = new double[n];
    last[0] = 1;
    for (int episode = 0; episode < EPISODES; episode++) {
      PlainTable[] boundary = episode == 0 ? plain.d : plain.k;
      // By the last state before the episode, its first state, and its present one.
      double[] paths = new double[n * n * n];
      for (int i = 0; i < n * n; i++) {
        paths[i * n + i % n] = last[i / n] * plain.move(boundary, i / n, i % n, 0);
      }
      for (int step = 0; step < STEPS; step++) {
        int[] seen = random.ints(plain.a.length, 0, 2).toArray();
        agent.observe(seen, 0);
        condition(plain, paths, seen);
        if (step == (stepwise ? 0 : STEPS - 1)) {
          double[] pairs = sums(paths, n * n, i -> i / n);
          double[] before = stepwise ? last : sums(pairs, n, i -> i / n);
          double[] after = sums(pairs, n, i -> i % n);
          for (int f = 0; f < boundary.length; f++) {
            double[][] gained = counts.get(boundary[f]);
            for (int i = 0; gained != null && i < n * n; i++) {
              gained[boundary[f].column(i / n, i % n, 0)][plain.state(i % n, f)] +=
                  joint ? pairs[i] : before[i / n] * after[i % n];
            }
          }
        }
        if (step < STEPS - 1) {
          agent.took(step % 2);
          paths = moved(plain, paths, step % 2);
        }
      }
      agent.learn(EpisodeEnd.COMPLETED);
      last = sums(paths, n, i -> i % n);
      for (Map.Entry<PlainTable, double[][]> entry : counts.entrySet()) {
        Table learned =
            Objects.requireNonNull(agent.tables().counts(slot(model, entry.getKey()))).counts();
        for (int column = 0; column < learned.columns(); column++) {
          assertClose(Models.column(learned, column), entry.getValue()[column]);
          entry.getKey().columns[column] = normalised(entry.getValue()[column].clone());
        }
      }
    }
  }

  @Seeded
  void aLoadedAgentOfAnExportedModelGoesOnBitForBit(@ForAll long seed) throws IOException {
    Random random = RandomModels.stream(seed);
    Inference inference = RandomModels.oneOf(Inference.values(), random);
    GenerativeModel model = read(new TwoLevelModel(random, inference == Inference.EXACT));
    for (int slot = 0; slot < model.structure().slots(); slot++) {
      model = random.nextInt(3) == 0 ? model.learn(slot, Prior.flat(2)) : model;
    }
    GenerativeModel exported = Models.read("m.json", Models.json(model));
    assertThat(exported.structure().isLike(model.structure())).isTrue();
    assertThat(exported.learnedSlots()).isEqualTo(model.learnedSlots());
    for (int slot = 0; slot < model.structure().slots(); slot++) {
      for (int column = 0; column < model.structure().columns(slot); column++) {
        assertClose(
            Models.column(exported.table(slot), column), Models.column(model.table(slot), column));
      }
    }
    AgentDesign design =
        AgentDesign.builder(exported, STEPS)
            .inference(inference)
            .expectedLog(random.nextBoolean())
            .rounds(1 + random.nextInt(2))
            .build();
    ActiveInference original = new ActiveInference(design);
    live(original, seed);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    original.save(new DataOutputStream(bytes));
    ActiveInference loaded = new ActiveInference(design);
    loaded.load(new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    assertThat(live(loaded, seed + 1)).isEqualTo(live(original, seed + 1));
  }

  private static List<Experience> live(ActiveInference agent, long seed) {
    Random random = new Random(seed);
    List<Experience> episodes = new ArrayList<>();
    for (int t = 1; t <= 2 * STEPS; t++) {
      agent.observe(random.ints(agent.design().model().modalities().size(), 0, 2).toArray(), 0);
      if (t % STEPS == 0) {
        episodes.add(agent.learn(EpisodeEnd.COMPLETED));
      } else {
        agent.act(random);
      }
    }
    return episodes;
  }

  private static GenerativeModel read(TwoLevelModel plain) {
    return Models.read("m.model", plain.text.toString());
  }

  private static int slot(GenerativeModel model, PlainTable table) {
    return IntStream.range(0, model.structure().slots())
        .filter(slot -> model.structure().name(slot).equals(table.name))
        .findFirst()
        .orElseThrow();
  }

  private static double[] scores(Deliberation decision) {
    return decision.actions().stream()
        .flatMapToDouble(
            option ->
                Arrays.stream(
                    new double[] {option.terms().expectedFreeEnergy(), option.probability()}))
        .toArray();
  }

  private static void condition(TwoLevelModel plain, double[] paths, int[] seen) {
    for (int m = 0; m < seen.length; m++) {
      for (int i = 0; i < paths.length; i++) {
        paths[i] *= plain.a[m].columns[plain.a[m].column(0, i % plain.states, 0)][seen[m]];
      }
    }
    normalised(paths);
  }

  private static double[] moved(TwoLevelModel plain, double[] paths, int action) {
    int n = plain.states;
    double[] moved = new double[paths.length];
    for (int i = 0; i < n * n; i++) {
      double probability = plain.move(plain.b, i / n, i % n, action);
      for (int earlier = 0; earlier < paths.length; earlier += n) {
        moved[earlier + i % n] += probability * paths[earlier + i / n];
      }
    }
    return moved;
  }

  private static double[] sums(double[] values, int size, IntUnaryOperator into) {
    double[] sums = new double[size];
    IntStream.range(0, values.length).forEach(i -> sums[into.applyAsInt(i)] += values[i]);
    return sums;
  }

  private static double[] normalised(double[] values) {
    double total = Arrays.stream(values).sum();
    Arrays.setAll(values, i -> values[i] / total);
    return values;
  }
}
