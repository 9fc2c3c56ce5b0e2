package umwelt.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.model.BadInputException;
import umwelt.testing.Runs;

/** Every fault names the file, the line, the key and the likely mend. */
class ErrorMessagesTest {
  private static final String SOUND =
      "steps = 3, world.type = t-maze, populations.alpha.size = 2\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      episode = 3                                        | episode | episodes
      summary.baseline.conditon = 0                      | summary.baseline.conditon | condition
      world.cue_validity = 1                             | world.cue_validity | cue-validity
      world.changes = [{ episode = 2, arm = open }]      | world.changes[0].arm | arms
      populations.alpha.planing.horizon = 1              | populations.alpha.planing | planning
      populations.alpha.planning.horizn = 1              | populations.alpha.planning.horizn | horizon
      populations.alpha.learning.E.strenght = 1          | populations.alpha.learning.E.strenght | strength
      populations.alpha.learning.A.cue.priors = flat     | populations.alpha.learning.A.cue.priors | prior
      populations.alpha.planning.policies = [{ action = [cue] }] | populations.alpha.planning.policies[0].action | actions
      populations.alpha.horizon = 1                      | populations.alpha.horizon | populations.alpha.planning.horizon
      precision = 1                                      | precision | populations.NAME.planning.precision
      world.replicates = 3                               | world.replicates | replicates, at the top level
      world.capacity = 3                                 | world.capacity | world.capacity, with world.type = grid
      world { type = null, typ = grid }                  | world.typ | type
      """)
  void anUnknownKeyGetsASuggestion(String line, String key, String meant) {
    assertThatThrownBy(() -> Runs.parse(SOUND + line))
        .isInstanceOf(BadInputException.class)
        .hasMessage("scenario:2: " + key + ": unknown key. Did you mean " + meant + "?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      episodes = 2.7                     | episodes: 2.7 is not a whole number
      episodes = 0                       | episodes: must lie between 1 and
      episodes = [1, 2]                  | episodes: must be a number, not a list. To try several values, use sweep
      episodes = 1,000                   | a comma splits this number
      episodes 3                         | expected KEY = VALUE
      episodes =                         | episodes has no value
      seed = 18446744073709551616        | seed: 18446744073709551616 does not fit in 64 bits
      trace = every                      | trace: must be a number of agents, or all
      name = "open                       | a quotation mark is not closed
      world.type = tmaze                 | world.type: "tmaze" is not a type of world. Did you mean t-maze?
      world.cue-validity = 0,9           | a comma splits this number
      world.cue-validity = "0,9"         | world.cue-validity: "0,9" is not a number. Write decimals with a point
      world.cue-validity = NaN           | world.cue-validity: "NaN" is not a number
      world.others = maybe               | world.others: must be true or false
      world.changes = { episode = 2 }    | world.changes: must be a list
      world.changes = [{ arms = open }]  | world.changes[0].episode: is missing
      world.changes = [{ episode = 2, cue-validity = 2 }] | world.changes[0].cue-validity: must lie between 0 and 1
      world.changes = [{ episode = 2, others = true }]    | world.changes[0]: a change must keep
      world.changes = [{ episode = 2 } { episode = 3 }]   | a comma is missing
      summary.measure = sucess           | summary.measure: "sucess" is not a measure. Did you mean success?
      populations.size = 3               | populations.size: must be a section
      populations.alpha.blind = [cues]   | populations.alpha.blind[0]: "cues" is not a modality. Did you mean cue?
      populations.alpha.model = tiger.pomdp   | populations.alpha.model: its modalities are observation, reward
      populations.alpha.model = tiger.pomd    | populations.alpha.model: scenarios
      populations.alpha.model = "C:\\temp"    | populations.alpha.model: a backslash is an escape here
      populations.alpha.preferences.reward = [0 2 -4]        | populations.alpha.preferences.reward: needs one value for each of none, reward, loss
      populations.alpha.preferences.reward = [0,5, 2,5]      | "0,5, 2,5" looks like decimal commas
      populations.alpha.planning.prune = 0.1                 | populations.alpha.planning.prune: only planning.type = sophisticated
      populations.alpha.planning.policies = [cue, left]      | populations.alpha.planning.policies: must be a list of policies
      populations.alpha.planning.policies = [[cue] [left]]   | a comma is missing
      sweep.seed = 1                     | sweep.seed: must be a list of the values to try
      sweep = [[1, 2]]                   | sweep[0]: must be a section
      sweep.name = [a, b]                | sweep.name: belongs to the whole experiment
      sweep.populations.alpah.trace = [1]                    | populations.alpah.trace: unknown key
      sweep.populations.alphas.learning.rate = [1]           | populations.alphas: this population has no size. Did you mean alpha?
      sweep { "world.arms" = [open], world.arms = [open] }   | sweep.world.arms: is swept twice
      sweep.world.cue-validity = [1, 1/0]                    | world.cue-validity: 1/0 is not a finite number
      """)
  void namesTheFault(String line, String message) {
    assertThatThrownBy(() -> Runs.parse(SOUND + line))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("scenario:2: " + message);
  }

  @Test
  void aKeyLeftEmptyDoesNotSwallowTheNextLine() {
    assertThatThrownBy(() -> Runs.parse("episodes =\n" + SOUND))
        .hasMessageStartingWith("scenario:1: episodes has no value");
    assertThat(Runs.parse("episodes =\n  5\n" + SOUND).condition(0).episodes()).isEqualTo(5);
  }

  @Test
  void aKeyGivenTwiceIsNotedAndTheLaterWins() {
    Experiment experiment =
        Runs.parse(SOUND + "steps = 4, world.changes = [{ episode = 2\nepisode = 3 }]");
    assertThat(experiment.condition(0).steps()).isEqualTo(4);
    assertThat(experiment.notes())
        .containsExactly(
            "scenario:2: steps is given twice, also at scenario:1; the later one wins",
            "scenario:3: world.changes[0].episode is given twice, also at scenario:2; the later one wins");
  }
}
