package umwelt.formats.rules.space;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import umwelt.model.Names;

/** The directions on a grid. */
public enum Compass {
  HERE(0, 0),
  NORTH(0, 1),
  NORTHEAST(1, 1),
  EAST(1, 0),
  SOUTHEAST(1, -1),
  SOUTH(0, -1),
  SOUTHWEST(-1, -1),
  WEST(-1, 0),
  NORTHWEST(-1, 1);

  /** By the signs of dy and dx, each from −1. */
  private static final List<Compass> BY_SIGNS =
      List.of(SOUTHWEST, SOUTH, SOUTHEAST, WEST, HERE, EAST, NORTHWEST, NORTH, NORTHEAST);

  public final int dx;
  public final int dy;

  Compass(int dx, int dy) {
    this.dx = dx;
    this.dy = dy;
  }

  public static List<String> labels() {
    return Stream.of(values()).map(Names::keyword).toList();
  }

  /** The direction of this name, which may have a hyphen. */
  public static Optional<Compass> named(String name) {
    return Stream.of(values())
        .filter(each -> each.name().equalsIgnoreCase(name.replace("-", "")))
        .findFirst();
  }

  static Compass of(double dx, double dy) {
    return BY_SIGNS.get(4 + 3 * (int) Math.signum(dy) + (int) Math.signum(dx));
  }
}
