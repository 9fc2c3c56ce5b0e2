package umwelt.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import umwelt.inference.Inference;
import umwelt.inference.Smoothing;
import umwelt.learning.Update;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.planning.InformationGain;
import umwelt.planning.Search;
import umwelt.planning.Selection;
import umwelt.testing.Examples;
import umwelt.testing.RandomModels;

class RefusalsTest {
  private static final List<int[]> ONE_MOVE = List.of(new int[] {0});

  static Stream<Arguments> senseless() {
    return Stream.of(
        refused(
            "inference.smoothing",
            b -> b.smoothing(Smoothing.VARIATIONAL).inference(Inference.MEAN_FIELD)),
        refused("inference.smoothing", b -> b.smoothing(Smoothing.VARIATIONAL).update(Update.STEP)),
        refused("learning.transitions", b -> b.smoothing(Smoothing.VARIATIONAL).twoStepJoint(true)),
        refused("learning.rounds", b -> b.rounds(2).update(Update.STEP)),
        refused("learning.rounds", b -> b.rounds(0)),
        refused("learning.retention", b -> b.retention(1.1)),
        refused("learning.rate", b -> b.rate(-1)),
        refused("planning.precision", b -> b.precision(Double.NaN)),
        refused("planning.horizon", b -> b.horizon(0)),
        refused(
            "planning.information-gain",
            b -> b.informationGain(InformationGain.TRAJECTORY).inference(Inference.FIXED_POINT)),
        refused(
            "planning.information-gain",
            b -> b.informationGain(InformationGain.TRAJECTORY).search(Search.BACKWARD)),
        refused("planning.prune", b -> b.prune(0.1)),
        refused("planning.action-precision", b -> b.actionPrecision(2).selection(Selection.BEST)),
        refused("planning.habits", b -> b.habits(1, 1)),
        refused("planning.policies", b -> b.policies(ONE_MOVE, 1).search(Search.SOPHISTICATED)),
        refused("planning.policies", b -> b.policies(List.of(new int[] {0, 0, 0}), 1)),
        refused("planning.policies", b -> b.policies(List.of(new int[] {4}), 1)),
        refused("planning.past-actions", b -> b.inferPastActions(true).search(Search.BACKWARD)),
        refused("planning.past-actions", b -> b.inferPastActions(true).policies(ONE_MOVE, 1)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("senseless")
  void namesTheKeyAtFault(String key, UnaryOperator<AgentBuilder> settings) {
    assertRefused(key, () -> settings.apply(AgentDesign.builder(Examples.tMaze(), 3)).build());
  }

  @Test
  void refusesMorePoliciesThanCanBeScoredOneByOne() {
    assertRefused(
        "planning.horizon",
        AgentDesign.builder(Examples.tMaze(), 30).informationGain(InformationGain.TRAJECTORY)
            ::build);
    assertRefused(
        "planning.horizon",
        AgentDesign.builder(Examples.tMaze(), 30).inferPastActions(true)::build);
  }

  @Test
  void refusesAHorizonWhoseBeliefsDoNotMerge() {
    GenerativeModel model = new RandomModels(new Random(1)).generic().next().build();
    assertRefused(
        "planning.horizon", AgentDesign.builder(model, 40).search(Search.SOPHISTICATED)::build);
  }

  @Test
  void refusesAHorizonThatWillStopMergingOnceBIsLearned() {
    assertRefused(
        "planning.horizon",
        AgentDesign.builder(Examples.tMaze().learnB("location", Prior.flat(1)), 30)::build);
  }

  @Test
  void warnsOfNoveltyWithNothingToBeCuriousAbout() {
    assertThat(AgentDesign.builder(Examples.tMaze(), 3).novelty(true).build().warnings())
        .singleElement()
        .asString()
        .startsWith("planning.novelty");
    assertThat(
            AgentDesign.builder(Examples.tMaze().learnA("cue", Prior.flat(1)), 3)
                .novelty(true)
                .build()
                .warnings())
        .isEmpty();
  }

  private static Arguments refused(String key, UnaryOperator<AgentBuilder> settings) {
    return Arguments.of(key, settings);
  }

  private static void assertRefused(String key, Runnable attempt) {
    assertThatThrownBy(attempt::run)
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(key + ": ");
  }
}
