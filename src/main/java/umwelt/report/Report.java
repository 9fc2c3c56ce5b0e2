package umwelt.report;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import umwelt.caption.Captions;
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
        folder.holdsFit() ? PageJson.encode(overview(folder)).text() : Contents.of(folder);
    return new Report(folder, contents, page.join());
  }

  /** A fit's, with each free setting in a reader's words. */
  private static Object overview(RunFolder folder) throws IOException {
    JsonNode overview = RunFolder.json().readTree(folder.path(RunFolder.FIT_OVERVIEW).toFile());
    for (JsonNode model : overview.path("models")) {
      List<String> keys = model.path("settings").findValuesAsText("key");
      model
          .path("settings")
          .forEach(
              setting ->
                  ((ObjectNode) setting)
                      .put("name", Captions.ofKey(setting.path("key").asText(), keys)));
    }
    return RunFolder.json().treeToValue(overview, Object.class);
  }

  /** Writes it into the folder, and returns where. */
  public Path write() throws IOException {
    folder.replace(FILE, out -> page.write(contents, false, out));
    return folder.path(FILE);
  }

  /** For a live page, which tells where the file is. The file itself holds no path. */
  String contentsWithPlace() {
    return "{\"writtenTo\":\""
        + new String(
                JsonStringEncoder.getInstance()
                    .quoteAsString(folder.path(FILE).toAbsolutePath().toString()))
            .replace("<", "\\u003c")
        + "\","
        + contents.substring(1);
  }

  String contents() {
    return contents;
  }
}
