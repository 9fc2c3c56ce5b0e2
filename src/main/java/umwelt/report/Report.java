package umwelt.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import umwelt.results.folder.RunFolder;

/** A run folder as one web page that works offline. It is made from the folder's files alone. */
public final class Report {
  public static final String FILE = "report.html";

  private final RunFolder folder;
  private final String contents;
  private final Page page;

  private Report(RunFolder folder, String contents, Page page) {
    this.page = page;
    this.folder = folder;
    this.contents = contents;
  }

  /** Of the folder as it stands, whether the run finished or not. */
  public static Report of(RunFolder folder) throws IOException {
    // Both are slow in a cold JVM, and after a run the other cores are idle.
    CompletableFuture<Page> page =
        CompletableFuture.supplyAsync(folder.holdsFit() ? Page::ofFit : Page::ofRun);
    String contents =
        folder.holdsFit()
            ? PageJson.encode(
                    RunFolder.json()
                        .readValue(folder.path(RunFolder.FIT_OVERVIEW).toFile(), Object.class))
                .text()
            : Contents.of(folder);
    return new Report(folder, contents, page.join());
  }

  /** Writes it into the folder, and returns where. */
  public Path write() throws IOException {
    folder.replace(FILE, out -> page.write(contents, false, out));
    return folder.path(FILE);
  }

  String contents() {
    return contents;
  }
}
