package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.fitting.Fitting;
import umwelt.fitting.summary.FitResults;
import umwelt.results.folder.RunFolder;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Vectors;

class PlotCommandTest {
  private static final String SCENARIO =
      """
      episodes = 6, steps = 3, trace = all
      world { type = t-maze, changes = [ { episode = 4, right-probability = 0.1 } ] }
      populations { "<a> & é" { size = 20, preferences.reward.reward = 2 }, plain { size = 20, type = random } }
      sweep.world.cue-validity = [0.6, 0.9]
      """;

  @TempDir static Path scratch;
  private static Runs run;

  @BeforeAll
  static void runOnce() {
    run = Runs.run(Runs.parse(SCENARIO), scratch);
  }

  @Test
  void theCurvesAreThoseOfCurvesCsv() throws IOException {
    JsonNode figure = describe(run.folder(), "--measure=success", "--population=plain");

    Runs.Rows rows =
        run.csv("curves.csv")
            .where("condition", 1)
            .where("population", "plain")
            .where("measure", "success");
    JsonNode line = figure.path("lines").path(1);
    assertThat(line.path("label").asText()).isEqualTo("cue validity = 0.9");
    assertThat(values(line, "y")).containsExactly(rows.numbers("mean"), within(1e-12));
    assertThat(values(line, "high")).containsExactly(rows.numbers("ci_high"), within(1e-12));
    assertThat(figure.path("changes").toString()).isEqualTo("[3.5]");
  }

  @Test
  void smoothingGivesRunningMeansAtTheMiddleOfEachWindow() throws IOException {
    double[] plain = values(describe(run.folder()).path("lines").path(0), "y");
    JsonNode line = describe(run.folder(), "--smooth=3").path("lines").path(0);

    assertThat(values(line, "x")).containsExactly(2, 3, 4, 5);
    assertThat(values(line, "y"))
        .containsExactly(
            Vectors.of(4, i -> (plain[i] + plain[i + 1] + plain[i + 2]) / 3), within(1e-12));
  }

  @Test
  void onlyAFlatCurveIsDrawnFromZero(@TempDir Path folder) throws IOException {
    String scenario =
        "episodes = 6, steps = 3, world.type = t-maze, populations.p.size = 900, sweep.world.cue-validity = [0.9, 1]";
    Path both = Runs.run(Runs.parse(scenario), folder).folder();

    Invocation.of("plot", both, "--measure=information_gain", "--condition=0");
    assertThat(both.resolve("figure.svg")).content().containsPattern(">0\\.0+</text>");
    Invocation.of("plot", both, "--measure=information_gain");
    assertThat(both.resolve("figure.svg")).content().doesNotContainPattern(">0\\.0+</text>");
  }

  @Test
  void aSweepShowsTheSummary() throws IOException {
    JsonNode line = describe(run.folder(), "--over-episodes").path("lines").path(1);

    assertThat(values(line, "x")).containsExactly(0.6, 0.9);
    assertThat(values(line, "y"))
        .containsExactly(
            run.csv("summary.csv")
                .where("population", "plain")
                .where("measure", "reward")
                .numbers("area"),
            within(1e-12));
  }

  @Test
  void stepsShowTheMeansOfOneEpisode() throws IOException {
    JsonNode line =
        describe(run.folder(), "--episode=2", "--where=cue-validity=0.90", "--population=plain")
            .path("lines")
            .path(0);

    Runs.Rows rows =
        run.csv("steps.csv").where("condition", 1).where("population", "plain").where("episode", 2);
    assertThat(values(line, "y"))
        .containsExactly(
            Vectors.of(3, step -> rows.where("step", step + 1).mean("payoff")), within(1e-12));
  }

  @Test
  void aFitShowsItsChoicesAndEstimates(@TempDir Path fit) throws IOException {
    FitResults results =
        Fitting.load(Path.of("scenarios/bandit-fit.conf"))
            .fit(Path.of("scenarios/bandit-choices.csv"), fit);

    assertThat(describe(fit).path("lines").findValuesAsText("label"))
        .containsExactly("forgetting", "steady", "recorded");
    assertThat(
            values(
                describe(fit, "--kind=estimates", "--measure=retention").path("lines").path(0),
                "y"))
        .containsExactly(
            results.estimates().stream()
                .filter(row -> row.setting().endsWith("retention"))
                .mapToDouble(FitResults.SettingEstimate::estimate)
                .toArray(),
            within(1e-4));
    assertThat(values(describe(fit, "--kind=comparison").path("lines").path(1), "y")[0])
        .isCloseTo(results.comparison().get(0).protectedExceedance(), within(1e-4));
  }

  @Test
  void textStaysTextInSvgAndPdf() throws Exception {
    assertThat(draw("a.svg")).content().doesNotContain("DOCTYPE");
    String svg =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(draw("a.svg").toFile())
            .getDocumentElement()
            .getTextContent();
    assertThat(svg).contains("<a> & é, cue validity = 0.6", "Episode", "Reward (mean)");

    try (com.lowagie.text.pdf.PdfReader pdf =
        new com.lowagie.text.pdf.PdfReader(Files.readAllBytes(draw("a.pdf", "--size=4x3")))) {
      assertThat(new com.lowagie.text.pdf.parser.PdfTextExtractor(pdf).getTextFromPage(1))
          .contains("<a> & é", "Episode", "Reward (mean)");
      assertThat(pdf.getPageSize(1).getWidth()).isEqualTo(288);
    }
  }

