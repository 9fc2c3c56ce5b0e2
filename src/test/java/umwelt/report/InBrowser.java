package umwelt.report;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One browser for a class of tests. Each test must leave its console and network quiet. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class InBrowser {
  @TempDir static Path shared;

  Browser browser;

  /** Not before all, so that each test is counted as skipped where there is no browser. */
  @BeforeEach
  void startBrowser() {
    browser = browser == null ? Browser.start(shared) : browser;
  }

  @AfterEach
  void nothingWentWrongOrElsewhere() throws IOException {
    if (browser != null) {
      browser.assertQuiet();
    }
  }

  @AfterAll
  void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }
}
