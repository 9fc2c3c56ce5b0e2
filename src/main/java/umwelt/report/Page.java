package umwelt.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;

/** Puts the data, the styles, the scripts and the chart library into one HTML file. */
final class Page {
  private static final String LIBRARY =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  /** Hashing a megabyte would slow every run. A browser that refuses it prints the right hash. */
  private static final String LIBRARY_HASH =
      "'sha256-up/VQ00XWfwfCN9hDtxDmZk9PgDVs83dQvTPRnWK0p4='";

  private static final List<String> SCRIPTS =
      List.of(
          "dom",
          "words",
          "colours",
          "figure",
          "heat",
          "series",
          "header",
          "curves",
          "summary",
          "sweep",
          "individuals",
          "tables",
          "map",
          "visits",
          "mind",
          "stage",
          "replay",
          "main");

  private Page() {}

  /** Only a live page may make requests, and only to where it came from. */
  static void write(String contents, boolean live, OutputStream out) throws IOException {
    StringBuilder joined = new StringBuilder("'use strict';\n");
    for (String name : SCRIPTS) {
      joined.append(text(name + ".js"));
    }
    String script = joined.toString();
    String style = text("report.css");
    String policy =
        String.join(
            "; ",
            "default-src 'none'",
            "script-src " + LIBRARY_HASH + " " + hash(script),
            "style-src " + hash(style),
            // ECharts sets fonts through style attributes.
            "style-src-attr 'unsafe-inline'",
            "img-src data:",
            "connect-src " + (live ? "'self'" : "'none'"),
            "base-uri 'none'",
            "form-action 'none'");
    out.write(text("page.html").replace("{policy}", policy).getBytes(UTF_8));
    element("<style>", style.getBytes(UTF_8), "</style>", out);
    element(
        "<script id=\"data\" type=\"application/json\">",
        contents.getBytes(UTF_8),
        "</script>",
        out);
    element("<script>", bytes(LIBRARY), "</script>", out);
    element("<script>", script.getBytes(UTF_8), "</script>", out);
  }

  private static void element(String start, byte[] content, String end, OutputStream out)
      throws IOException {
    out.write(start.getBytes(UTF_8));
    out.write(content);
    out.write((end + "\n").getBytes(UTF_8));
  }

  /** With the line ends that a browser hashes, whatever the checkout's were. */
  private static String text(String resource) throws IOException {
    return new String(bytes(resource), UTF_8).replace("\r\n", "\n");
  }

  private static byte[] bytes(String resource) throws IOException {
    try (InputStream in = Page.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new FileNotFoundException(resource + " is missing from the jar");
      }
      return in.readAllBytes();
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
