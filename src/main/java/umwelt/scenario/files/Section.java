package umwelt.scenario.files;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.formats.table.Workbook;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.Tree.Kind;
import umwelt.world.Settings;

/** Reads typed values from a section or list of a scenario, and places each fault. */
public record Section(Tree tree, String path, Attachments attachments) implements Settings {
  @Override
  public boolean has(String key) {
    return !tree.get(key).is(Kind.NULL);
  }

  @Override
  public double number(String key, double least, double most) {
    String text = numeral(key, "a number");
    double value = placed(key, () -> Numerals.parse(text));
    if (value < least || value > most) {
      throw outside(key, text, least, most);
    }
    return value;
  }

  @Override
  public int integer(String key, int least, int most) {
    number(key, least, most);
    return (int) whole(key);
  }

  public long whole(String key) {
    String text = numeral(key, "a whole number");
    return placed(key, () -> Numerals.parseWhole(text));
  }

  @Override
  public boolean flag(String key) {
    String typed = scalar(key, "true or false");
    String text =
        typed.matches("(?i)true|yes|on|false|no|off") || attachments.parameters().names().isEmpty()
            ? typed
            : flagOf(key, typed);
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw fault(key, "must be true or false, not " + text);
    };
  }

  @Override
  public String text(String key) {
    return attachments.parameters().substitute(scalar(key, "text"));
  }

  @Override
  public int choice(String key, List<String> labels, String what) {
    String typed = scalar(key, what);
    return find(key, Names.find(typed, labels) >= 0 ? typed : text(key), labels, what);
  }

  @Override
  public int named(String key, List<String> labels, String what) {
    return find(key, key, labels, what);
  }

  @Override
  public <E extends Enum<E>> E keyword(String key, Class<E> type) {
    List<String> words = Arrays.stream(type.getEnumConstants()).map(Names::keyword).toList();
    String typed = scalar(key, "one of " + Names.list(words)).replaceAll("[_ ]", "-");
    String word = Names.find(typed, words) >= 0 ? typed : text(key).replaceAll("[_ ]", "-");
    return type.getEnumConstants()[placed(key, () -> Names.require(word, words, "a choice here"))];
  }

  @Override
  public boolean isList(String key) {
    return tree.get(key).is(Kind.LIST);
  }

  @Override
  public boolean isSection(String key) {
    return tree.get(key).is(Kind.SECTION);
  }

  @Override
  public Section inside(String key) {
    if (tree.get(key).is(Kind.TEXT)) {
      throw fault(key, "must be a section, { KEY = VALUE }, or a list, [a, b], not " + text(key));
    }
    return new Section(tree.get(key), pathOf(key), attachments);
  }

  @Override
  public List<String> keys() {
    return tree.children().keySet().stream().filter(key -> tree.is(Kind.LIST) || has(key)).toList();
  }

  @Override
  public List<String> keysWithNulls() {
    return List.copyOf(tree.children().keySet());
  }

  @Override
  public void allowOnly(List<String> keys) {
    for (String key : tree.children().keySet()) {
      if (Names.find(key, keys) < 0) {
        String close = Names.advice(key, keys);
        throw fault(
            key,
            "unknown key. "
                + (path.startsWith("populations") && !close.startsWith("Did")
                    ? ForeignNames.advice(key).orElse(close)
                    : close));
      }
    }
  }

  @Override
  public String fileText(String key) {
    String name = attachments.parameters().substitute(scalar(key, "a file's name"));
    return placed(key, () -> attachments.files().text(name));
  }

  @Override
  public GenerativeModel model(String key) {
    fileText(key);
    ModelLoader loader =
        new ModelLoader(attachments, text(key), false, ModelLoader.Designer.ONE_STEP);
    GenerativeModel model = inFile(loader::load);
    if (loader.assumesFirstEpisode()) {
      throw fault(
          key,
          "only an agent's model can read episode. To alter this world, give it a parameter, and"
              + " set that in world.changes");
    }
    return model;
  }

  @Override
  public <T> T parse(String key, BiFunction<Source, String, T> parser) {
    String text = fileText(key);
    return inFile(() -> parser.apply(new Source(text(key), attachments.files().notes()), text));
  }

  @Override
  public <T> T parseTable(String key, String sheetKey, BiFunction<Source, String, T> parser) {
    String name = attachments.parameters().substitute(scalar(key, "a file's name"));
    String sheet = has(sheetKey) ? text(sheetKey) : null;
    byte[] bytes = placed(key, () -> attachments.files().bytes(name));
    if (sheet != null && !Workbook.is(bytes)) {
      warn(sheetKey, "has no effect, since " + name + " is not a workbook. Leave it out");
    }
    String text = placed(key, () -> InputFiles.table(name, bytes, sheet, pathOf(sheetKey)));
    return inFile(() -> parser.apply(new Source(name, attachments.files().notes()), text));
  }

  @Override
  public void warn(String key, String message) {
    attachments
        .files()
        .notes()
        .accept(tree.get(key).origin() + ": " + pathOf(key) + ": " + message);
  }

  @Override
  public ScenarioParameters parameters() {
    return attachments.parameters();
  }

  /** The same section under other parameters. */
  public Section with(ScenarioParameters parameters) {
    return new Section(tree, path, attachments.with(parameters));
  }

  /** Reads a file, whose faults have their own place. */
  public static <T> T inFile(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BadInputException inTheFile) {
      throw new Placed(String.valueOf(inTheFile.getMessage()));
    }
  }

  /** A fault whose message begins with its place. */
  public static BadInputException placedFault(String message) {
    return new Placed(message);
  }

  /** Whether a fault's message begins with its place already. */
  public static boolean isPlaced(BadInputException fault) {
    return fault instanceof Placed;
  }

  /** A number as it is typed, or as its arithmetic gives it. */
  private String numeral(String key, String wanted) {
    String text = scalar(key, wanted);
    boolean named = attachments.parameters().mayBeNamedIn(text) && text.matches("\\p{L}.*");
    if (Numerals.isNumber(text) || !(named || text.matches(".+[-+*/^(].*|[-(].*\\p{L}.*"))) {
      return text;
    }
    return ScenarioParameters.spelt(placed(key, () -> attachments.parameters().evaluate(text)));
  }

  private String flagOf(String key, String typed) {
    String text = numeral(key, "true or false");
    return Numerals.isNumber(text) && !text.equals(typed)
        ? Boolean.toString(Numerals.parse(text) != 0)
        : text;
  }

  @Override
  public BadInputException fault(String key, String message) {
    String origin = tree.get(key).origin();
    return new Placed(origin + ": " + pathOf(key) + ": " + message);
  }

  /** Gives a fault that has no place yet this key's. */
  public <T> T placed(String key, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BadInputException fault) {
      throw fault instanceof Placed ? fault : fault(key, String.valueOf(fault.getMessage()));
    }
  }

  public String pathOf(String key) {
    return tree.is(Kind.LIST) ? path + "[" + key + "]" : path.isEmpty() ? key : path + "." + key;
  }

  BadInputException outside(String key, String text, double least, double most) {
    String range =
        most >= Integer.MAX_VALUE && Numerals.parse(text) < least
            ? "be at least " + Numbers.brief(least)
            : "lie between " + Numbers.brief(least) + " and " + Numbers.brief(most, 10);
    return fault(key, "must " + range + ", not " + text);
  }

  /** A label, or else its number. */
  private int find(String key, String label, List<String> labels, String what) {
    if (Names.find(label, labels) < 0
        && label.matches("[0-9]{1,9}")
        && Integer.parseInt(label) < labels.size()) {
      return Integer.parseInt(label);
    }
    return placed(key, () -> Names.require(label, labels, what));
  }

  private String scalar(String key, String wanted) {
    Tree value = tree.get(key);
    if (value.is(Kind.NULL)) {
      throw fault(key, "is missing; give it " + wanted);
    }
    if (!value.is(Kind.TEXT)) {
      String hint = value.is(Kind.LIST) ? "list. To try several values, use sweep" : "section";
      throw fault(key, "must be " + wanted + ", not a " + hint);
    }
    return value.unquoted();
  }

  private static final class Placed extends BadInputException {
    private static final long serialVersionUID = 1;

    Placed(String message) {
      super(message);
    }
  }
}
