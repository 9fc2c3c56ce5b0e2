package umwelt.world.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.scenario.Experiment;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

/**
 * The shipped studies agree with independent calculations. -Dumwelt.worlds=N runs N times as many
 * worlds.
 */
class StudiesTest {
  private static final double MOST_STANDARD_ERRORS = 4;

  @TempDir Path folder;

  /**
   * After each measure come its reference value and, where that was simulated, its standard error.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cascade   | 500 |                                    | right .702047, last_right .714170, defied .346983, confidence .869047
          cascade   | 900 | agents=3                           | right .679012, last_right .703704, defied .185185, confidence .699588
          cascade   | 500 | accuracy=0.8 trust=0.8             | right .843539, last_right .857105, defied .236740, confidence .942943
          cascade   | 500 | trust=0.55                         | right .729686, last_right .815323, defied .081024, confidence .697216
          sharing   | 900 | share=nothing                      | right .710208, confidence .710208
          sharing   | 900 |                                    | right .836357, confidence .836357
          sharing   | 900 | share=beliefs                      | right .681586, confidence .999855 .00005
          sharing   | 900 | share=beliefs rounds=2             | right .665280, confidence .817126
          spin      | 300 |                                    | bond .624438, spin .301565
          spin      | 600 | turns=together                     | bond .286470, spin .352651
          spin      | 300 | coupling=-0.5 field=0.3            | bond -.373609, spin .111176
          spin      | 600 | coupling=-0.5 field=0.3 turns=together | bond .199220, spin .097192
          zollman   | 100 |                                    | all_right .9867 .0008, right .9945 .0005, wins .5939 .0001
          zollman   | 100 | network=wheel                      | all_right .9789 .0010, right .9809 .0010, wins .5945 .0001
          zollman   | 100 | network=complete                   | all_right .8896 .0022, right .8897 .0022, wins .5877 .0002
          zollman   | 100 | network=none                       | all_right .0070 .0006, right .6060 .0011, wins .5597 .0001
          stag      | 400 |                                    | cooperation .9452 .0001, last_cooperation .9737 .0004, payoff 3.8713 .0003
          stag      | 400 | needed=3                           | cooperation .0494 .0001, last_cooperation .0251 .0004, payoff 1.9037 .0002
          stag      | 400 | needed=3 stag=7                    | cooperation .6242 .0015, last_cooperation .6026 .0020, payoff 3.9494 .0096
          stag      | 400 | stag=2.8                           | cooperation .4563 .0007, last_cooperation .4709 .0015, payoff 2.0373 .0008
          crossing  | 900 | first_level=0 second_level=0       | collided .909443, both_across .090557, first_leads .045279
          crossing  | 900 |                                    | collided .005785, both_across .994215, first_leads .000288
          crossing  | 900 | first_level=1 second_level=1       | collided .000601, both_across .197344, first_leads .103287
          crossing  | 900 | first_level=2 second_level=1       | collided .005787, both_across .994213, first_leads .994213
          community | 100 | bias=0                             | polarisation .2566 .0019, split .5883 .0041, confidence .8369 .0005, echo .7139 .0007
          community | 100 |                                    | polarisation .5475 .0038, split .6008 .0041, confidence .9808 .0002, echo .8417 .0007
          community | 100 | reach=2                            | polarisation .3146 .0041, split .3473 .0045, confidence .9885 .0002, echo .8505 .0011
          community | 100 | reach=4                            | polarisation .0110 .0009, split .0155 .0011, confidence .9989 .0001, echo .9064 .0008
          commons   |  40 |                                    | stock .4916 .0002, catch 3.9664 .0032, effort .6664 .0003
          commons   |  40 | cost=0.2                           | stock .3408 .0003, catch 3.5162 .0035, effort .8154 .0003
          commons   |  40 | cost=0.2 ban=11                    | stock .6850 .0001, catch 3.4348 .0021, effort .4427 .0002
          segregation  |  20 |                                 | alike .7688 .0006, moved .0266 .0001
          segregation  |  10 | want=0.6                        | alike .9341 .0003, moved .0980 .0002
          segregation  |  10 | comfort=1.4                     | alike .5420 .0004, moved .2700 .00005
          trails       |  30 |                                 | early 5.1255 .0042, late 2.7193 .0056, scent 67.1594 .0957
          trails       |  30 | precision=0                     | early 1.2031 .0028, late 1.2401 .0028, scent 15.7845 .0793
          trails       |  30 | evaporation=0.01                | early 5.1274 .0040, late .0021 .0001, scent 173.4116 .1296
          predators    |  15 |                                 | sheep 108.9303 .1759, wolves 9.8575 .0631, grass .3066 .0004
          predators    |  15 | precision=0                     | sheep 98.4977 .1694, wolves 6.0773 .0479, grass .3931 .0005
          predators    |  60 | rounds=10                       | sheep 96.3842 .1299, wolves 9.7758 .0326, grass .3387 .0004
          predators    |  15 | wolves=0                        | sheep 120.4232 .1542, wolves 0, grass .2831 .0004
          evolution    |   8 |                                 | gene -3.6345 .0126, wins .8037 .0003
          evolution    |   8 | volatility=0.3                  | gene -1.7575 .0132, wins .5811 .0003
          transmission | 200 |                                 | regularity .872197, uniform .572925
          transmission | 900 | generations=1                   | regularity .246094, uniform .001953
          transmission | 200 | prior=5                         | regularity .456763, uniform .065927
          rewiring     |  60 | pride=0                         | discord .0706 .0020, majority .8927 .0032, drops 2.5463 .0185
          rewiring     |  60 | pride=1                         | discord .0124 .0003, majority .7913 .0042, drops 8.9501 .0310
          """)
  void aStudyMeetsItsReferenceValues(
      String study, int fewWorlds, String parameters, String references) {
    int worlds = fewWorlds * Integer.getInteger("umwelt.worlds", 1);
    Rows curves =
        run(study, "worlds=" + worlds + " " + Objects.toString(parameters, "")).csv("curves.csv");
    for (String reference : references.split(", ", -1)) {
      String[] parts = reference.split(" ", -1);
      double error = parts.length > 2 ? Double.parseDouble(parts[2]) : 0;
      assertAgrees(curves, worlds, parts[0], Double.parseDouble(parts[1]), error);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sugarscape,  20, agents=60 most_vision=5 most_metabolism=4 lifespan=60 precision=4 rounds=70",
    "sugarscape,  20, agents=250 most_vision=2 most_metabolism=6 lifespan=9 precision=1 rounds=12",
    "flock,       40, agents=50 side=10 radius=2 speed=0.5 turn=0.3 precision=3 rounds=30",
    "flock,      100, agents=12 side=4.5 radius=1 speed=1 turn=0.8 precision=1.5 rounds=20",
    "cooperation, 30, side=6 benefit=10 selection=1 turnover=0.5 scatter=0 mutation=0.01 precision=4 generations=8",
    "cooperation, 60, side=4 benefit=2 selection=2 turnover=0.9 scatter=0.6 mutation=0.1 precision=2 generations=5"
  })
  void aStudyAgreesWithItsPlainCalculation(String study, int fewWorlds, String parameters) {
    int worlds = fewWorlds * Integer.getInteger("umwelt.worlds", 1);
    Rows curves = run(study, "worlds=" + worlds + " " + parameters).csv("curves.csv");
    PlainStudies plain = new PlainStudies(parameters);
    List<Map<String, Double>> results =
        Stream.generate(() -> plain.world(study)).limit(10L * worlds).toList();
    for (String measure : results.get(0).keySet()) {
      double[] values = results.stream().mapToDouble(world -> world.get(measure)).toArray();
      double mean = Arrays.stream(values).average().orElseThrow();
      double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
      assertAgrees(curves, worlds, measure, mean, Math.sqrt(squares) / values.length);
    }
  }

  @Test
  void underTheStrongestSelectionOnlyTheBestHaveChildren() {
    Runs run = run("evolution", "worlds=1 agents=8 generations=2 selection=1000");
    Rows first = run.episodes().where("episode", 1);
    double best = Arrays.stream(first.numbers("wins")).max().orElseThrow();
    assertThat(run.csv("lives.csv").texts("parent").stream().filter(parent -> !parent.isEmpty()))
        .hasSize(8)
        .isSubsetOf(first.between("wins", best, 1).texts("agent"));
  }

  @Test
  void anAgentThatRewiresKeepsItsNumberOfSourcesEvenIfTheyAreMostOfTheOthers() {
    Rows rows = run("rewiring", "worlds=20 agents=6 sources=4 pride=2 rounds=3").episodes();
    assertThat(rows.mean("drops")).isPositive();
    assertThat(rows.numbers("discord")).contains(0.25).containsOnly(0, 0.25, 0.5, 0.75, 1);
  }

  @Test
  void attendanceSettlesAtWhatTheBarHolds() {
    assertThat(run("el-farol", "worlds=2 room=35 nights=150").episodes().mean("attendance"))
        .isCloseTo(35, within(3.0));
  }

  @Test
  void fearFlattensAnEpidemic() {
    Rows fearless = run("epidemic", "worlds=3 fear=0").episodes();
    Rows fearful = run("epidemic", "worlds=3 fear=10").episodes();
    assertThat(fearless.mean("infected")).isGreaterThan(0.9);
    assertThat(fearful.mean("peak")).isLessThan(fearless.mean("peak") / 2);
  }

  /**
   * At first a fine seems as likely after giving as after keeping, so only the share that is kept
   * counts.
   */
  @Test
  void finesKeepAGroupOfAnySizeGiving() {
    Rows rows = run("public-goods", "worlds=25 precision=2 rounds=20").episodes();
    assertThat(rows.where("episode", 1).mean("giving"))
        .isCloseTo(1 / (1 + Math.exp(2)), within(0.05));
    for (int calm = 0; calm < 6; calm += 2) {
      Rows late = rows.between("episode", 16, 20);
      assertThat(late.where("condition", calm + 1).mean("giving"))
          .isGreaterThan(late.where("condition", calm).mean("giving") + 0.15);
    }
  }

