package umwelt.world.sampled;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import umwelt.formats.pomdp.DecPomdp;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.source.NameIndex;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Links;
import umwelt.model.Numbers;
import umwelt.model.Variable;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.shared.Role;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.Vocabulary;
import umwelt.world.shared.WorldTables;

/**
 * A world that draws from a Dec-POMDP. Each seat is one of its agents, and all get the team's
 * reward.
 */
final class TeamWorld implements SharedWorld {
  private final DecPomdp team;
  private final SampledWorld joint;
  private final List<Role> roles = new ArrayList<>();
  private final GenerativeModel vocabulary;

  /**
   * By seat: the world's number for each of its observations, and its own number for each of the
   * world's actions.
   */
  private final int[][] outcomeOf;

  private final int[][] actionOf;

  TeamWorld(DecPomdp team) {
    this.team = team;
    GenerativeModel model = team.joint();
    joint =
        new SampledWorld(
            model,
            new double[][] {
              new double[model.modalities().get(0).size()], model.preferences().given(1)[0]
            });
    for (int seat = 0; seat < team.agents().size(); seat++) {
      roles.add(
          new Role(
              team.agents().get(seat),
              List.of(team.observationsOf(seat)),
              team.actions().get(seat).values(),
              "",
              team.modelFor(seat)));
    }
    List<String> outcomes =
        roles.stream()
            .flatMap(role -> role.modalities().get(0).values().stream())
            .distinct()
            .toList();
    List<String> actions =
        roles.stream().flatMap(role -> role.actions().stream()).distinct().toList();
    vocabulary =
        Vocabulary.of(model.factors(), List.of(new Variable("observation", outcomes)), actions)
            .withTask(model.task());
    outcomeOf =
        roles.stream()
            .map(
                role ->
                    Declared.matches(role.modalities().get(0).values(), new NameIndex(outcomes)))
            .toArray(int[][]::new);
    actionOf =
        roles.stream()
            .map(role -> Declared.matches(actions, new NameIndex(role.actions())))
            .toArray(int[][]::new);
  }

  @Override
  public GenerativeModel model() {
    return vocabulary;
  }

  @Override
  public boolean mayEndEarly() {
    return false;
  }

  @Override
  public List<String> measures() {
    return joint.measures();
  }

  @Override
  public List<Role> roles() {
    return roles;
  }

  @Override
  public boolean rolesGoBySeat() {
    return true;
  }

  @Override
  public int usualSeats() {
    return roles.size();
  }

  @Override
  public void requireSeats(int seats) {
    if (seats != roles.size()) {
      throw new BadInputException(
          "the file is for "
              + Numbers.count(roles.size(), "agent")
              + ", but a world would have "
              + Numbers.count(seats)
              + ". Give each world "
              + roles.size()
              + ", and make the populations fill whole worlds");
    }
  }

  @Override
  public Map<String, String> idleKeys(int mostAgents) {
    return Map.of("reward", "a .dpomdp file has its own rewards. Leave it out");
  }

  @Override
  public Instance instance(Seating seating, int[] seatRoles, int steps, RandomGenerator lasting) {
    return new Instance() {
      @Override
      public Episode begin(RandomGenerator random, int episode, WorldTables tables) {
        return new TeamEpisode(joint.begin(Seating.of(List.of("")), random));
      }

      @Override
      public Links links() {
        return Links.COMPLETE;
      }
    };
  }

  /** The team as one agent of the joint model. */
  private final class TeamEpisode implements Episode {
    private final Episode whole;
    private final int[] seen = new int[2];
    private double reward;

    TeamEpisode(Episode whole) {
      this.whole = whole;
      reward = whole.observe(0, seen);
    }

    @Override
    public double observe(int seat, int[] outcomes) {
      outcomes[0] = outcomeOf[seat][team.seenBy(seat, seen[0])];
      return reward;
    }

    @Override
    public void act(int[] actions) {
      int all = 0;
      for (int seat = 0; seat < actions.length; seat++) {
        all = all * team.actions().get(seat).size() + actionOf[seat][actions[seat]];
      }
      whole.act(new int[] {all});
      reward = whole.observe(0, seen);
    }

    @Override
    public void measure(int seat, double[] measures) {
      whole.measure(0, measures);
    }

    @Override
    public void state(int seat, int[] states) {
      whole.state(0, states);
    }
  }
}
