package umwelt.world.map;

import java.util.Arrays;
import java.util.Locale;

/** Which characters a map may have. */
public enum MapLegend {
  /** The built-in grid's, in either case. They are read as S . # G H * and 1 to 9. */
  GRID("S start, . or F floor, # wall, G goal, H hazard, * food, or a cue 1 to 9") {
    @Override
    int cellOf(int character) {
      int letter = Character.toUpperCase(character);
      return letter == 'F' ? '.' : "S.#GH*123456789".indexOf(letter) < 0 ? -1 : letter;
    }

    /** It ends in an extension, which the letters of a map's last cells cannot be taken for. */
    @Override
    boolean namesFile(String value) {
      return value.toLowerCase(Locale.ROOT).matches(".*\\.(?![sfgh]+$)[a-z]{2,8}");
    }
  },

  /** Any that can be seen, as it is typed, but for those that part or enclose cells. */
  MARKS(". floor, # wall, or a letter or a digit as a mark") {
    @Override
    int cellOf(int character) {
      int type = Character.getType(character);
      boolean unseen =
          Character.isSpaceChar(character)
              || type == Character.CONTROL
              || type == Character.FORMAT
              || type == Character.NON_SPACING_MARK;
      return unseen || MapText.WRAPPING.indexOf(character) >= 0 ? -1 : character;
    }

    /** Any extension could be marks, so an unusual one must not end rows of equal length. */
    @Override
    boolean namesFile(String value) {
      String[] rows = value.split("[/,;]", -1);
      boolean rectangle =
          rows.length > 1 && Arrays.stream(rows).allMatch(row -> row.length() == rows[0].length());
      return value.matches("(?i).*\\.(txt|csv|tsv|map)")
          || (!rectangle && value.matches("(?i)[^#]*[^.#]\\.[a-z]{2,8}"));
    }
  };

  /** What to use in place of a character that is refused. */
  final String choices;

  MapLegend(String choices) {
    this.choices = choices;
  }

  /** The character that the rows keep, or −1 for one that is no cell. */
  abstract int cellOf(int character);

  /** Whether a key's text is a file's name, and not the map itself. */
  abstract boolean namesFile(String value);
}
