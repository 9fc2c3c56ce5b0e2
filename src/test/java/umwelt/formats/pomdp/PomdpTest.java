package umwelt.formats.pomdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static umwelt.formats.Models.column;
import static umwelt.formats.Models.json;
import static umwelt.formats.Models.read;
import static umwelt.formats.Models.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.formats.ModelFiles;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Variable;

class PomdpTest {
  static final String HEAD =
      """
      values: reward states: a b c
      actions: L R observations: dark lit
      T: * identity
      O: * uniform
      """;

  @Test
  void mapsTheShippedTiger() throws IOException {
    GenerativeModel tiger = read("tiger.pomdp", Files.readString(Path.of("scenarios/tiger.pomdp")));
    Structure structure = tiger.structure();
    assertThat(structure.actionLabels()).containsExactly("listen", "open-left", "open-right");
    assertThat(structure.modalities())
        .containsExactly(
            Variable.of("observation", "growl-left", "growl-right", "start"),
            Variable.of("reward", "-100", "-1", "0", "10"));
    assertThat(tiger.preferences().given(1)).isDeepEqualTo(new double[][] {{-100, -1, 0, 10}});
    assertThat(structure.factors().get(0).values())
        .hasSize(8)
        .contains("tiger-left at start", "tiger-right after listen for -1");
    double[] belief = column(tiger.table(structure.slotD(0)), 0);
    assertThat(observe(tiger, belief, 2)).isEqualTo(1);
    belief = predict(tiger, belief, 0);
    assertThat(observe(tiger, belief, 0)).isEqualTo(0.5);
    assertThat(reward(tiger, predict(tiger, belief, 2)))
        .isCloseTo(0.85 * 10 - 0.15 * 100, within(1e-12));
    assertThat(json(read("model.json", json(tiger)))).isEqualTo(json(tiger));
  }

