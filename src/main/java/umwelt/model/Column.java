package umwelt.model;

/** One column of a table while it is being filled in. Every entry starts at 0. */
public interface Column {
  /** Adds to the probability of one outcome or next state. */
  void add(int index, double probability);

  /** Adds the same amount to every entry. */
  void addToAll(double probability);
}
