package umwelt.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.ObjectName;
import umwelt.engine.actors.ActorSystems;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;

/** Shortens the JVM's slow start. Nothing here can change a result. */
final class Warmup {
  /** Messages, perception and rows cost about as much as this many operations of planning. */
  private static final int OPERATIONS_PER_DECISION = 300;

  /** Some five seconds of work on two cores. */
  private static final double SHORT_RUN = 4e8;

  private static final int FEW_CORES = 3;

  private Warmup() {}

  /** Loads the slow libraries on another core while the scenario is being read. */
  static void start() {
    inBackground(
        () -> {
          RunFolder.json();
          ActorSystems.preload();
        });
  }

  /**
   * With few cores, HotSpot's optimising compiler takes half the machine for ten seconds, and all
   * that time the code it waits for is slowed by profiling. A short run is over sooner without it.
   */
  static void suitCompilerTo(Experiment experiment, boolean plansHere) {
    if (Runtime.getRuntime().availableProcessors() <= FEW_CORES && isShort(experiment, plansHere)) {
      inBackground(Warmup::excludeOptimisingCompiler);
    }
  }

  private static boolean isShort(Experiment experiment, boolean plansHere) {
    double operations = 0;
    for (int c = 0; c < experiment.conditions() && operations < SHORT_RUN; c++) {
      Scenario scenario = experiment.condition(c);
      for (Population population : scenario.populations()) {
        double planning = population.design().map(design -> design.cost().operations()).orElse(0L);
        double share = (double) population.size() / scenario.assignment().agents();
        operations +=
            share * scenario.decisions() * (OPERATIONS_PER_DECISION + (plansHere ? planning : 0));
      }
    }
    return operations < SHORT_RUN;
  }

  private static void excludeOptimisingCompiler() {
    try {
      Path directives = Files.createTempFile("umwelt", ".json");
      try {
        Files.writeString(directives, "[{match: \"*.*\", c2: {Exclude: true}}]");
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesAdd",
                new Object[] {new String[] {'"' + directives.toString() + '"'}},
                new String[] {String[].class.getName()});
      } finally {
        Files.delete(directives);
      }
    } catch (IOException | JMException | RuntimeException | LinkageError otherJvm) {
      // The run is only a little slower.
    }
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "warm-up");
    thread.setDaemon(true);
    thread.start();
  }
}
