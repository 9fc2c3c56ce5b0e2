package umwelt.scenario.files;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.world.WorldKind;

/**
 * Every key with its default and its meaning, as conf/defaults.conf and each kind of world give
 * them.
 */
public final class KeyReference {
  private static final Pattern OPENING = Pattern.compile("(\\S+) \\{");
  private static final Pattern SETTING = Pattern.compile("(\\S+) (?:= (.*)|(\\{}))");
  private static final String POPULATION = "populations.NAME.";

  /**
   * One key.
   *
   * @param world the type of world that has it; empty if all have it
   */
  public record KeyEntry(String path, String world, String value, String meaning) {}

  private KeyReference() {}

  /**
   * The prefix may leave out {@code populations.NAME}, or be a type of world. An empty one gives
   * all.
   */
  public static List<KeyEntry> under(String prefix) {
    List<KeyEntry> all = read(Text.decode(InputFiles.bundled("conf/defaults.conf").orElseThrow()));
    for (WorldKind kind : ServiceLoader.load(WorldKind.class)) {
      addOwn(kind.type(), "world", ConfigFactory.parseString(kind.defaults()).root(), all);
    }
    String wanted =
        prefix
            .toLowerCase(Locale.ROOT)
            .replace('_', '-')
            .replaceFirst("^populations?\\.[^.]+\\.", "")
            .replaceFirst("\\.$", "");
    List<KeyEntry> found =
        all.stream()
            .filter(
                key ->
                    wanted.isEmpty()
                        || names(key).anyMatch(name -> (name + ".").startsWith(wanted + ".")))
            .toList();
    if (found.isEmpty()) {
      // A key such as learning.A.cue.prior is explained by the one that holds it.
      found =
          all.stream()
              .filter(key -> names(key).anyMatch(name -> wanted.startsWith(name + ".")))
              .toList();
    }
    if (found.isEmpty()) {
      List<String> words =
          all.stream().flatMap(key -> Stream.of(key.path.split("\\.", -1))).distinct().toList();
      String advice = Names.advice(wanted.substring(wanted.lastIndexOf('.') + 1), words);
      throw new BadInputException(
          "no key begins with "
              + prefix
              + ". "
              + (advice.startsWith("Did")
                  ? advice
                  : "Try planning, learning, world or a type of world"));
    }
    return found;
  }

  /** Another kind of world may lay its defaults out in any way. Their comments are the meanings. */
  private static void addOwn(String type, String path, ConfigObject section, List<KeyEntry> into) {
    new TreeMap<>(section)
        .forEach(
            (key, value) -> {
              if (value instanceof ConfigObject inner && !inner.isEmpty()) {
                addOwn(type, path + "." + key, inner, into);
              } else {
                String meaning = String.join("", value.origin().comments()).strip();
                into.add(
                    new KeyEntry(
                        path + "." + key,
                        type,
                        value.render(ConfigRenderOptions.concise()),
                        meaning));
              }
            });
  }

  /** The key's path, each of its endings, and the same under its type of world. */
  private static Stream<String> names(KeyEntry key) {
    List<String> parts = List.of(key.path.toLowerCase(Locale.ROOT).split("\\.", -1));
    Stream<String> endings =
        IntStream.range(0, parts.size())
            .mapToObj(from -> String.join(".", parts.subList(from, parts.size())));
    String ofType = key.world + key.path.substring(Math.max(0, key.path.indexOf('.')));
    return key.world.isEmpty()
        ? endings
        : Stream.concat(endings, Stream.of(ofType, "world." + ofType, "worlds." + ofType));
  }

  private static List<KeyEntry> read(String text) {
    List<KeyEntry> keys = new ArrayList<>();
    List<String> sections = new ArrayList<>();
    for (String line : text.lines().toList()) {
      String[] halves = line.split("#", 2);
      String code = halves[0].strip();
      String comment = halves.length > 1 ? halves[1].strip() : "";
      Matcher opening = OPENING.matcher(code);
      Matcher setting = SETTING.matcher(code);
      if (opening.matches()) {
        sections.add(opening.group(1));
      } else if (code.equals("}") && !sections.isEmpty()) {
        sections.remove(sections.size() - 1);
      } else if (setting.matches()) {
        keys.add(
            entry(
                sections,
                setting.group(1),
                setting.group(2) == null ? "{}" : setting.group(2),
                comment));
      } else if (code.isEmpty() && !comment.isEmpty() && !line.startsWith("#") && !keys.isEmpty()) {
        KeyEntry last = keys.remove(keys.size() - 1);
        keys.add(new KeyEntry(last.path, last.world, last.value, last.meaning + " " + comment));
      }
    }
    return keys;
  }

  private static KeyEntry entry(List<String> sections, String key, String value, String meaning) {
    boolean ofType = sections.get(0).equals("worlds");
    String root =
        switch (sections.get(0)) {
          case "scenario" -> "";
          case "population" -> POPULATION;
          default -> "world.";
        };
    String inner =
        sections.stream()
            .skip(ofType ? 2 : 1)
            .map(section -> section + ".")
            .collect(Collectors.joining());
    return new KeyEntry(root + inner + key, ofType ? sections.get(1) : "", value, meaning);
  }
}
