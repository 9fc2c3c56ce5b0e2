package umwelt.formats.source;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import umwelt.model.BadInputException;
import umwelt.model.HeapBudget;
import umwelt.model.Numbers;
import umwelt.model.Variable;

/** The file being read: where its faults and notes go, and what reading it may cost. */
public final class Source {
  static final int MOST_CHARACTERS = 200_000_000;
  public static final int MOST_VARIABLES = 1000;
  static final int MOST_VALUES = 100_000;

  private static final int MOST_VALUES_IN_ALL = 500_000;
  private static final long MOST_WORK = 60_000_000;
  private static final int MOST_NOTES = 100;
  private static final int LONGEST_QUOTED = 60;

  /** A fault whose message already starts with the file and the line. */
  private static final class Located extends BadInputException {
    private static final long serialVersionUID = 1;

    Located(String message) {
      super(message);
    }
  }

  private final String fileName;
  private final Consumer<String> notes;

  private int noted;
  private long reserved;
  private long values;
  private long workLeft = MOST_WORK;

  public Source(String fileName, Consumer<String> notes) {
    this.fileName = fileName;
    this.notes = notes;
  }

  /** Runs a parser over the text, so that every fault comes out with a place. */
  public <T> T read(String text, Supplier<T> parser) {
    if (text.length() > MOST_CHARACTERS) {
      throw fault(1, "the file has more than " + Numbers.count(MOST_CHARACTERS, "character"));
    }
    workLeft += 10L * text.length();
    try {
      // The text, and the copies made while its punctuation is mended.
      reserve(5L * text.length());
      return parser.get();
    } catch (BadInputException fault) {
      throw locate(1, fault);
    } catch (OutOfMemoryError full) {
      // The estimate cannot know what else the heap holds.
      throw locate(1, needsMoreMemory());
    }
  }

  public String fileName() {
    return fileName;
  }

  public BadInputException fault(int line, String message) {
    return new Located(place(line) + message);
  }

  /** The step's result. A fault in it that has no place yet gets this line. */
  public <T> T at(int line, Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException fault) {
      throw locate(line, fault);
    }
  }

  public BadInputException locate(int line, BadInputException fault) {
    return fault instanceof Located ? fault : fault(line, String.valueOf(fault.getMessage()));
  }

  public void note(int line, String message) {
    if (++noted <= MOST_NOTES) {
      notes.accept(place(line) + message + (noted == MOST_NOTES ? " (no more notes follow)" : ""));
    }
  }

  /** Called before allocating, so that a model too large for the heap is refused in time. */
  public void reserve(long bytes) {
    reserved += bytes;
    if (reserved > HeapBudget.forModelFile()) {
      throw needsMoreMemory();
    }
  }

  /** Counts steps of about 10 ns, so that a few wildcards cannot keep the reader busy for long. */
  public void spend(long steps) {
    workLeft -= steps;
    if (workLeft < 0) {
      throw new BadInputException(
          "the file expands into too many entries. Use fewer states, dependencies or wildcards");
    }
  }

  /** A variable with these labels, within the limits. */
  public Variable variable(String name, List<String> labels) {
    reserveValues(name, labels.size());
    return new Variable(name, labels);
  }

  /** A variable whose values are called 0, 1, 2 and so on, within the limits. */
  public Variable numbered(String name, long size) {
    reserveValues(name, size);
    return Variable.numbered(name, (int) size);
  }

  /** The user's own text in quotes, cut short if it is long. */
  public static String quote(String text) {
    boolean cut = text.length() > LONGEST_QUOTED;
    return "\"" + (cut ? text.substring(0, LONGEST_QUOTED) + "…" : text) + "\"";
  }

  /** Called before making that many labels. */
  public void reserveValues(String name, long size) {
    requireFewValues(name, size);
    values += size;
    if (values > MOST_VALUES_IN_ALL) {
      throw new BadInputException(
          "the model has more than " + Numbers.count(MOST_VALUES_IN_ALL, "label") + " in all");
    }
    reserve(250 * size);
  }

  public static void requireFewValues(String name, long size) {
    if (size > MOST_VALUES) {
      throw new BadInputException(
          name + " has more than " + Numbers.count(MOST_VALUES, "value") + ", which is the limit");
    }
  }

  private BadInputException needsMoreMemory() {

    return new BadInputException(
        "the file needs more memory than Java was given. Try java "
            + HeapBudget.flagBeyond(reserved));
  }

  private String place(int line) {
    return fileName + ":" + Math.max(1, line) + ": ";
  }
}
