package umwelt.scenario.text;

import com.typesafe.config.ConfigUtil;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import umwelt.scenario.text.Tree.Kind;

/** Writes a tree as HOCON that reads back as the same tree. */
public final class TreeWriter {
  private static final int WIDEST = 80;
  private static final Pattern WORD =
      Pattern.compile("(?!include$|null|true.|false.)[A-Za-z][A-Za-z0-9_-]*");
  private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9][0-9]{0,17})(\\.[0-9]+)?");
  private static final List<String> FIRST = List.of("name", "type", "size", "episode", "world");

  private TreeWriter() {}

  /** A whole file. */
  public static String document(Tree root) {
    StringBuilder out = new StringBuilder();
    fields(root, "", out);
    return out.toString();
  }

  /** A value on one line. */
  public static String inline(Tree tree) {
    return switch (tree.kind()) {
      case NULL -> "null";
      case TEXT -> NUMBER.matcher(tree.text()).matches() ? tree.text() : key(tree.text());
      case LIST ->
          tree.items().stream().map(TreeWriter::inline).collect(Collectors.joining(", ", "[", "]"));
      case SECTION ->
          ordered(tree).stream()
              .map(field -> key(field.getKey()) + " = " + inline(field.getValue()))
              .collect(Collectors.joining(", ", "{", "}"));
    };
  }

  public static String path(List<String> keys) {
    return keys.stream().map(TreeWriter::key).collect(Collectors.joining("."));
  }

  private static String key(String key) {
    return WORD.matcher(key).matches() ? key : ConfigUtil.quoteString(key);
  }

  private static void fields(Tree section, String indent, StringBuilder out) {
    for (Map.Entry<String, Tree> field : ordered(section)) {
      out.append(indent).append(key(field.getKey()));
      Tree value = field.getValue();
      while (value.is(Kind.SECTION) && value.children().size() == 1) {
        out.append('.').append(key(value.children().keySet().iterator().next()));
        value = value.items().get(0);
      }
      out.append(value.is(Kind.SECTION) ? " " : " = ");
      value(value, indent, out);
    }
  }

  private static void value(Tree value, String indent, StringBuilder out) {
    String text = value.text();
    if (value.is(Kind.SECTION) && !value.children().isEmpty()) {
      out.append("{\n");
      fields(value, indent + "  ", out);
      out.append(indent).append('}');
    } else if (value.is(Kind.LIST) && inline(value).length() > WIDEST) {
      out.append("[\n");
      value.items().forEach(item -> out.append(indent).append("  ").append(inline(item) + "\n"));
      out.append(indent).append(']');
    } else if (text.contains("\n") && text.matches("[\\x20\\x21\\x23-\\x7E\\n]*")) {
      out.append("\"\"\"").append(text).append("\"\"\"");
    } else {
      out.append(inline(value));
    }
    out.append('\n');
  }

  /** Plain values come before sections, and what names a thing comes first. */
  private static List<Map.Entry<String, Tree>> ordered(Tree section) {
    return section.children().entrySet().stream()
        .sorted(
            Comparator.comparing((Map.Entry<String, Tree> f) -> f.getValue().is(Kind.SECTION))
                .thenComparing(field -> !FIRST.contains(field.getKey())))
        .toList();
  }
}
