package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import umwelt.formats.rules.Script;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Variable;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.files.Bundle;
import umwelt.world.shared.SharedEpisode;
import umwelt.world.shared.SharedWorld;

/**
 * Holds the evaluator to a plain one, on random worlds and scripts. -Dumwelt.rules=100 draws a
 * hundred times as many.
 */
class PlainEvaluatorTest {
  private static final long TIMES = Long.getLong("umwelt.rules", 1);

  @Test
  void worldsDoWhatTheManualSays() {
    LongStream.range(0, 300 * TIMES).forEach(seed -> follow(new RandomWorld(seed, false), seed));
  }

  @Test
  void soDoCrowdedOnes() {
    LongStream.range(0, 2 * TIMES).forEach(seed -> follow(new RandomWorld(seed, true), seed));
  }

  @Test
  void scriptsDoWhatTheManualSays() {
    for (long seed = 0; seed < 300 * TIMES; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      long key = random.nextLong();
      PlainScript plain = new PlainScript(seed, key);
      String text = plain.text();
      Script.Execution real =
          Script.read(
                  new Source("seed " + seed + "\n" + text + "\n", note -> {}),
                  text,
                  new Gains(),
                  List.of(
                      new Variable("cue", RandomRules.COLOURS),
                      new Variable("level", RandomRules.LEVELS)),
                  RandomRules.COLOURS)
              .begin(key);
      double action = NaN;
      for (int step = 1; step <= 6; step++) {
        int[] outcomes = {random.nextInt(-1, 3), random.nextInt(-1, 4)};
        double reward = random.nextInt(-2, 3);
        real.observe(outcomes, reward);
        double[] expected = plain.step(outcomes, reward, action);
        for (int a = 0; a < expected.length; a++) {
          assertSame(
              real.probabilities()[a],
              expected[a],
              "action " + a + " at step " + step + " with seed " + seed,
              () -> text);
        }
        action = random.nextInt(3);
        real.took((int) action);
      }
    }
  }

  private static void follow(RandomWorld world, long seed) {
    Supplier<String> files = () -> "seed " + seed + "\n" + world.scenario() + world.text();
    try {
      Scenario scenario =
          Experiment.of(
                  new Bundle(
                      world.scenario(),
                      Map.of("a.world", world.text().getBytes(StandardCharsets.UTF_8))),
                  List.of())
              .condition(0);
      SharedWorld rules = (SharedWorld) scenario.schedule().first();
      SharedEpisode real =
          (SharedEpisode)
              rules
                  .instance(
                      scenario.assignment().seating(0),
                      world.roles,
                      world.steps,
                      new SplittableRandom(~seed))
                  .begin(new SplittableRandom(seed));
      SplittableRandom random = new SplittableRandom(seed);
      PlainWorld plain =
          new PlainWorld(world, random.nextLong(), new SplittableRandom(~seed).nextLong());
      IntStream.range(0, plain.seats()).forEach(real::record);
      play(world, real, plain, new Seats(world, random), files);
      compareMeasures(world, real, plain, files);
    } catch (BadInputException refused) {
      throw new AssertionError(refused.getMessage() + "\n" + files.get(), refused);
    }
  }

  private static void play(
      RandomWorld world,
      SharedEpisode real,
      PlainWorld plain,
      Seats seats,
      Supplier<String> files) {
    SplittableRandom choices = new SplittableRandom(1);
    for (int step = 1; ; step++) {
      plain.steps.add(seats.at(step));
      int[] actions = plain.steps.get(step - 1).actions();
      boolean anyLeft = false;
      for (int seat = 0; seat < actions.length; seat++) {
        if (!plain.hasGone(step, seat)) {
          compareSeat(world, real, plain, seat, files);
        }
        actions[seat] = plain.acts(step, seat) ? choices.nextInt(3) : -1;
        anyLeft |= !plain.isOver(step, seat);
      }
      if (step == world.steps || !anyLeft) {
        return;
      }
      real.act(actions.clone());
    }
  }

  private static void compareSeat(
      RandomWorld world, SharedEpisode real, PlainWorld plain, int seat, Supplier<String> files) {
    int step = plain.steps.size();
    String where = " of seat " + (seat + 1) + " at step " + step;
    int[] labels = new int[world.variables.size()];
    for (String kind : List.of("factor", "modality")) {
      if (kind.equals("factor")) {
        real.state(seat, labels);
      } else {
        assertSame(
            real.observe(seat, labels),
            step == 1 ? 0 : plain.of("reward", step, seat),
            "the reward" + where,
            files);
      }
      int position = 0;
      for (PlainVariable variable : world.variables.values()) {
        if (variable.kind().equals(kind)) {
          int label = labels[position++];
          assertSame(
              label < 0 ? NaN : label,
              plain.of(variable.name(), step, seat),
              variable.name() + where,
              files);
        }
      }
    }
    assertSame(
        Phrase.truth(real.isOver(seat)),
        Phrase.truth(plain.isOver(step, seat)),
        "the end" + where,
        files);
    assertSame(
        Phrase.truth(real.acts(seat)),
        Phrase.truth(plain.acts(step, seat)),
        "the turn" + where,
        files);
    boolean[] mask = real.actionMask(seat);
    for (int ban = 0; ban < RandomWorld.BANS.size() && real.acts(seat); ban++) {
      assertSame(
          Phrase.truth(mask.length > 0 && !mask[ban + 1]),
          plain.of(RandomWorld.BANS.get(ban), step, seat),
          "a ban" + where,
          files);
    }
  }

  private static void compareMeasures(
      RandomWorld world, SharedEpisode real, PlainWorld plain, Supplier<String> files) {
    for (int seat = 0; seat < plain.seats(); seat++) {
      double[] totals = new double[world.measures.size() + 1];
      real.measure(seat, totals);
      double[][] recorded = real.recorded(seat);
      for (int m = 0; m < world.measures.size(); m++) {
        RandomWorld.Measure measure = world.measures.get(m);
        String what = measure.name() + " of seat " + (seat + 1);
        for (int step = 1; step <= plain.steps.size() && !plain.hasGone(step, seat); step++) {
          assertSame(
              recorded[step - 1][m],
              plain.measure(measure, step, seat),
              what + " at step " + step,
              files);
        }
        assertSame(totals[m], plain.total(measure, seat), what + " " + measure.ending(), files);
      }
    }
  }

  private static void assertSame(
      double actual, double expected, String what, Supplier<String> files) {
    boolean same =
        isNaN(expected)
            ? isNaN(actual)
            : Math.abs(actual - expected) <= 1e-9 * Math.max(1, Math.abs(expected));
    assertThat(same)
        .withFailMessage(() -> what + " is " + actual + ", not " + expected + "\n" + files.get())
        .isTrue();
  }

  private static final class Gains implements ParameterValues {
    @Override
    public List<String> names() {
      return List.of("gain", "Gain");
    }

    @Override
    public Object value(String name) {
      return name.equals("gain") ? 0.75 : 3.0;
    }
  }
}
