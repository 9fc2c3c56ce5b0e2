package umwelt.formats.rules.evaluation;

import java.util.Arrays;

/**
 * Which seat each of a frame's rows has, where agents are born and die. The living come first, in
 * the order of their seats. After them come those who died in the last move.
 *
 * @param numbers by row, from 1
 * @param living how many rows the living have
 * @param highest the last seat that has ever been given
 * @param deaths the variable that is 0 for as long as an agent lives
 */
public record SeatNumbers(double[] numbers, int living, int highest, Declared deaths) {
  /**
   * The row of a seat from 1, or a negative number if its agent has died. {@code before} asks for
   * the agent that had it before the last move.
   */
  int rowOf(int seat, boolean before) {
    int dead = before ? Arrays.binarySearch(numbers, living, numbers.length, seat) : -1;
    if (dead >= 0) {
      return dead;
    }
    return seat <= living && numbers[seat - 1] == seat
        ? seat - 1
        : Arrays.binarySearch(numbers, 0, Math.min(seat, living), seat);
  }
}
