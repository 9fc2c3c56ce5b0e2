package umwelt.scenario.text;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.model.Names;

/**
 * An immutable scenario value that remembers where it was written.
 *
 * @param children a section's by name, or a list's under their positions
 * @param origin "file:line"
 */
public record Tree(Kind kind, String text, Map<String, Tree> children, String origin) {
  /** What a value is. Numbers and flags stay text until they are read. */
  public enum Kind {
    NULL,
    TEXT,
    LIST,
    SECTION
  }

  /** Stands on both sides of a number in text that is yet to be filled in. It is no character. */
  public static final String PLACEHOLDER = "\uFDD0";

  public static Tree text(String text, String origin) {
    return new Tree(Kind.TEXT, text, Map.of(), origin);
  }

  public static Tree nothing(String origin) {
    return new Tree(Kind.NULL, "null", Map.of(), origin);
  }

  public static Tree section(Map<String, Tree> children, String origin) {
    return new Tree(Kind.SECTION, "", Collections.unmodifiableMap(new TreeMap<>(children)), origin);
  }

  public static Tree list(List<Tree> items, String origin) {
    Map<String, Tree> children = new LinkedHashMap<>();
    items.forEach(item -> children.put(Integer.toString(children.size()), item));
    return new Tree(Kind.LIST, "", Collections.unmodifiableMap(children), origin);
  }

  public boolean is(Kind wanted) {
    return kind == wanted;
  }

  public List<Tree> items() {
    return List.copyOf(children.values());
  }

  /** The child under a key in any letter case, or a null value placed here. */
  public Tree get(String key) {
    Tree child = children.get(spelling(key));
    return child == null ? nothing(origin) : child;
  }

  /** The value at the end of a path. */
  public Tree get(List<String> path) {
    Tree tree = this;
    for (String key : path) {
      tree = tree.get(key);
    }
    return tree;
  }

  /** Each value that is not a section with keys, by its path. */
  public Map<List<String>, Tree> leaves() {
    Map<List<String>, Tree> leaves = new LinkedHashMap<>();
    if (!is(Kind.SECTION) || children.isEmpty()) {
      leaves.put(List.of(), this);
    } else {
      children.forEach(
          (key, child) ->
              child
                  .leaves()
                  .forEach(
                      (path, leaf) ->
                          leaves.put(Stream.concat(Stream.of(key), path.stream()).toList(), leaf)));
    }
    return leaves;
  }

  /** The same tree with each text replaced. */
  public Tree mapTexts(UnaryOperator<Tree> change) {
    if (is(Kind.TEXT)) {
      return change.apply(this);
    }
    Map<String, Tree> changed = new LinkedHashMap<>();
    children.forEach((key, child) -> changed.put(key, child.mapTexts(change)));
    return new Tree(kind, text, Collections.unmodifiableMap(changed), origin);
  }

  /** Whether one path leads to the other, or they are the same, in any letter case. */
  public static boolean overlap(List<String> one, List<String> other) {
    return IntStream.range(0, Math.min(one.size(), other.size()))
        .allMatch(i -> one.get(i).equalsIgnoreCase(other.get(i)));
  }

  public Tree without(String key) {
    Map<String, Tree> rest = new TreeMap<>(children);
    rest.remove(spelling(key));
    return section(rest, origin);
  }

  /** Replaces one child, and leaves it out if it is null. */
  public Tree with(String key, @Nullable Tree child) {
    Map<String, Tree> changed = new TreeMap<>(children);
    changed.compute(spelling(key), (name, old) -> child);
    return section(changed, origin);
  }

  /** As in HOCON: sections merge key by key, and anything else is replaced. */
  public Tree overlaid(Tree later) {
    if (!is(Kind.SECTION) || !later.is(Kind.SECTION)) {
      return later;
    }
    Map<String, Tree> merged = new TreeMap<>(children);
    later.children.forEach((key, child) -> merged.merge(spelling(key), child, Tree::overlaid));
    return section(merged, origin);
  }

  /** This value, under a path of sections. */
  public Tree at(List<String> path) {
    Tree tree = this;
    for (int i = path.size() - 1; i >= 0; i--) {
      tree = section(Map.of(path.get(i), tree), origin);
    }
    return tree;
  }

  /** The text, less any single quotes around it, which HOCON takes as part of it. */
  public String unquoted() {
    boolean quoted =
        text.length() > 1
            && "'‘".indexOf(text.charAt(0)) >= 0
            && "'’".indexOf(text.charAt(text.length() - 1)) >= 0;
    return quoted ? text.substring(1, text.length() - 1) : text;
  }

  /** An object that is equal for trees that differ only in where they were written. */
  public Object plain() {
    Map<String, Object> inner = new TreeMap<>();
    children.forEach((key, child) -> inner.put(key, child.plain()));
    return List.of(kind, text, inner);
  }

  private String spelling(String key) {
    if (children.containsKey(key)) {
      return key;
    }
    List<String> keys = List.copyOf(children.keySet());
    int found = Names.find(key, keys);
    return found < 0 ? key : keys.get(found);
  }
}
