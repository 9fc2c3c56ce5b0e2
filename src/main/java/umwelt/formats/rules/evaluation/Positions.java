package umwelt.formats.rules.evaluation;

import java.util.List;
import java.util.Set;
import umwelt.model.Space;

/** A world's space, and the variables that say where its agents are: their cells, or x and y. */
public final class Positions {
  private final Space space;
  private final List<Declared> variables;

  public Positions(Space space, List<Declared> variables) {
    this.space = space;
    this.variables = List.copyOf(variables);
    variables.forEach(Declared::markAsPosition);
  }

  public Space space() {
    return space;
  }

  public List<Declared> variables() {
    return variables;
  }

  /** On a grid. It holds a cell's index plus 1. */
  public Declared cell() {
    return variables.get(0);
  }

  /** What it takes to know where a row is. */
  public Needs ofRow() {
    return space.isGrid()
        ? new Needs(
            Set.of(new Use(cell(), Use.Time.NOW, true)),
            Set.of(),
            Set.of(Needs.Trait.STATE, Needs.Trait.CELL),
            1,
            0)
        : Needs.of(variables.get(0)).and(Needs.of(variables.get(1)));
  }

  /** What it takes to know where all agents are. */
  public Needs ofEveryone() {
    return ofRow().atSeats().with(Needs.Trait.OTHER_SEAT);
  }

  /** Read-only. The index of each row's cell, or −1 for an agent that is nowhere yet. */
  public int[] cells(Frame frame, SeatRows rows) {
    if (rows.areCells()) {
      return rows.seats();
    }
    double[] column = frame.column(cell());
    int[] cells = rows.ints(rows.size());
    for (int row = 0; row < cells.length; row++) {
      cells[row] = (int) column[column.length == 1 ? 0 : rows.seat(row)] - 1;
    }
    return cells;
  }

  /** Each row's x for axis 0, and its y for axis 1. */
  public double[] coordinates(Frame frame, SeatRows rows, int axis) {
    if (!space.isGrid()) {
      return rows.read(frame.column(variables.get(axis)));
    }
    int[] cells = cells(frame, rows);
    int columns = space.columns();
    double[] values = rows.doubles(cells.length);
    for (int row = 0; row < values.length; row++) {
      values[row] =
          cells[row] < 0 ? Double.NaN : axis == 0 ? cells[row] % columns : cells[row] / columns;
    }
    return values;
  }

  /** The index of the cell that a rule's number stands for, or −1 if it stands for none. */
  public int cellOf(double number) {
    int cell = (int) number - 1;
    return cell + 1 == number && cell >= 0 && cell < space.cells() && !space.walls().get(cell)
        ? cell
        : -1;
  }
}
