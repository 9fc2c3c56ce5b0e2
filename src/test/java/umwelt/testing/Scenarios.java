package umwelt.testing;

/** Scenarios that several tests share. */
public final class Scenarios {
  /**
   * A sweep with replicates, shared worlds, every kind of saved state, drawn settings and traces.
   */
  public static final String MIXED =
      """
      seed = 7
      episodes = 12
      steps = 5
      replicates = 2
      trace = 1
      world {
        type = grid
        map = ["S..#.", ".*..G", "S.H..", "S...S"]
        slip = 0.2
        capacity = 1
        agents { mappers = 2, tabular = 1 }
        changes = [ { episode = 6, slip = 0 } ]
      }
      populations.mappers {
        size = 9
        preferences.reward { reward = 2, loss = -2 }
        planning { horizon = 2, novelty = true, precision { uniform = [1, 4] } }
        learning {
          B.location { prior = flat, strength = 0.05 }
          A.reward { prior = model, strength = 2 }
          E.strength = 3
        }
      }
      populations.tabular { size = 5, type = q-learning }
      sweep.populations.mappers.learning.retention = [0.9, 1]
      """;

  /** One world, whose agents plan enough to be spread over several workers. */
  public static final String CROWD =
      """
      episodes = 30
      steps = 12
      trace = 1
      world {
        type = grid
        map = ["S...S", ".*.*.", "..#..", ".*.*.", "S...S"]
        agents = 48
        capacity = 24
      }
      populations.mappers {
        size = 48
        preferences.reward.reward = 2
        planning { horizon = 3, novelty = true }
        learning.B.location { prior = flat, strength = 0.05 }
      }
      """;

  /**
   * Worlds that keep variables of their own and of each seat, and scripts that keep a number. Its
   * world is {@link #POND_WORLD}, saved as pond.world.
   */
  public static final String POND =
      """
      episodes = 6
      steps = 4
      replicates = 2
      trace = 1
      world { type = rules, file = pond.world, agents { fishers = 2, idlers = 1 } }
      populations.idlers { size = 7, type = random }
      populations.fishers {
        size = 14
        type = script
        script = \"""
          kept number q
          q changes by reward - 0.2 * q
          between episodes, q becomes q / 2
          action by softmax(take: q, wait: 1)\"""
      }
      """;

  public static final String POND_WORLD =
      """
      actions: take, wait
      kept shared number stock
      kept number wealth
      trait skill
      stock starts at 20
      skill starts at uniform(0.5, 1.5)
      when action is take, stock changes by -0.02 * stock * skill
      when action is take, wealth changes by skill
      reward is if(action is take, skill * stock / 20, 0)
      between episodes, stock becomes stock + 1
      measure wealth: wealth
      measure skill: skill
      shared measure stock: stock
      shared measure seasons: episode
      """;

  private Scenarios() {}
}
