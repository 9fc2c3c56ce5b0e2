import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import umwelt.agent.Agent;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.model.GenerativeModel;
import umwelt.model.Prior;
import umwelt.model.Variable;
import umwelt.planning.InformationGain;

public class AgentProgram {
  public static List<Object> run(Path release, Path scratch) {
    Variable place = Variable.of("place", "a", "b", "c", "d");
    GenerativeModel model =
        GenerativeModel.builder()
            .factor(place)
            .initial("place", 1, 0, 0, 0)
            .modality(place, List.of("place"), (given, seen) -> seen.add(given[0], 1))
            .transition(
                "place",
                List.of("place"),
                List.of("stay", "go"),
                (given, next) -> {
                  next.add(Math.min(3, given[0] + given[1]), 0.75);
                  next.add(given[0], 0.25);
                })
            .build()
            .prefer("place", new double[] {0, 1, 0, 3})
            .learnB("place", Prior.flat(1));
    List<AgentBuilder> builders =
        List.of(
            AgentDesign.builder(model, 4).discount(0.5).lapse(0.1).rate('B', 4),
            AgentDesign.builder(model, 4).utility(false).novelty(true),
            AgentDesign.builder(model, 4)
                .informationGain(InformationGain.NONE)
                .policies(List.of(new int[] {0, 0, 1}, new int[] {1, 1, 0}), 1, 2)
                .rolling(true),
            AgentDesign.builder(model, 4)
                .horizon(1)
                .goals("place", 3)
                .inductiveThreshold(0.3)
                .inductiveEpsilon(0.1)
                .inductiveDepth(5));
    List<Object> said = new ArrayList<>();
    for (AgentBuilder builder : builders) {
      Agent agent = builder.build().newAgent();
      for (int episode = 0; episode < 2; episode++) {
        for (int step = 0; step < 3; step++) {
          agent.observe(step);
          said.add(agent.deliberate().actions().get(1).probability());
          agent.take(1);
        }
        agent.observe(3);
        agent.learn();
      }
    }
    return said;
  }
}
