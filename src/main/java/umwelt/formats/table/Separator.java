package umwelt.formats.table;

/** What parts the cells of a row. Of two that fit a file equally well, the earlier is taken. */
enum Separator {
  TAB('\t', "tabs"),
  SEMICOLON(';', "semicolons"),
  COMMA(',', "commas"),
  BAR('|', "bars"),
  /** Any run of spaces and tabs. */
  BLANKS(' ', "spaces");

  final char character;
  final String plural;

  Separator(char character, String plural) {
    this.character = character;
    this.plural = plural;
  }

  boolean endsCell(char c) {
    return c == character || (this == BLANKS && isBlank(c));
  }

  /** Whether the character may stand around a cell without being part of it. */
  boolean pads(char c) {
    return isBlank(c) && !(this == TAB && c == '\t');
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\u00A0';
  }
}
