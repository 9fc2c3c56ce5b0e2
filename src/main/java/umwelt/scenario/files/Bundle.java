package umwelt.scenario.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Numerals;
import umwelt.scenario.text.Document;
import umwelt.scenario.text.Hocon;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.TreeWriter;

/** A scenario with every default filled in, and the files it names: all that a run depends on. */
public record Bundle(String scenario, Map<String, byte[]> files) {
  public static final String FILE = "scenario.conf";

  /** Seeds have more bits than a double. */
  private static final Pattern SEED = Pattern.compile("(?i)(sweep\\.)?seed(\\[\\d+])?");

  static Bundle of(Tree scenario, Map<String, byte[]> files) {
    return new Bundle(TreeWriter.document(scenario), files);
  }

  /** Writes the files that it names. */
  public void writeFiles(Path folder) throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path path = folder.resolve(file.getKey());
      Files.createDirectories(path.toAbsolutePath().getParent());
      Files.write(path, file.getValue());
    }
  }

  /** Says what first differs from an earlier bundle, leaving the number of episodes aside. */
  public Optional<String> changeFrom(Bundle earlier) {
    Document before = earlier.document();
    Document now = document();
    return change("", before.resolve().without("episodes"), now.resolve().without("episodes"))
        .or(
            () ->
                links(before).equals(links(now))
                    ? Optional.empty()
                    : Optional.of("other keys take their values from the swept ones"))
        .or(
            () ->
                files.keySet().stream()
                    .filter(name -> !same(files.get(name), earlier.files.get(name)))
                    .map(name -> "the file " + name + " has changed")
                    .findFirst());
  }

  public Document document() {
    return Hocon.parse(FILE, scenario, warning -> {});
  }

  private static Set<String> links(Document document) {
    // A list's item is known by its offset in the text, which moves with the number of episodes.
    return document.substitutions().stream()
        .map(link -> (link.target() + " " + link.source()).replaceAll("@[0-9]+", ""))
        .collect(Collectors.toSet());
  }

  private static boolean same(byte @Nullable [] one, byte @Nullable [] other) {
    return one != null && other != null && InputFiles.same(one, other);
  }

  private static Optional<String> change(String path, Tree before, Tree now) {
    boolean lists = before.is(Tree.Kind.LIST) && before.children().size() == now.children().size();
    if (before.kind() == now.kind() && (lists || before.is(Tree.Kind.SECTION))) {
      TreeSet<String> keys = new TreeSet<>(before.children().keySet());
      keys.addAll(now.children().keySet());
      Tree absent = Tree.nothing(FILE);
      return keys.stream()
          .flatMap(
              key ->
                  change(
                      lists ? path + "[" + key + "]" : path.isEmpty() ? key : path + "." + key,
                      before.children().getOrDefault(key, absent),
                      now.children().getOrDefault(key, absent))
                      .stream())
          .findFirst();
    }
    String was = TreeWriter.inline(before);
    String is = TreeWriter.inline(now);
    boolean sameNumber =
        Numerals.parseOrNaN(before.text()) == Numerals.parseOrNaN(now.text())
            && (!SEED.matcher(path).matches()
                || Numerals.parseWhole(before.text()) == Numerals.parseWhole(now.text()));
    return was.equals(is) || sameNumber
        ? Optional.empty()
        : Optional.of(path + " was " + brief(was) + ", and is now " + brief(is));
  }

  private static String brief(String value) {
    return value.length() > 60
        ? value.substring(0, 60) + "…"
        : value.equals("null") ? "not set" : value;
  }
}
