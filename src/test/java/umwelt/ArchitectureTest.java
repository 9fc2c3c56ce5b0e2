package umwelt;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Path;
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
    "results, results",
    "model, model",
    "inference, model",
    "planning, model inference",
    "learning, model inference",
    "agent, model formats inference planning learning",
    "formats, model",
    "world, model formats results",
    "scenario, results model inference planning learning agent formats world",
    "episode, results model inference planning learning agent formats world scenario",
    "telemetry, akka results",
    "engine, akka results model agent world scenario episode telemetry store",
    "store, akka results model planning learning agent formats world scenario episode engine",
    "simulation, akka results model agent formats world scenario episode engine store",
    "playback, results model planning agent world scenario episode store caption",
    "caption, results model",
    "fitting, results model planning agent formats world scenario episode engine store simulation",
    "report, results caption",
    "figure, results model scenario episode store caption playback",
    "cluster, akka results model world scenario episode engine store simulation"
  })
  void aLayerUsesOnly(String layer, String others) {
    List<String> allowed = new ArrayList<>(List.of("umwelt." + layer + ".."));
    for (String other : others.split(" ", -1)) {
      allowed.add(other.equals("akka") ? "akka.." : "umwelt." + other + "..");
    }
    noClasses()
        .that()
        .resideInAPackage("umwelt." + layer + "..")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("umwelt..", "akka..")
                .and(resideOutsideOfPackages(allowed.toArray(String[]::new))))
        .check(PRODUCT);
  }

  @Test
  void everyPackageSaysWhatItsJobIs() {
    assertThat(PRODUCT.stream().map(JavaClass::getPackageName).distinct())
        .allSatisfy(
            name ->
                assertThat(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
                    .content()
                    .startsWith("/**"));
  }

  @Test
  void noTwoTypesShareAName() {
    assertThat(
            PRODUCT.stream()
                .filter(type -> !type.isAnonymousClass())
                .map(JavaClass::getSimpleName)
                // As in Akka's style guide, each actor calls its own messages Command.
                .filter(name -> !List.of("package-info", "Command").contains(name)))
        .doesNotHaveDuplicates();
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("umwelt.(**)").should().beFreeOfCycles().check(PRODUCT);
  }
}
