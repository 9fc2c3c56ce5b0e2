package umwelt.report;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import umwelt.results.folder.RunFolder;
import umwelt.results.folder.RunStatus;
import umwelt.results.rows.RunPlan;

/**
 * The folder of a run too large to make in a test, with numbers that do not compress. The sweep is
 * {@code side} by {@code side}, and episodes.csv holds only the first {@code listed} agents.
 */
record Synthetic(int side, int agents, int listed, int episodes, int traced, int steps) {
  private static final List<String> MEASURES =
      List.of("reward", "cue", "success", "surprise", "information_gain", "model_error", "other");

  RunFolder write(Path root) throws IOException {
    RunFolder folder = new RunFolder(Files.createDirectories(root));
    RunPlan plan = plan();
    RunFolder.json().writeValue(folder.path(RunFolder.PLAN).toFile(), plan);
    RunStatus.Timings timings = new RunStatus.Timings("", 1, 1, 0, plan.rows());
    folder.write(
        new RunStatus(
            1, "0", 1, "finished", "", plan.rows(), plan.rows(), 1, timings, List.of(), null));
    Files.writeString(folder.path("scenario.conf"), "name = Synthetic");
    Files.writeString(folder.path("learned.json"), "[]");
    writeCurves(folder, "curves.csv", "n,mean,sd,ci_low,ci_high");
    writeCurves(folder, "quantiles.csv", "q05,q25,q50,q75,q95");
    writeSummary(folder);
    writeAgents(folder);
    return folder;
  }

  private RunPlan plan() {
    List<RunPlan.Group> groups =
        List.of(new RunPlan.Group("all", agents, "agent", 1, 0, traced, null, false));
    List<RunPlan.Change> changes =
        List.of(new RunPlan.Change(episodes / 3 + 1, "x = 1", List.of()));
    List<RunPlan.Condition> conditions =
        IntStream.range(0, side * side)
            .mapToObj(c -> side == 1 ? List.<String>of() : List.of("" + c / side, "" + c % side))
            .map(values -> new RunPlan.Condition(values, 1, episodes, steps, 1, 0, groups, changes))
            .toList();
    List<RunPlan.Labelled> light = List.of(new RunPlan.Labelled("light", List.of("on", "off")));
    return new RunPlan(
        "Synthetic",
        side == 1 ? List.of() : List.of("world.a", "world.b"),
        MEASURES,
        new RunPlan.Focus("reward", null, true, 0, null),
        conditions,
        List.of(
            new RunPlan.WorldView(
                "model",
                light,
                light,
                List.of("go"),
                List.of(),
                List.of(),
                false,
                List.of(),
                List.of(),
                true,
                false,
                false,
                false,
                false,
                List.of())));
  }

  private void writeCurves(RunFolder folder, String file, String columns) throws IOException {
    Noise noise = new Noise();
    try (Writer out = Files.newBufferedWriter(folder.path(file))) {
      out.write("condition,population,episode,measure," + columns + "\n");
      for (int c = 0; c < side * side; c++) {
        for (int e = 1; e <= episodes; e++) {
          for (String measure : MEASURES) {
            out.write(c + ",all," + e + "," + measure + noise.cells(5) + "\n");
          }
        }
      }
    }
  }

  private void writeSummary(RunFolder folder) throws IOException {
    Noise noise = new Noise();
    try (Writer out = Files.newBufferedWriter(folder.path("summary.csv"))) {
      out.write(
          "condition,population,measure,unit,units,final,final_low,final_high,area,area_low,"
              + "area_high,criterion,episodes_to_criterion,baseline_condition,baseline_population,"
              + "paired,final_difference,final_difference_low,final_difference_high,"
              + "area_difference,area_difference_low,area_difference_high\n");
      for (int c = 0; c < side * side; c++) {
        for (String measure : MEASURES) {
          out.write(c + ",all," + measure + ",agent," + agents + noise.cells(7));
          out.write(",1,0,all,1" + noise.cells(6) + "\n");
        }
      }
    }
  }

  private void writeAgents(RunFolder folder) throws IOException {
    Noise noise = new Noise();
    String keys = "condition,replicate,episode,population,agent,world,";
    try (Writer results = Files.newBufferedWriter(folder.path("episodes.csv"));
        Writer traces = Files.newBufferedWriter(folder.path("steps.csv"))) {
      results.write(keys + String.join(",", MEASURES) + "\n");
      traces.write(
          keys + "step,action,light,true_light,payoff,surprise,p_go,G_go,belief,stocked\n");
      for (int c = 0; c < side * side; c++) {
        for (int e = 1; e <= episodes; e++) {
          for (int agent = 0; agent < listed; agent++) {
            String who = c + ",0," + e + ",all," + agent + "," + agent;
            results.write(who + noise.cells(MEASURES.size()) + "\n");
            for (int step = 1; step <= steps && agent < traced; step++) {
              traces.write(who + "," + step + ",go,on,on" + noise.cells(4));
              traces.write(",\"{\"\"light\"\":{\"\"on\"\":1}}\",\n");
            }
          }
        }
      }
    }
  }

  private static final class Noise {
    private final SplittableRandom random = new SplittableRandom(1);

    String cells(int count) {
      StringBuilder cells = new StringBuilder();
      for (int i = 0; i < count; i++) {
        cells.append(",0.").append(random.nextInt(100_000_000, 1_000_000_000));
      }
      return cells.toString();
    }
  }
}
