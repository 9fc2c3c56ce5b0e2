package umwelt.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;
import umwelt.playback.PlayedWorlds;
import umwelt.results.folder.RunFolder;

/** The headless Chromium on the PATH. Naming both programs keeps Selenium from fetching any. */
final class Browser implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 30;

  final ChromeDriver driver;
  private String home = "";

  private Browser(File chromium, File chromedriver, Path downloads) {
    ChromeOptions options = new ChromeOptions().setBinary(chromium);
    options.addArguments("--headless", "--disable-background-networking", "--disable-gpu");
    options.addArguments("--disable-dev-shm-usage", "--window-size=1200,1000");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs", Map.of("download.default_directory", downloads.toString()));
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.WARNING);
    logs.enable(LogType.PERFORMANCE, Level.ALL);
    options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
    ChromeDriverService service =
        new ChromeDriverService.Builder().usingDriverExecutable(chromedriver).build();
    driver = new ChromeDriver(service, options);
  }

  /** Without a browser it skips the test, or fails it where CI is true. */
  static Browser start(Path downloads) {
    Optional<File> chromium = onPath("chromium").or(() -> onPath("google-chrome"));
    Optional<File> chromedriver = onPath("chromedriver");
    if (chromium.isEmpty() || chromedriver.isEmpty()) {
      String reason = "The browser tests need chromium and chromedriver on the PATH";
      assertThat(System.getenv("CI"))
          .as(reason + ", and CI may not skip them")
          .isNotEqualTo("true");
      System.err.println(reason + "; they are skipped.");
      return abort(reason);
    }
    return new Browser(chromium.get(), chromedriver.get(), downloads);
  }

  void open(RunFolder folder) throws Exception {
    if (!folder.holdsFit() && Files.exists(folder.path(RunFolder.ORIGINALS))) {
      PlayedWorlds.complete(folder, warning -> {});
    }
    open(Report.of(folder).write().toUri().toString());
    settle();
  }

  void open(String url) {
    driver.get("about:blank");
    driver.manage().logs().get(LogType.PERFORMANCE);
    home = url;
    driver.get(url);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** The text of each match, read at one instant. */
  List<String> texts(String selector) throws IOException {
    List<String> texts = new ArrayList<>();
    evaluate("[...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)
        .forEach(text -> texts.add(text.asText()));
    return texts;
  }

  String text(String selector) throws IOException {
    return String.join(" ", texts(selector));
  }

  void choose(String within, String menu, String option) throws Exception {
    find(within + " select[aria-label='" + menu + "']").findElements(By.tagName("option")).stream()
        .filter(element -> element.getText().equals(option))
        .findFirst()
        .orElseThrow()
        .click();
    settle();
  }

  JsonNode evaluate(String expression, Object... arguments) throws IOException {
    Object json = driver.executeScript("return JSON.stringify(" + expression + ")", arguments);
    return RunFolder.json().readTree(String.valueOf(json));
  }

  /** Evaluates an expression in which {@code chart} is a figure's ECharts instance. */
  JsonNode ofChart(String figure, String expression) throws IOException {
    return evaluate(
        "(chart => " + expression + ")(echarts.getInstanceByDom(arguments[0]))",
        find("[data-name=" + figure + "] .drawing"));
  }

  /** The heights of the corners of the first shape of a colour, in the units of the y axis. */
  double[] drawn(String figure, String attribute, String colour) throws IOException {
    String shape =
        "chart.getDom().querySelector('g[clip-path] [%s=\"%s\"]')".formatted(attribute, colour);
    JsonNode heights =
        ofChart(
            figure,
            "(s => s.getAttribute('points') ?? s.getAttribute('d'))("
                + shape
                + ")"
                + ".match(/[-\\d.]+/g).filter((_, i) => i % 2)"
                + ".map(y => chart.convertFromPixel({yAxisIndex: 0}, Number(y)))");
    return RunFolder.json().treeToValue(heights, double[].class);
  }

  /** Clicks the button with this text, and returns the file that it saves. */
  Path download(String within, String button, Path folder) throws Exception {
    List<Path> before = saved(folder);
    find(within).findElements(By.tagName("button")).stream()
        .filter(each -> each.getText().equals(button))
        .findFirst()
        .orElseThrow()
        .sendKeys(Keys.ENTER);
    await("the file is saved", () -> saved(folder).size() > before.size());
    return saved(folder).stream().filter(file -> !before.contains(file)).findFirst().orElseThrow();
  }

  private static List<Path> saved(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(
              file -> file.toString().matches(".*\\.(csv|svg|png)") && file.toFile().length() > 0)
          .toList();
    }
  }

  void resize(int width) throws Exception {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
  }

  void settle() throws Exception {
    await("every section is drawn", () -> !texts("main[aria-busy=false] h2").isEmpty());
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!condition.call()) {
      assertThat(System.nanoTime() - deadline).as("waiting until " + what).isNegative();
      Thread.sleep(25);
    }
  }

  /** The console holds no complaint, and every request since opening went to the page itself. */
  void assertQuiet() throws IOException {
    assertThat(driver.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    List<String> requests = new ArrayList<>();
    for (LogEntry entry : driver.manage().logs().get(LogType.PERFORMANCE)) {
      JsonNode event = RunFolder.json().readTree(entry.getMessage()).get("message");
      if (event.get("method").asText().equals("Network.requestWillBeSent")) {
        requests.add(event.at("/params/request/url").asText());
      }
    }
    assertThat(requests).contains(home).isSubsetOf(home, home + "next", "data:,");
  }

  @Override
  public void close() {
    driver.quit();
  }

  static Optional<File> onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst();
  }
}
