package umwelt.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.cli.Invocation;

/**
 * Follows pages of the manual in the working folder, as a reader would. It saves each block that
 * names a file, checks each scenario, and runs each command. It fails on an error or a warning.
 */
public final class PageFollower {
  static final Pattern BLOCK = Pattern.compile("(?sm)^```(\\w+)(?: (\\+?)(\\S+))?\\n(.*?)^```");
  private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

  private PageFollower() {}

  public static void main(String[] pages) throws IOException {
    try {
      for (String page : pages) {
        follow(Files.readString(Path.of(page)).replace("\r", ""));
      }
    } catch (AssertionError | CompletionException failure) {
      failure.printStackTrace();
      System.exit(1);
    }
    System.exit(0);
  }

  private static void follow(String page) throws IOException {
    List<String> unchecked = new ArrayList<>();
    List<CompletableFuture<Void>> inBackground = new ArrayList<>();
    for (Matcher block = BLOCK.matcher(page); block.find(); ) {
      if (block.group(3) != null) {
        Path file = Path.of(block.group(3));
        Files.writeString(
            file, (block.group(2).isEmpty() ? "" : Files.readString(file)) + block.group(4));
        if (block.group(1).equals("hocon")) {
          unchecked.add(block.group(3));
        }
      } else if (block.group(1).equals("sh")) {
        for (String line : commands(block.group(4))) {
          if (line.startsWith("umwelt ") && line.endsWith(" &")) {
            inBackground.add(
                CompletableFuture.runAsync(
                    () -> run(line.substring(0, line.length() - 2)),
                    task -> new Thread(task).start()));
          } else if (line.startsWith("umwelt ")) {
            run(line);
          }
        }
      }
    }
    inBackground.forEach(CompletableFuture::join);
    unchecked.forEach(file -> run("umwelt check " + file));
  }

  static List<String> commands(String block) {
    return block
        .replace("\\\n", "")
        .replaceAll("(?m)(^| +)#.*", "")
        .lines()
        .filter(line -> !line.isBlank())
        .toList();
  }

  private static void run(String line) {
    long start = System.nanoTime();
    Invocation done =
        Invocation.of(
            WORD.matcher(line)
                .results()
                .skip(1)
                .map(word -> word.group(word.group(1) == null ? 2 : 1))
                .toArray());
    System.out.printf("%5.1f s  %s%n", (System.nanoTime() - start) / 1e9, line);
    if (done.exitCode() != 0 || done.err().contains("warning:")) {
      throw new AssertionError(line + "\n" + done.err());
    }
  }
}