  /** The largest has too many rewards to keep apart, and so takes the lottery. */
  @ParameterizedTest
  @CsvSource({"1, 0", "4, 0", "12, 0", "130, 1"})
  void predictsObservationsAndRewardsAsThePomdpDoes(int states, int noteCount) {
    SplittableRandom random = new SplittableRandom(states);
    StringBuilder text =
        new StringBuilder("values: cost actions: 2 observations: 2 states: " + states + " start:");
    double[] plain = distribution(random, states, text);
    double[][][] t = new double[2][states][];
    double[][][] o = new double[2][states][];
    double[][][][] cost = new double[2][states][states][];
    for (int a = 0; a < 2; a++) {
      for (int s = 0; s < states; s++) {
        t[a][s] = distribution(random, states, text.append("T:" + a + ":" + s));
        o[a][s] = distribution(random, 2, text.append("O:" + a + ":" + s));
        text.append("R:" + a + ":" + s);
        for (int next = 0; next < states; next++) {
          cost[a][s][next] = new double[] {random.nextInt(-9, 9), random.nextDouble()};
          text.append(" " + cost[a][s][next][0] + " " + cost[a][s][next][1] + "\n");
        }
      }
    }
    List<String> notes = new ArrayList<>();
    GenerativeModel model = ModelFiles.read("p.pomdp", text.toString(), notes::add);
    assertThat(notes).hasSize(noteCount);
    double[] mapped = column(model.table(model.structure().slotD(0)), 0);
    for (int step = 0; step < 6; step++) {
      int a = random.nextInt(2);
      int seen = random.nextInt(2);
      double[] joint = new double[states];
      double reward = 0;
      for (int s = 0; s < states; s++) {
        for (int next = 0; next < states; next++) {
          double p = plain[s] * t[a][s][next];
          joint[next] += p * o[a][next][seen];
          reward -= p * (o[a][next][0] * cost[a][s][next][0] + o[a][next][1] * cost[a][s][next][1]);
        }
      }
      double evidence = Arrays.stream(joint).sum();
      plain = Arrays.stream(joint).map(p -> p / evidence).toArray();
      mapped = predict(model, mapped, a);
      assertThat(reward(model, mapped)).isCloseTo(reward, within(1e-10));
      assertThat(observe(model, mapped, seen)).isCloseTo(evidence, within(1e-10));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          start: b                        | start: 0 1 0
          start: 2                        | start: 0 0 1
          start: a c                      | start: .5 0 .5
          start include: a 2              | start: .5 0 .5
          START EXCLUDE: a                | start: 0 .5 .5
          start: uniform                  | start: 1/3 1/3 1/3
          T: R 0 1 0  0 0 1  0 0 1        | T:R:a:a 0 T:R:a:b 1 T: 1 : b : * 0 T: R : b : c : 1.0
          T: * : b uniform                | T: L : b : * 1/3 T: R : 1 1/3 1/3 1/3
          T: L : a 0 1 0 T: * identity    | t: * : * : * 0 T:*:a:a 1 T:*:b:b 1 T:*:c:c 1
          start: c T: R : a reset         | start: c T: R : a 0 0 1
          O: R : * : lit 1 O:R:*:dark 0   | O: R 0 1 0 1 0 1
          O: L : a : 0.25 0.75            | O: L : a : dark 0.25 O: L : a : 1 0.75
          R: R : a : * : * - 2            | R: R : a -2 -2 7 7 7 7
          R: R : a : a : * 3              | R: R : a : a 2 4
          R:L:a:a:dark 9 R:*:*:*:* 1      | R:*:*:*:* 1
          R:*:*:*:* 1 R:L:*:*:* 0         | R:R:*:*:* 1
          """)
  void formsThatMeanTheSameGiveTheSameModel(String one, String other) {
    assertThat(json(read("P.POMDP", HEAD + one))).isEqualTo(json(read("p.pomdp", HEAD + other)));
  }

  @Test
  void staysSparseForAThousandStates() {
    StringBuilder text =
        new StringBuilder(
            "states: 1000\nactions: 4\nobservations: 2\nT:*:*:* 0\nO:* uniform\nR:*:*:*:* -1\n");
    for (int s = 0; s < 1000; s++) {
      text.append("O:3:" + s + (s % 2 == 0 ? " 0.9 0.1\n" : " 0.1 0.9\n"));
      for (int a = 0; a < 4; a++) {
        text.append(
            "T:"
                + a
                + ":"
                + s
                + ":"
                + s
                + " 0.2 T:"
                + a
                + ":"
                + s
                + ":"
                + (s + a + 1) % 1000
                + " 0.8\n");
      }
    }
    assertThat(ModelFiles.isModel("ring.txt", text.toString())).isTrue();
    GenerativeModel model = read("ring.txt", text.toString());
    assertThat(model.structure().factors().get(0).size()).isEqualTo(3000);
    assertThat(model.table(model.structure().slotB(0)).listed()).isEqualTo(3000 * 4 * 2);
  }

  @Test
  void keepsTheDiscountAndNotesRoundedRows() {
    List<String> notes = new ArrayList<>();
    GenerativeModel model =
        ModelFiles.read(
            "p.pomdp", "discount: 0.9\n" + HEAD + "T: * : c 0.33 0.33 0.33", notes::add);
    assertThat(model.task().discount()).isEqualTo(0.9);
    assertThat(notes).hasSize(1);
    assertThat(notes.get(0))
        .startsWith("p.pomdp:6: T, from c under action L, sums to 0.99")
        .endsWith("1 more like it");
  }

  @Test
  void needsNoObservationsWhereAnActionCannotLead() {
    GenerativeModel model =
        read("p.pomdp", "states: 2 actions: 1 observations: start T:0:*:1 1 O:0:1:start 1");
    assertThat(model.structure().modalities().get(0).values()).containsExactly("start", "at start");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          T: R : b : c 0.5       | T, from b under action R, sums to 1.5
          O: L : c 0 0           | O, on reaching c under action L, sums to 0
          O: L : c : lite 1      | Did you mean lit?
          T: 2 identity          | indices run from 0 to 1
          T: L 1 0 0 T: R uniform | has 3 numbers, but needs 9
          T: L : a 1 0 0 0       | one too many
          T: L : a 0,5 0,5 0     | decimals with a point
          T: L : a -1 1 1        | between 0 and 1
          O: L identity          | as many observations as states
          R: L 1                 | expected a colon
          R: L : a : a : * 1e13  | between -1e12 and 1e12
          start: 0.5 0.5         | start has 2 numbers, but needs 3
          start: 0.5 0.3 0       | start sums to 0.8
          start exclude: a b c   | no state to start in
          states: 4              | must come before
          strat: a               | Did you mean start?
          """)
  void namesTheFault(String line, String message) {
    refusal("p.pomdp", HEAD + line)
        .hasMessageStartingWith("p.pomdp:5: ")
        .hasMessageContaining(message);
  }

  private static double[] distribution(SplittableRandom random, int size, StringBuilder text) {
    double[] weights = random.doubles(size).toArray();
    double sum = Arrays.stream(weights).sum();
    double[] shares = Arrays.stream(weights).map(weight -> weight / sum).toArray();
    Arrays.stream(shares).forEach(share -> text.append(' ').append(share));
    text.append('\n');
    return shares;
  }

  private static double[] predict(GenerativeModel model, double[] belief, int action) {
    Table b = model.table(model.structure().slotB(0));
    double[] next = new double[belief.length];
    for (int s = 0; s < belief.length; s++) {
      for (int row = 0; row < next.length; row++) {
        next[row] += belief[s] * b.get(row, s * model.structure().actions() + action);
      }
    }
    return next;
  }

  /** Conditions the belief in place, and returns the observation's probability. */
  private static double observe(GenerativeModel model, double[] belief, int outcome) {
    Arrays.setAll(belief, s -> belief[s] * model.table(0).get(outcome, s));
    double evidence = Arrays.stream(belief).sum();
    Arrays.setAll(belief, s -> belief[s] / evidence);
    return evidence;
  }

  private static double reward(GenerativeModel model, double[] belief) {
    Variable rewards = model.structure().modalities().get(1);
    double mean = 0;
    for (int r = 0; r < rewards.size(); r++) {
      double value = Double.parseDouble(rewards.label(r));
      for (int s = 0; s < belief.length; s++) {
        mean += belief[s] * model.table(1).get(r, s) * value;
      }
    }
    return mean;
  }
}
