package umwelt.world.grid;

/**
 * The traces of visits. Each cell remembers its two latest visitors, so nobody senses their own.
 */
final class VisitMarks {
  private final int lifetime;
  private final int[] latestSeat;
  private final int[] latestStep;
  private final int[] otherStep;

  VisitMarks(int places, int lifetime) {
    this.lifetime = lifetime;
    latestSeat = new int[places];
    latestStep = new int[places];
    otherStep = new int[places];
  }

  /** Steps count from 1, so 0 is never. */
  void leave(int place, int seat, int step) {
    if (latestSeat[place] != seat) {
      otherStep[place] = latestStep[place];
      latestSeat[place] = seat;
    }
    latestStep[place] = step;
  }

  boolean isMarked(int place, int seat, int step) {
    int left = latestSeat[place] == seat ? otherStep[place] : latestStep[place];
    return left > 0 && step - left <= lifetime;
  }
}
