package umwelt.scenario.text;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/** Reads HOCON from a stranger: no URL, environment variable or unbounded expansion is followed. */
public final class Hocon {
  /** The most characters in a scenario and its includes together. */
  public static final int LONGEST = 2_000_000;

  private static final int MOST_LINES = 100_000;
  private static final int MOST_INCLUDES = 64;
  private static final Pattern PLACE = Pattern.compile("(?:merge of )?(.*?): (\\d+)\\b.*");

  /** A file's name, as messages show it, and its text. */
  public record NamedText(String name, String text) {}

  /** Finds the file that an include names, or refuses to. */
  @FunctionalInterface
  public interface Library {
    NamedText find(String name, NamedText from);
  }

  private final Library library;
  private final Outline outline;
  private int includes;
  private long characters;
  private long lines;

  private Hocon(Library library, Consumer<String> warnings) {
    this.library = library;
    outline = new Outline(warnings);
  }

  /** Reads text that includes nothing. */
  public static Tree read(String name, String text) {
    return parse(name, text, warning -> {}).resolve();
  }

  /** Parses text that includes nothing. */
  public static Document parse(String name, String text, Consumer<String> warnings) {
    Library none =
        (included, from) -> {
          throw new BadInputException("nothing can be included here");
        };
    return parse(new NamedText(name, text), none, warnings);
  }

  public static Document parse(NamedText source, Library library, Consumer<String> warnings) {
    Hocon hocon = new Hocon(library, warnings);
    return explaining(
        source.name,
        () -> {
          ConfigObject parsed = hocon.parse(source, List.of());
          hocon.outline.requireModestGrowth();
          return new Document(source.name, parsed, hocon.outline.substitutions());
        });
  }

  /** Puts the library's faults into our words. */
  static <T> T explaining(String file, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (ConfigException fault) {
      throw explained(fault, file);
    } catch (StackOverflowError tooDeep) {
      throw new BadInputException(file + ": its substitutions are nested too deeply");
    }
  }

  private ConfigObject parse(NamedText source, List<String> root) {
    characters += source.text.length();
    lines += source.text.chars().filter(c -> c == '\n').count();
    if (characters > LONGEST || lines > MOST_LINES) {
      throw new BadInputException(
          source.name
              + ": a scenario may have "
              + Numbers.count(LONGEST, "character")
              + " and "
              + Numbers.count(MOST_LINES, "line")
              + " at most. Put large maps and models in files of their own");
    }
    Map<String, ConfigObject> included = new HashMap<>();
    HoconPrecheck precheck =
        new HoconPrecheck(
            Text.plainPunctuation(source.text),
            source.name,
            root,
            outline,
            (name, path, origin) -> included.put(name, parse(find(name, source, origin), path)));
    ConfigParseOptions options =
        ConfigParseOptions.defaults()
            .setOriginDescription(source.name)
            .setIncluder(new CheckedIncludes(included));
    return ConfigFactory.parseString(precheck.run(), options).root();
  }

  private NamedText find(String name, NamedText from, String origin) {
    try {
      if (++includes > MOST_INCLUDES) {
        throw new BadInputException(
            "a scenario may have "
                + MOST_INCLUDES
                + " includes at most. Does a file include itself?");
      }
      return library.find(name, from);
    } catch (BadInputException refused) {
      throw refused.at(origin);
    }
  }

  static String place(ConfigOrigin origin) {
    Matcher place = PLACE.matcher(origin.description());
    return place.matches() ? place.group(1) + ":" + place.group(2) : origin.description();
  }

  private static BadInputException explained(ConfigException fault, String file) {
    ConfigOrigin origin = fault.origin();
    String message = String.valueOf(fault.getMessage());
    if (origin != null && message.startsWith(origin.description() + ": ")) {
      message = message.substring(origin.description().length() + 2);
    }
    if (fault instanceof ConfigException.UnresolvedSubstitution) {
      message += ". Only the scenario's own keys can be substituted, never the environment";
    } else if (message.contains("Cannot concatenate") && message.contains(Tree.PLACEHOLDER)) {
      message = "a swept key of your own cannot be joined to a list. Sweep the whole list instead";
    } else if (message.contains("backslash") || message.contains("'\\'")) {
      message = "a backslash is an escape here. Write paths with / in place of \\";
    }
    message = message.replaceFirst("(?s), or you may be able to rename the file.*", ")");
    return new BadInputException((origin == null ? file : place(origin)) + ": " + message);
  }
}