  @Test
  void finesGoToTheirTargetsAndWealthAddsUp() {
    // Condition 1 has pairs of angry agents, who at this precision fine just those who kept.
    Rows rows =
        run("public-goods", "worlds=10 precision=40 rounds=12").episodes().where("condition", 1);
    for (int agent = 0; agent < 20; agent++) {
      Rows own = rows.where("agent", agent);
      Rows other = rows.where("agent", agent ^ 1);
      double wealth = 0;
      for (int round = 0; round < 12; round++) {
        int kept = own.texts("fined_for_keeping").get(round).isEmpty() ? 0 : 1;
        int otherKept = other.texts("fined_for_keeping").get(round).isEmpty() ? 0 : 1;
        wealth += kept + 1.6 * (2 - kept - otherKept) / 2 - 1.0 * kept - 0.3 * otherKept;
        assertThat(own.numbers("wealth")[round]).isCloseTo(wealth, within(1e-9));
      }
    }
  }

  @Test
  void pairsLearnACode() {
    Rows rows = run("signalling", "pairs=60").episodes();
    assertThat(rows.where("episode", 1).mean("success")).isLessThan(0.55);
    assertThat(rows.between("episode", 180, 200).mean("success")).isGreaterThan(0.95);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cascade",
        "sharing",
        "zollman",
        "crossing",
        "epidemic",
        "commons",
        "public-goods",
        "segregation",
        "trails",
        "predators",
        "sugarscape",
        "flock",
        "evolution",
        "cooperation",
        "transmission",
        "rewiring"
      })
  void neitherThreadsNorRecordingChangeAByte(String study) {
    Experiment recorded =
        Runs.shipped(
            "studies/" + study, "parameters.worlds=4", "episodes=2", "steps=12", "trace=2");
    Map<String, String> files = Runs.run(recorded, folder, 4).csvFiles();
    assertThat(files)
        .containsKey("step-curves.csv")
        .isEqualTo(Runs.run(recorded, folder, 1).csvFiles());
    Experiment plain =
        Runs.shipped(
            "studies/" + study, "parameters.worlds=4", "episodes=2", "steps=12", "record=0");
    assertThat(Runs.run(plain, folder, 3).csvFiles())
        .containsEntry("episodes.csv", files.get("episodes.csv"));
  }

  /** Compares a measure's mean in the last episode with a reference of that standard error. */
  private static void assertAgrees(
      Rows curves, int worlds, String measure, double reference, double referenceError) {
    Rows all = curves.where("measure", measure);
    Rows point = all.where("episode", all.texts("episode").get(all.size() - 1));
    double spread = (point.mean("ci_high") - point.mean("mean")) / 1.96;
    // An event too rare to have come up shows no spread, so one world's worth is then allowed.
    double error = Math.hypot(spread > 0 ? spread : 1.0 / worlds, referenceError);
    assertThat(point.mean("mean"))
        .as(measure)
        .isCloseTo(reference, within(MOST_STANDARD_ERRORS * error));
  }

  private Runs run(String study, String parameters) {
    Stream<String> overrides =
        Stream.of(parameters.strip().split(" +", -1)).map(pair -> "parameters." + pair);
    return Runs.run(
        Runs.shipped(
            "studies/" + study,
            Stream.concat(overrides, Stream.of("record=0")).toArray(String[]::new)),
        folder);
  }
}
