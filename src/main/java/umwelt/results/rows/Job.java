package umwelt.results.rows;

/** One replicate of one condition. Jobs are independent, and their rows are written in order. */
public record Job(int condition, int replicate) {
  public static final Job FIRST = new Job(0, 0);

  public boolean isAfter(Job other) {
    return condition == other.condition ? replicate > other.replicate : condition > other.condition;
  }
}
