package umwelt.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import umwelt.cli.Invocation;
import umwelt.testing.Jar;

/** Every command, scenario and link of the manual. Python's examples are run by test_manual.py. */
class ManualIT {
  private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)");

  /** test_manual.py follows this one, and compares what it prints. */
  private static final Path FITTING_TUTORIAL = Path.of("docs/fitting-tutorial.md");

  /** The gallery comes first, since other pages draw from its runs. */
  @Test
  void everyCommandRunsWithoutAWarning() throws Exception {
    Path folder = Files.createTempDirectory(Path.of("target"), "manual");
    List<String> command = new ArrayList<>(List.of(Jar.java().get(0), "-XX:+UseSerialGC", "-cp"));
    command.add(Jar.FILE + File.pathSeparator + Path.of("target/test-classes").toAbsolutePath());
    command.add(PageFollower.class.getName());
    pages()
        .filter(page -> !page.equals(FITTING_TUTORIAL))
        .sorted(Comparator.comparing(page -> !page.endsWith("studies.md")))
        .forEach(page -> command.add(page.toAbsolutePath().toString()));
    File log = folder.resolve("log").toFile();

    Process follower =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log)
            .start();

    try {
      assertThat(follower.waitFor(10, TimeUnit.MINUTES)).isTrue();
      assertThat(follower.exitValue()).as(Files.readString(log.toPath())).isZero();
    } finally {
      follower.destroyForcibly();
    }
    try (Stream<Path> shown = Files.list(Path.of("docs/figures"))) {
      assertThat(shown)
          .isNotEmpty()
          .allSatisfy(figure -> assertThat(folder.resolve(figure.getFileName())).isNotEmptyFile());
    }
  }

  /** Only the commands that build or install Umwelt are left to .ci/run. */
  @ParameterizedTest
  @MethodSource("pages")
  void noExampleEscapesTheTests(Path page) throws IOException {
    String text = Files.readString(page).replace("\r", "");
    assertThat(PageFollower.BLOCK.matcher(text).replaceAll(""))
        .doesNotContainPattern("(?m)^ {4}(umwelt|pip|mvn) ");
    for (Matcher block = PageFollower.BLOCK.matcher(text); block.find(); ) {
      if (block.group(1).equals("hocon") && !page.equals(FITTING_TUTORIAL)) {
        assertThat(block.group(3)).as(block.group()).isNotNull();
      } else if (block.group(1).equals("sh") && !page.endsWith("contributing.md")) {
        assertThat(PageFollower.commands(block.group(4)))
            .allMatch(line -> line.matches("(umwelt|mvn|pip) .*"));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsSomewhere(Path page) throws IOException {
    for (Matcher link = LINK.matcher(withoutCode(page)); link.find(); ) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).as(link.group()).exists();
      if (link.group(2) != null) {
        assertThat(
                withoutCode(target)
                    .lines()
                    .filter(line -> line.startsWith("#"))
                    .map(ManualIT::anchor))
            .as(link.group())
            .contains(link.group(2));
      }
    }
  }

  @Test
  void theGalleryShowsEveryShippedScenario() throws IOException {
    String gallery = Files.readString(Path.of("docs/studies.md"));
    assertThat(Invocation.of("init").out().lines().skip(1).takeWhile(line -> !line.isBlank()))
        .hasSizeGreaterThan(20)
        .allSatisfy(
            line ->
                assertThat(gallery)
                    .contains("umwelt init " + line.strip().split(" ", -1)[0] + "\n"));
  }

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(
          Stream.of(Path.of("README.md")),
          docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList()
          .stream();
    }
  }

  private static String withoutCode(Path page) throws IOException {
    return PageFollower.BLOCK.matcher(Files.readString(page).replace("\r", "")).replaceAll("");
  }

  /** As GitHub makes it. */
  private static String anchor(String heading) {
    return heading
        .replaceFirst("#+ ", "")
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}0-9 _-]", "")
        .replace(' ', '-');
  }
}
