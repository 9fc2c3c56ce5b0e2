package umwelt.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts the data, the styles, the scripts and the chart library into one HTML file. */
final class Page {
  private static final String LIBRARY =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  /** Hashing a megabyte would slow every run. A browser that refuses it prints the right hash. */
  private static final String LIBRARY_HASH =
      "'sha256-up/VQ00XWfwfCN9hDtxDmZk9PgDVs83dQvTPRnWK0p4='";

  private static final List<String> COMMON =
      List.of("dom", "words", "colours", "saving", "table", "figure", "chart", "heat", "page");
  private static final List<String> OF_FIT =
      List.of(
          "fit/estimates",
          "fit/comparison",
          "fit/choices",
          "fit/recovery",
          "fit/group",
          "fit/checks",
          "fit/main");
  private static final List<String> OF_RUN =
      List.of(
          "series",
          "header",
          "marks",
          "curves",
          "split",
          "steps",
          "summary",
          "sweep",
          "individuals",
          "tables",
          "map",
          "visits",
          "playback/frames",
          "playback/palette",
          "playback/stage",
          "playback/key",
          "playback/mind",
          "playback/player",
          "playback/time",
          "playback/world",
          "playback/populations",
          "main");

  private final String head = text("page.html");
  private final String style = text("report.css");
  private final byte[] library = bytes(LIBRARY);
  private final String script;
  private final String styleHash = hash(style);
  private final String scriptHash;

  /** Reads the page's parts from the jar. */
  private Page(List<String> scripts) {
    script =
        Stream.concat(COMMON.stream(), scripts.stream())
            .map(name -> text(name + ".js"))
            .collect(Collectors.joining("", "'use strict';\n", ""));
    scriptHash = hash(script);
  }

  static Page ofRun() {
    return new Page(OF_RUN);
  }

  static Page ofFit() {
    return new Page(OF_FIT);
  }

  /** Only a live page may make requests, and only to where it came from. */
  void write(String contents, boolean live, OutputStream out) throws IOException {
    String policy =
        String.join(
            "; ",
            "default-src 'none'",
            "script-src " + LIBRARY_HASH + " " + scriptHash,
            "style-src " + styleHash,
            // ECharts sets fonts through style attributes.
            "style-src-attr 'unsafe-inline'",
            "img-src data:",
            "connect-src " + (live ? "'self'" : "'none'"),
            "base-uri 'none'",
            "form-action 'none'");
    out.write(head.replace("{policy}", policy).getBytes(UTF_8));
    element("<style>", style.getBytes(UTF_8), "</style>", out);
    element(
        "<script id=\"data\" type=\"application/json\">",
        contents.getBytes(UTF_8),
        "</script>",
        out);
    element("<script>", library, "</script>", out);
    element("<script>", script.getBytes(UTF_8), "</script>", out);
  }

  private static void element(String start, byte[] content, String end, OutputStream out)
      throws IOException {
    out.write(start.getBytes(UTF_8));
    out.write(content);
    out.write((end + "\n").getBytes(UTF_8));
  }

  /** With the line ends that a browser hashes, whatever the checkout's were. */
  private static String text(String resource) {
    return new String(bytes(resource), UTF_8).replace("\r\n", "\n");
  }

  private static byte[] bytes(String resource) {
    try (InputStream in = Page.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new FileNotFoundException(resource + " is missing from the jar");
      }
      return in.readAllBytes();
    } catch (IOException damagedJar) {
      throw new UncheckedIOException(damagedJar);
    }
  }

  private static String hash(String source) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(source.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError("every JDK has SHA-256", impossible);
    }
  }
}
