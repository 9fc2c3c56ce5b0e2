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

  private Scenarios() {}
}
