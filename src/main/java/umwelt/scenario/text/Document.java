package umwelt.scenario.text;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import umwelt.model.BadInputException;

/** A parsed scenario whose substitutions are still open, so that their sources can be replaced. */
public final class Document {
  /** The value at {@code target} is made from the one at {@code source}. */
  public record Substitution(List<String> target, List<String> source, String origin) {}

  private final String name;
  private final ConfigObject parsed;
  private final List<Substitution> substitutions;

  Document(String name, ConfigObject parsed, List<Substitution> substitutions) {
    this.name = name;
    this.parsed = parsed;
    this.substitutions = substitutions;
  }

  public List<Substitution> substitutions() {
    return substitutions;
  }

  /** Whether a top-level key is the source of some substitution. */
  public boolean isReferenced(String key) {
    return substitutions.stream().anyMatch(substitution -> substitution.source.get(0).equals(key));
  }

  public Tree resolve() {
    return resolve(Tree.section(Map.of(), name));
  }

  /** Lays some values over the text's own, and then substitutes. */
  public Tree resolve(Tree replacements) {
    return Hocon.explaining(
        name,
        () -> {
          ConfigObject all =
              replacements.children().isEmpty()
                  ? parsed
                  : ((ConfigObject)
                          ConfigValueFactory.fromAnyRef(
                              unwrapped(replacements), replacements.origin()))
                      .withFallback(parsed);
          return Tree.section(
              convert(all.toConfig().resolve(ConfigResolveOptions.noSystem()).root(), 0).children(),
              name);
        });
  }

  private static @Nullable Object unwrapped(Tree tree) {
    Map<String, @Nullable Object> children = new LinkedHashMap<>();
    tree.children().forEach((key, child) -> children.put(key, unwrapped(child)));
    return switch (tree.kind()) {
      case NULL -> null;
      case TEXT -> tree.text();
      case LIST -> new ArrayList<>(children.values());
      case SECTION -> children;
    };
  }

  private static Tree convert(ConfigValue value, int depth) {
    String origin = Hocon.place(value.origin());
    if (depth > 64) {
      throw new BadInputException(origin + ": substitutions nest this value too deeply");
    }
    if (value instanceof ConfigObject section) {
      Map<String, Tree> children = new HashMap<>();
      section.forEach((key, child) -> children.put(key, convert(child, depth + 1)));
      return Tree.section(children, origin);
    }
    if (value instanceof ConfigList list) {
      return Tree.list(list.stream().map(item -> convert(item, depth + 1)).toList(), origin);
    }
    return value.valueType() == ConfigValueType.NULL
        ? Tree.nothing(origin)
        : Tree.text(value.atKey("value").getString("value"), origin);
  }
}