  @Test
  void aFigureTakesTheUsersWordsAndStillSaysWhatItShows() {
    assertThat(
            draw(
                "b.svg",
                "--where=cue-validity=0.6",
                "--title=Mine",
                "--x-label=Day",
                "--y-label=Pay",
                "--y-limits=-2,3"))
        .content()
        .contains(">Mine<", ">Day<", ">Pay<", ">cue validity = 0.6<", ">−2<", ">3<")
        .doesNotContain(">Episode<");
  }

  @Test
  void aWorldIsDrawnWhereItsRowsSayAndAnimated(@TempDir Path home) throws IOException {
    Runs walk =
        new Folder(home)
            .with(
                "a.world",
                "actions: north, east\nthe agent moves the action\ncell number height\nheight starts at y\nmeasure height: height")
            .run(
                "steps = 6, record = all, world { type = rules, file = a.world, agents = 5, space { size = [7, 4], capacity = 1 } }, populations.a { size = 10, type = random }");

    JsonNode figure = describe(walk.folder(), "--steps=2,5", "--world=1", "--measure=action");
    assertThat(figure.path("selection").asText()).isEqualTo("world 1 of 2");
    assertThat(figure.at("/panels/1/label").asText()).isEqualTo("Step 5");
    assertThat(figure.at("/panels/1/xs").valueStream().mapToDouble(JsonNode::asDouble).toArray())
        .containsExactly(walk.csv("steps.csv").where("world", 1).where("step", 5).numbers("x"));
    assertThat(figure.at("/panels/1/cells/6"))
        .isEqualTo(figure.at("/panels/1/cells/0"))
        .isNotEqualTo(figure.at("/panels/1/cells/7"));

    assertThat(Invocation.of("plot", walk.folder(), "--out", home.resolve("a.gif")).err())
        .isEmpty();
    javax.imageio.ImageReader reader =
        javax.imageio.ImageIO.getImageReadersByFormatName("gif").next();
    try (javax.imageio.stream.ImageInputStream in =
        javax.imageio.ImageIO.createImageInputStream(home.resolve("a.gif").toFile())) {
      reader.setInput(in);
      assertThat(reader.getNumImages(true)).isEqualTo(6);
    }
    Invocation.of("plot", walk.folder(), "--kind=world", "--out", home.resolve("a.pdf"));
    assertThat(home.resolve("a.pdf")).isNotEmptyFile();
  }

  @Test
  void aCurveThatGoesNowhereReachesNoCriterion() {
    Runs.Rows flat = run.csv("summary.csv").where("measure", "impossible");
    assertThat(
            flat.where("population", "<a> & é")
                .where("episodes_to_criterion", "")
                .numbers("criterion"))
        .containsExactly(0, 0);
  }

  @Test
  void aPictureHasTheSizeAskedFor() throws IOException {
    java.awt.image.BufferedImage image =
        javax.imageio.ImageIO.read(draw("deeper/a.PNG", "--size=127x50.8mm", "--dpi=100").toFile());

    assertThat(List.of(image.getWidth(), image.getHeight())).containsExactly(500, 200);
  }

  @Test
  void noTwoLinesDifferByColourAlone() throws IOException {
    assertThat(describe(run.folder()).findValues("dashes")).hasSize(4).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--measure=sucess | Did you mean success",
        "--population=plane | Did you mean plain",
        "--where=cue-validity=0.7 | a value of world.cue-validity",
        "--x=slip | a swept key",
        "--condition=2 | from 0 to 1",
        "--episode=7 | from 1 to 6",
        "--kind=bars | curves, steps",
        "--size=89x60 | the numbers are inches",
        "--out=a.jpg | .svg, .png, .pdf",
        "--y-limits=1,0 | the lower and the upper end",
        "--steps=4 | from 1 to 3",
        "--cells=grass | something that cells have",
        "--measure=model_error | no value of that measure"
      })
  void aWrongChoiceIsRefusedWithItsCause(String flag, String cause) {
    Invocation refused = Invocation.of("plot", run.folder(), flag);

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains(cause);
  }

  private static Path draw(String name, String... flags) {
    Path file = scratch.resolve(name);
    Invocation drawn =
        Invocation.of(
            Stream.concat(Stream.of("plot", run.folder(), "--out", file), Stream.of(flags))
                .toArray());
    assertThat(drawn.err()).isEmpty();
    return file;
  }

  private static JsonNode describe(Path folder, String... flags) throws IOException {
    Invocation described =
        Invocation.of(
            Stream.concat(Stream.of("plot", folder, "--describe"), Stream.of(flags)).toArray());
    assertThat(described.err()).isEmpty();
    return RunFolder.json().readTree(described.out());
  }

  private static double[] values(JsonNode line, String field) {
    return line.path("points")
        .valueStream()
        .mapToDouble(point -> point.path(field).asDouble())
        .toArray();
  }
}
