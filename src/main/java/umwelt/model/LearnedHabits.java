package umwelt.model;

import java.util.List;

/**
 * Dirichlet counts over habits, as an earlier run left them.
 *
 * @param counts one for each action, or else for each of the policies
 * @param policies the only ones allowed, as lists of actions; empty if habits are over actions
 */
public record LearnedHabits(double[] counts, List<int[]> policies) {}
