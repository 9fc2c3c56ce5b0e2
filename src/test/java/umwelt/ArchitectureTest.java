package umwelt;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("umwelt");

  @ParameterizedTest
  @CsvSource({
    "model, akka inference planning learning agent world scenario telemetry simulation report cluster cli",
    "inference, akka planning learning agent world scenario telemetry simulation report cluster cli",
    "planning, akka learning agent world scenario telemetry simulation report cluster cli",
    "learning, akka planning agent world scenario telemetry simulation report cluster cli",
    "agent, akka world scenario telemetry simulation report cluster cli",
    "world, akka inference planning learning agent scenario telemetry simulation report cluster cli",
    "scenario, akka telemetry simulation report cluster cli",
    "telemetry, model inference planning learning agent world scenario simulation report cluster cli",
    "simulation, report cluster cli",
    "report, akka model inference planning learning agent world scenario simulation cluster cli",
    "cluster, inference planning learning agent report cli"
  })
  void aPackageKeepsAwayFrom(String name, String others) {
    List<String> barred = new ArrayList<>();
    for (String other : others.split(" ", -1)) {
      barred.add(other.equals("akka") ? "akka.." : "umwelt." + other + "..");
    }
    noClasses()
        .that()
        .resideInAPackage("umwelt." + name + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(barred.toArray(String[]::new))
        .check(PRODUCT);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("umwelt.(**)").should().beFreeOfCycles().check(PRODUCT);
  }
}
