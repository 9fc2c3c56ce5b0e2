package umwelt.scenario.condition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.agent.ActiveInference;
import umwelt.agent.Explanation;
import umwelt.agent.SimulatedAgent;
import umwelt.engine.failure.RunEnd;
import umwelt.episode.AgentStates;
import umwelt.episode.AgentStepper;
import umwelt.episode.Detail;
import umwelt.episode.JobContext;
import umwelt.episode.Observation;
import umwelt.episode.WorldStepper;
import umwelt.fitting.Fitting;
import umwelt.fitting.summary.FitResults;
import umwelt.results.rows.Job;
import umwelt.results.schema.AgentMeasure;
import umwelt.scenario.Experiment;
import umwelt.simulation.Run;
import umwelt.store.Replay;
import umwelt.store.StoredRun;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

/** Where traits come from, and who reads them. In the tables a semicolon ends a line. */
class TraitsTest {
  /** Each agent goes if its gene is above 2.5, which the world measures beside the gene. */
  private static final String FOUR =
      """
      steps = 2
      world { type = rules, file = a.world, agents = 2 }
      populations.a { size = 4, type = script, script = a.script }
      """;

  private static final String MAZE =
      """
      steps = 3, episodes = 6, trace = all, world.type = t-maze
      populations.a { size = 3, learning.D.context.strength = 1, planning.precision = gamma }
      """;

  @TempDir Path root;
  private Folder folder;

