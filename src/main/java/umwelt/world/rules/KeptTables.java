package umwelt.world.rules;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.world.shared.Lives;
import umwelt.world.shared.WorldTables;

/** Carries a rule world's kept variables between its frame and its tables. */
final class KeptTables {
  private static final String CELLS = "cells";
  private static final String AGENTS = "agents";

  private KeptTables() {}

  /** Gives the frame the values that there are. */
  static void load(RuleWorld world, WorldTables tables, Frame frame) {
    for (Declared variable : world.kept) {
      double[] column =
          variable.isShared()
              ? new double[] {tables.shared().getOrDefault(variable.name(), Double.NaN)}
              : (variable.isOfCells()
                      ? tables.own().getOrDefault(CELLS, Map.of())
                      : ofAgents(tables))
                  .get(variable.name());
      if (column != null) {
        frame.set(variable, column);
      }
    }
  }

  /** Each row's role, or else those of the founders. */
  static int[] roles(WorldTables tables, int[] ofFounders) {
    double[] kept = tables.own().getOrDefault(Lives.TABLE, Map.of()).get(Inputs.ROLE);
    return kept == null ? ofFounders : Arrays.stream(kept).mapToInt(role -> (int) role).toArray();
  }

  /** {@code own} holds the tables that are made elsewhere, and gets the rest. */
  static WorldTables save(
      RuleWorld world, Frame frame, int[] ids, Map<String, Map<String, double[]>> own) {
    Map<String, double[]> agents = new TreeMap<>();
    Map<String, Double> shared = new TreeMap<>();
    for (Declared variable : world.kept) {
      if (variable.isShared()) {
        shared.put(variable.name(), frame.value(variable, 0));
      } else if (variable.isOfCells()) {
        own.computeIfAbsent(CELLS, first -> new TreeMap<>())
            .put(variable.name(), frame.column(variable));
      } else {
        agents.put(variable.name(), SeatRows.range(0, frame.living()).read(frame.column(variable)));
      }
    }
    if (world.hasLives()) {
      own.put(AGENTS, agents);
    }
    return new WorldTables(ids, world.hasLives() ? Map.of() : agents, shared, own);
  }

  /** Adds the tables of a world whose agents come and go. */
  static void addLives(
      Generations generations, int[] roles, Map<String, Map<String, double[]>> own) {
    int living = generations.living();
    Map<String, double[]> lives =
        generations.lives().map(column -> Arrays.copyOf(column, living)).table();
    lives.put(Inputs.ROLE, Arrays.stream(roles).asDoubleStream().toArray());
    own.put(Lives.TABLE, lives);
    own.put(Generations.COUNTS, generations.counts());
  }

  private static Map<String, double[]> ofAgents(WorldTables tables) {
    return tables.own().getOrDefault(AGENTS, tables.agents());
  }
}
