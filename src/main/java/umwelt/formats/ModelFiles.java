package umwelt.formats;

import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import umwelt.formats.json.JsonReader;
import umwelt.formats.json.ModelJsonReader;
import umwelt.formats.pomdp.PomdpMapping;
import umwelt.formats.pomdp.PomdpReader;
import umwelt.formats.rules.tables.ModelContext;
import umwelt.formats.rules.tables.RuleFileReader;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;

/** Reads a model from a file in any of the formats. */
public final class ModelFiles {
  private static final int SNIFFED = 1 << 20;
  private static final Pattern DECLARATION =
      Pattern.compile("(?im)^\\h*+(?:factor|modality)\\h++[^\\s:={][^\\n:={]*+[:=]");
  private static final Pattern PREAMBLE = Pattern.compile("(?im)^\\h*+states\\h*+:");

  private static final Pattern AGENTS = Pattern.compile("(?im)^\\h*+agents\\h*+:");

  private enum Format {
    JSON,
    RULES,
    POMDP,
    TEAM,
    UNKNOWN
  }

  private ModelFiles() {}

  /**
   * Reads decoded text in the format that the file's extension names, or else that it looks like.
   *
   * @param notes hears of what was mended or ignored, each as "file:line: what"
   * @throws BadInputException with a message that starts "file:line: "
   */
  public static GenerativeModel read(String fileName, String text, Consumer<String> notes) {
    return read(fileName, text, notes, ModelContext.ALONE);
  }

  /** The same, with what rules may use besides their own names. */
  public static GenerativeModel read(
      String fileName, String text, Consumer<String> notes, ModelContext context) {
    Source source = new Source(fileName, notes);
    Format format = hasExtension(fileName, ".json") ? Format.JSON : format(fileName, text);
    return source.read(
        text,
        () ->
            switch (format) {
              case JSON -> ModelJsonReader.read(source, text);
              case RULES -> RuleFileReader.read(source, text, context);
              case TEAM ->
                  throw new BadInputException(
                      "a .dpomdp file is a world for several agents, and not one agent's model. Name it with world { type = model, file = ... }");
              case POMDP -> PomdpMapping.model(source, PomdpReader.read(source, text));
              case UNKNOWN ->
                  throw new BadInputException(
                      "this does not look like a model. Name it .json, .model or .pomdp to say which format it has");
            });
  }

  /** Whether the file is meant as a model, sound or not, rather than as a scenario. */
  public static boolean isModel(String fileName, String text) {
    return !hasExtension(fileName, ".conf") && format(fileName, text) != Format.UNKNOWN;
  }

  /** Whether the file is meant as a Dec-POMDP. */
  public static boolean isTeam(String fileName, String text) {
    return !hasExtension(fileName, ".json") && format(fileName, text) == Format.TEAM;
  }

  /** A scenario may be JSON too, so that extension alone does not make a model. */
  private static Format format(String fileName, String text) {
    if (hasExtension(fileName, ".model")) {
      return Format.RULES;
    } else if (hasExtension(fileName, ".pomdp")) {
      return Format.POMDP;
    } else if (hasExtension(fileName, ".dpomdp")) {
      return Format.TEAM;
    }
    String head = text.substring(0, Math.min(text.length(), SNIFFED));
    Set<String> keys = JsonReader.keys(head);
    if (keys.contains("world") || keys.contains("populations")) {
      return Format.UNKNOWN;
    } else if (ModelJsonReader.KEYS.stream()
        .anyMatch(key -> keys.contains(key.toLowerCase(Locale.ROOT)))) {
      return Format.JSON;
    } else if (PREAMBLE.matcher(head).find()) {
      return AGENTS.matcher(head).find() ? Format.TEAM : Format.POMDP;
    }
    return DECLARATION.matcher(head).find() ? Format.RULES : Format.UNKNOWN;
  }

  private static boolean hasExtension(String fileName, String extension) {
    return fileName.toLowerCase(Locale.ROOT).endsWith(extension);
  }
}
