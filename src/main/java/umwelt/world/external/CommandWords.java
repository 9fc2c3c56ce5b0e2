package umwelt.world.external;

import java.util.ArrayList;
import java.util.List;
import umwelt.model.BadInputException;

/** Splits a command into words, with no shell. */
public final class CommandWords {
  private CommandWords() {}

  /** Spaces part words, except inside "…" or '…'. Nothing else is special, so C:\paths survive. */
  public static List<String> split(String command) {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    boolean begun = false;
    char quote = 0;
    for (int i = 0; i < command.length(); i++) {
      char c = command.charAt(i);
      if (quote == 0 && Character.isWhitespace(c)) {
        if (begun) {
          words.add(word.toString());
        }
        word.setLength(0);
        begun = false;
        continue;
      }
      begun = true;
      if (quote == 0 && (c == '"' || c == '\'')) {
        quote = c;
      } else if (quote != 0 && c == quote) {
        quote = 0;
      } else {
        word.append(c);
      }
    }
    if (quote != 0) {
      throw new BadInputException("--world-command has a " + quote + " that is never closed");
    }
    if (begun) {
      words.add(word.toString());
    }
    if (words.isEmpty()) {
      throw new BadInputException("--world-command is empty");
    }
    return words;
  }
}