  @BeforeEach
  void saveTheFiles() {
    folder =
        new Folder(root)
            .with("a.script", "action is stay\nwhen gene > 2.5, action is go")
            .with("t.csv", "id,gene\n3,1\n1,4\n4,2\n2,3\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gene starts at 2 * seat |                                                                        | 2 4 2 4
          gene starts at 2 * seat | populations.a.traits=t.csv                                             | 4 3 1 2
          gene starts at 2 * seat | populations.a.parameters.gene=7                                        | 7 7 7 7
          gene starts at 2 * seat | populations.a.parameters { gene = 2 * base, base { each = [1, 2, 3] } } | 2 4 6 2
          gene starts at 2 * seat | parameters.gene=7                                                      | 2 4 2 4
                                  | parameters.gene { each = [5, 1] }                                      | 5 1 5 1
                                  | parameters.gene=2, populations.a.parameters.gene = gene + 1            | 3 3 3 3
          """)
  void theWorldTheAgentAndTheListAgreeOnTheFirstValue(String rules, String keys, String values) {
    world(rules);
    Runs run = Runs.run(folder.load(FOUR + (keys == null ? "" : keys)), root);
    double[] genes = numbers(values);
    assertThat(run.csv("agents.csv").numbers("gene")).containsExactly(genes);
    assertThat(run.episodes().numbers("gene")).containsExactly(genes);
    assertThat(run.episodes().numbers("went"))
        .containsExactly(Arrays.stream(genes).map(gene -> gene > 2.5 ? 1 : 0).toArray());
  }

  @Test
  void declaringADrawnParameterAsATraitKeepsItsDraws() {
    String drawn = FOUR + "replicates = 2, parameters.gene { normal = [2, 1] }";
    folder.with("a.world", "actions: stay, go\nmodality m: a, b\nm is a\nreward is 1");
    double[] before = folder.run(drawn).csv("agents.csv").numbers("parameters.gene");
    world("");
    assertThat(folder.run(drawn).episodes().numbers("gene")).containsExactly(before);
    folder.with("a.world", "actions: stay, go\nmodality m: a, b\nm is a\nmeasure g: gene");
    folder.refusal(drawn).hasMessageContaining("declare \"trait gene\"");
  }

  @Test
  void theListHasWhatRulesDrawInEachReplicate() {
    world("gene starts at normal(0, 1)");
    Runs run = folder.run(FOUR, "replicates=3");
    assertThat(run.csv("agents.csv").numbers("gene"))
        .doesNotHaveDuplicates()
        .containsExactly(run.episodes().numbers("gene"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"traits = w.csv", "parameters.kind { each = [keen, calm, calm, keen] }"})
  void aTraitCanBeAWord(String source) {
    world("gene starts at 0; trait kind: calm, keen; measure keen: kind is keen");
    folder
        .with("w.csv", "name,Kind\np10,keen\np2,calm\np9,Calm\np1,keen\n")
        .with("a.script", "action is stay\nwhen kind is keen, action is go");
    Runs run = folder.run(FOUR + "populations.a." + source);
    assertThat(run.csv("agents.csv").texts("kind")).containsExactly("keen", "calm", "calm", "keen");
    assertThat(run.episodes().numbers("keen")).containsExactly(1, 0, 0, 1);
    assertThat(run.episodes().numbers("went")).containsExactly(1, 0, 0, 1);
  }

  @Test
  void aRolesTraitIsAskedOnlyOfThatRole() {
    folder.with(
        "a.world",
        """
        actions: stay, go
        modality m: a, b
        m is a
        role a
        trait gene
        measure gene: gene
        role b
        """);
    Runs run =
        folder.run(
            FOUR
                + "world.agents = { a = 2, b = 1 }, populations.a.traits = t.csv\n"
                + "populations.b { size = 2, type = random }");
    assertThat(run.csv("agents.csv").texts("gene")).containsExactly("4", "3", "1", "2", "", "");
  }

  @Test
  void aTableListsItsIdsAndWhatNothingReads() {
    folder.with("p.csv", "participant;condition;gamma\n107;=a;0,5\n12;b;2\n31;b;4\n");
    Experiment experiment = folder.load(MAZE, "populations.a.traits=p.csv");
    assertThat(experiment.traitReadings())
        .containsExactly(
            "p.csv: 3 agents with condition (b, =a), gamma; matched by participant in rising order,"
                + " so 12 is agent 0 and 107 is agent 2");
    assertThat(Runs.run(experiment, root).csvFiles().get("agents.csv"))
        .isEqualTo(
            """
            condition,replicate,population,agent,id,parameters.condition,gamma
            0,0,a,0,12,b,2
            0,0,a,1,31,b,4
            0,0,a,2,107,'=a,0.5
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id,gamma;1,1;2,1              | p.csv:3: this table has 2 rows, and populations.a.size is 3
          id,gamma;1,1;2,1;3,1;4,1;5,1  | p.csv:5: this table has 5 rows
          id,gamma;1,1;2,1;02,1         | p.csv:4: the id "02" is on line 3 too
          id,gamma;0,1;1,1;3,1          | p.csv:4: the id 2 is missing
          id,gamma;a,1;,1;c,1           | p.csv:3: this row has no id
          id,gamma;a,1;b,;c,1           | p.csv:3: gamma is empty here
          id,gamma;a,1;b,NA;c,1         | p.csv:3: gamma is NA here
          id,gamma;a,1;b,1;c,l          | p.csv:4: gamma is a number in other rows, but here it is "l"
          id,gamma,gamma;a,1,1;b,1,1;c,1,1 | two columns are named gamma
          1;2;3                         | p.csv:1: the first row must name the columns
          id,gamma;a,1;b,-2;c,1         | planning.precision: must
          id,gamma;a,1;b,-2;c,1         | where agent 1 of a (p.csv:3) has gamma = -2
          id,gamma;a,-2;b,1;c,1         | where agent 0 of a (p.csv:2) has gamma = -2
          """)
  void aBadTableIsRefusedWithItsLine(String table, String message) {
    folder.with("p.csv", table.replace(';', '\n'));
    folder.refusal(MAZE, "populations.a.traits=p.csv").hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
                                        | seed = 1                                        | nothing gives the world's trait gene its first value
                                        | populations.a { traits = t.csv, parameters.gene = 1 } | has a column of this name too
                                        | parameters.gene = high                          | is a number, not "high"
          gene starts at 1; trait k: a, b | parameters.k = c                              | "c" is not a label of the world's trait k
          gene starts at 1; trait k     | parameters.k = 2 * gene                         | Start both in the rules
          gene starts at own            | populations.a.parameters.own = 1                | declare "trait NAME"
          gene starts at 1              | summary.split = gnee                            | Did you mean gene?
          """)
  void aBadSourceIsRefused(String rules, String keys, String message) {
    world(rules);
    folder.refusal(FOUR + keys).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
                           | populations.a.traits = t.csv
          gene starts at 1 | seed = 1
          """)
  void aParameterThatTheTraitPassesOverSaysSo(String rules, String keys) {
    world(rules);
    assertThat(folder.load(FOUR + keys, "parameters.gene=3").warnings())
        .singleElement()
        .asString()
        .contains("parameters.gene has no effect", "its first value from a table or a rule");
  }

  @Test
  void whatMayNotBeMeantGetsANote() {
    world("");
    folder.with("p.csv", "id,income\n1,900\n2,12 500\n3,1 800\n4,3 000\n");
    assertThat(
            folder
                .load(
                    FOUR
                        + "episodes = 2, populations.a.traits = p.csv, parameters.gene = 1\n"
                        + "world.changes = [{ episode = 2, parameters.gene = 2 }]")
                .notes())
        .anyMatch(note -> note.startsWith("p.csv:3: \"12 500\" is not a number"))
        .anyMatch(note -> note.contains("gives only the first value of the trait"));
  }

  @Test
  void aModelThatIsTheWorldCannotReadTheEpisode() {
    learners("episode");
    folder
        .refusal("steps = 2, world { type = model, file = a.model }, populations.a.size = 1")
        .hasMessageContaining("only an agent's model can read episode");
  }

  @Test
  void aScriptFollowsItsTraitAndKeepsItsMemory() {
    world("gene starts at seat; between episodes, gene becomes gene + 1");
    folder.with(
        "a.script",
        """
        kept number n
        between episodes, n changes by 1
        action is stay
        when gene + n is 5, action is go
        """);
    assertThat(folder.run(FOUR, "episodes=4").episodes().where("agent", 0).numbers("went"))
        .containsExactly(0, 0, 1, 0);
  }

  /** The schedule is an independent way to change a parameter while the counts stay. */
  @ParameterizedTest
  @ValueSource(strings = {"gene", "episode"})
  void aChangingValueActsAsAScheduledChangeDoes(String name) {

    Rows scheduled =
        folder
            .run(
                learners("x")
                    + "parameters.x = 1, world.changes = [{ episode = 2, parameters.x = 2 },"
                    + " { episode = 3, parameters.x = 3 }, { episode = 4, parameters.x = 4 }]")
            .episodes();
    Runs whole = folder.run(learners(name));
    assertThat(whole.episodes().numbers("surprise")).containsExactly(scheduled.numbers("surprise"));
    assertThat(whole.episodes().numbers("went")).containsExactly(scheduled.numbers("went"));
  }

  @Test
  void anAgentThatIsSavedAfterEachEpisodeGoesOnAlike() throws IOException {
    Experiment experiment = folder.load(learners("gene"), "world.agents=1");
    JobContext job = new JobContext(experiment.condition(0), 0, experiment.measures(), a -> a);
    WorldStepper world = new WorldStepper(job, 0);
    byte[] saved = AgentStates.none();
    double[] surprises = new double[4];
    for (int episode = 1; episode <= surprises.length; episode++) {
      AgentStepper agent = new AgentStepper(job, 0, saved);
      world.begin(episode, new Detail[0]);
      while (!agent.isOver()) {
        List<Observation> seen = new ArrayList<>();
        world.observe((observation, seat) -> seen.add(observation));
        int action = agent.step(seen.get(0));
        if (!agent.isOver()) {
          world.accept(0, action);
        }
      }
      world.finish();
      surprises[episode - 1] = agent.finish().value(AgentMeasure.SURPRISE);
      saved = agent.save();
    }
    assertThat(Runs.run(experiment, root).episodes().where("agent", 0).numbers("surprise"))
        .containsExactly(surprises);
    SimulatedAgent restored =
        AgentStates.restore(job.scenario.populations().get(0), job.streams, 0, 1, saved);
    assertThat(((ActiveInference) restored).planning().precision()).isEqualTo(8);
  }

  @Test
  void aResumedRunHasTheSameFiles() throws IOException {
    String scenario = learners("(gene + episode)") + "summary.split = gene";
    world("gene starts at seat; m is a or b");
    Runs whole = folder.run(scenario);
    Runs parts = Runs.run(folder.load(scenario, "episodes=2"), root, 1);
    new Run(folder.load(scenario), parts.folder(), 3).resume(true).execute();
    assertThat(parts.csvFiles()).containsKey("split-curves.csv").isEqualTo(whole.csvFiles());
  }

  @Test
  void anAgentIsExplainedAsItWasInAnEpisode() throws IOException {
    String scenario = learners("gene");
    world("gene starts at seat + 3; between episodes, gene becomes gene + 1; m is a or b");
    StoredRun run = StoredRun.open(folder.run(scenario).folder(), List.of(), warning -> {});
    Explanation explained =
        Replay.of(run, run.subjects(Job.FIRST, ""), 3, 3).explanation().orElseThrow();
    assertThat(explained.design().planning().precision()).isEqualTo(14);
  }

  @Test
  void agentsWithEqualValuesShareADesign() {
    Scenario scenario = folder.load(learners("episode")).condition(0);
    List<ActiveInference> agents =
        Arrays.stream(new int[][] {{0, 2}, {1, 2}, {1, 3}})
            .map(at -> scenario.populations().get(0).newAgent(scenario.streams(0), at[0], at[1]))
            .map(ActiveInference.class::cast)
            .toList();
    assertThat(agents.get(1).design())
        .isSameAs(agents.get(0).design())
        .isNotSameAs(agents.get(2).design());
  }

  @Test
  void anUnfitValueStopsTheRunAndIsNamed() throws IOException {
    Experiment experiment =
        folder.load(learners("gene"), "populations.a.planning.precision=2.5 - gene");
    assertThat(failure(experiment))
        .contains("populations.a.planning.precision: must", "of a has gene = 3");
    folder
        .refusal(learners("episode"), "populations.a.planning.precision=2.5 - episode")
        .hasMessageContaining("episode = 4");
  }

  @Test
  void countsAreNeverLoadedIntoOtherEntries() throws IOException {
    String scenario = learners("gene");
    folder.with(
        "a.model",
        "factor f: a, b\nactions: stay, go\nwhen action is go, f becomes a\nmodality m: a, b\n"
            + "m is a with probability 1 / gene");
    assertThat(failure(folder.load(scenario))).contains("in episode 2", "its counts cannot stay");
  }

  @Test
  void theWordEpisodeIsStillAParametersValue() {
    assertThat(
            folder
                .load(
                    MAZE + "parameters { gamma = 1, w = episode }, populations.a.learning.when = w")
                .warnings())
        .isEmpty();
  }

  @Test
  void aFitMatchesRowsToParticipantsAndCountsEpisodes() throws IOException {
    folder
        .with("p.csv", "id,p\nbob,0.2\nann,0.6\ncy,0.9\n")
        .with(
            "d.csv",
            "participant,episode,action,payoff\ncy,1,go,0\ncy,2,go,0\nbob,1,go,0\nbob,2,stay,0\n")
        .with("a.world", "actions: stay, go\nmodality m: a, b\nm is unseen")
        .with("a.script", "action is go with probability q")
        .with(
            "f.conf",
            FOUR
                + "world.agents = 1, data.unrecorded = [m]\n"
                + "populations.a { size = 3, traits = p.csv, parameters.q = p / episode }");
    Fitting fitting = Fitting.load(root.resolve("f.conf"));
    FitResults results = fitting.fit(root.resolve("d.csv"), root.resolve("fit"));
    Map<String, Double> expected = Map.of("bob", 0.2 * 0.9, "cy", 0.9 * 0.45);
    assertThat(results.fits())
        .hasSize(2)
        .allSatisfy(
            fit ->
                assertThat(Math.exp(fit.logLikelihood()))
                    .isCloseTo(expected.get(fit.participant()), within(1e-12)));
    Experiment fitted = Experiment.load(root.resolve("fit/fitted.conf"), List.of(), List.of());
    assertThat(Runs.run(fitted, root).csv("agents.csv").numbers("parameters.p"))
        .containsExactly(
            results.fits().stream()
                .mapToDouble(fit -> fit.participant().equals("cy") ? 0.9 : 0.2)
                .toArray());

    folder.with("d.csv", "participant,episode,action,payoff\ndee,1,go,0\n");
    assertThatThrownBy(() -> fitting.fit(root.resolve("d.csv"), root.resolve("other")))
        .hasMessageContaining("no row has the id \"dee\"");
  }

  @Test
  void aFitRefusesATraitThatOnlyTheWorldCanGive() {
    world("gene starts at normal(0, 1)");
    folder.with("f.conf", FOUR).with("d.csv", "participant,episode,action,m,payoff\ncy,1,go,a,0\n");
    assertThatThrownBy(
            () ->
                Fitting.load(root.resolve("f.conf"))
                    .fit(root.resolve("d.csv"), root.resolve("fit")))
        .hasMessageContaining("it reads the trait gene, which the world's rules start");
  }

  /** Their model and their precision use a name. The world's gene equals the episode. */
  private String learners(String name) {
    world("gene starts at 1; between episodes, gene becomes gene + 1; m is a or b");
    folder.with(
        "a.model",
        """
        factor f: a, b
        actions: stay, go
        when action is go, f becomes a
        modality m: a, b
        m is the f with probability sigmoid(%s)
        prefer m: a 1
        """
            .formatted(name));
    return """
    steps = 6, episodes = 4
    world { type = rules, file = a.world, agents = 2 }
    populations.a { size = 4, model = a.model, learning.A.m.prior = model }
    populations.a.planning { horizon = 1, precision = 2 * %s }
    """
        .formatted(name);
  }

  private String failure(Experiment experiment) throws IOException {
    return ((RunEnd.Failed) new Run(experiment, root.resolve("failed"), 1).execute()).cause();
  }

  private void world(String rules) {
    folder.with(
        "a.world",
        """
        trait gene
        actions: stay, go
        modality m: a, b
        otherwise, m is a
        measure gene: gene
        measure went: action is go, on average
        """
            + (rules == null ? "" : rules.replace(';', '\n')));
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
