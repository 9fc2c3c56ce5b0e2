package umwelt.fitting.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;

/** Finds the files of a data set, and the participants that their names give. */
final class DataFiles {
  static final String PARTICIPANT = "{participant}";

  private static final Pattern TEXT = Pattern.compile("(?i)(?!readme|[.~]).*\\.(csv|tsv|txt|dat)");
  private static final Pattern WORKBOOK = Pattern.compile("(?i)(?!readme|[.~]).*\\.xlsx");
  private static final int DEEPEST = 4;

  /** The key {@code data.files}; empty if it is not set. */
  private final String typed;

  private final Pattern pattern;

  DataFiles(String typed) {
    this.typed = typed;
    String regex =
        Pattern.quote(typed.isEmpty() ? "*" : typed)
            .replace("*", "\\E[^/]*\\Q")
            .replace(PARTICIPANT, "\\E([^/]+?)\\Q");
    pattern = Pattern.compile("(?is)(?:.*/)?" + regex + "(?:\\.[a-z]+)?");
  }

  /** In the natural order of their paths, which is the order of a participant's sessions. */
  List<Path> in(Path data, Consumer<String> warnings) throws IOException {
    if (!Files.isDirectory(data)) {
      return List.of(data);
    } else if (Files.exists(data.resolve(RunFolder.STATUS))) {
      Path steps = new RunFolder(data).path(Log.STEPS);
      if (!Files.exists(steps)) {
        throw new BadInputException(
            data + ": this run has no steps.csv. Run it with --set record=all");
      }
      return List.of(steps);
    }
    List<String> all;
    try (Stream<Path> found = Files.walk(data, DEEPEST)) {
      all =
          found
              .filter(Files::isRegularFile)
              .map(file -> data.relativize(file).toString())
              .filter(name -> name.matches("(?s)(?!(.*[/\\\\])?(\\.|__MACOSX)).*"))
              .sorted(
                  Comparator.comparing(NaturalOrder::key).thenComparing(Comparator.naturalOrder()))
              .toList();
    }
    List<String> picked = all.stream().filter(name -> match(name).isPresent()).toList();
    // A workbook beside text files is more likely to hold notes than choices.
    Pattern kind = picked.stream().anyMatch(name -> is(TEXT, name)) ? TEXT : WORKBOOK;
    List<String> others = picked.stream().filter(name -> !is(kind, name)).toList();
    if (picked.isEmpty() && !all.isEmpty()) {
      throw new BadInputException(
          data + ": data.files = \"" + typed + "\" matches none of " + Names.list(all));
    } else if (others.size() == picked.size()) {
      throw new BadInputException(
          data + ": there is no .csv, .tsv, .txt, .dat or .xlsx file in this folder");
    }
    List<String> unmatched =
        all.stream().filter(name -> is(kind, name) && match(name).isEmpty()).toList();
    if (!others.isEmpty()) {
      warnings.accept(data + ": these files are not read as data: " + Names.list(others));
    }
    if (!unmatched.isEmpty()) {
      warnings.accept("data.files does not match these files: " + Names.list(unmatched));
    }
    return picked.stream().filter(name -> is(kind, name)).map(data::resolve).toList();
  }

  /** Whether the scenario says which part of a path names the participant. */
  boolean namesParticipants() {
    return typed.contains(PARTICIPANT);
  }

  /** The participant of a file that has no column for it. */
  String participantOf(String file) {
    String whole = nameOf(file).replaceFirst("(?<=.)\\.[^.]*$", "");
    return namesParticipants() ? match(file).map(found -> found.group(1)).orElse(whole) : whole;
  }

  static boolean isWorkbook(Path file) {
    return file.toString().matches("(?is).*\\.xls[xm]");
  }

  static String nameOf(String file) {
    return file.replaceFirst("(?s).*[/\\\\]", "");
  }

  private Optional<Matcher> match(String file) {
    return Optional.of(pattern.matcher(file.replace('\\', '/'))).filter(Matcher::matches);
  }

  private static boolean is(Pattern kind, String file) {
    return kind.matcher(nameOf(file)).matches();
  }
}
