package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;
import static umwelt.world.rules.plain.Phrase.truth;
import static umwelt.world.rules.plain.PlainState.WORLD;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the rules of a living world can ask. A view's seat is an id, as in {@link PlainState}. */
final class LivingPast implements Past {
  /** {@code parent} is −1 for a founder. */
  record Agent(int seat, int parent, int founder, int episode, int step) {}

  final RandomLivingWorld world;

  /** All who have ever lived, by id. */
  final List<Agent> agents = new ArrayList<>();

  PlainState before;
  PlainState now;
  PlainState after;
  int episode;
  int step;
  int highestSeat;
  long key;

  /** What the real evaluator has shown in this episode, by step from 0. */
  List<RealRun.Step> real;

  LivingPast(RandomLivingWorld world) {
    this.world = world;
  }

  static LivingPast of(View view) {
    return (LivingPast) view.past();
  }

  View view(int id, boolean moving, long stream) {
    int number = id >= 0 ? seat(id) - 1 : id == WORLD ? 0 : PlainState.cell(id) - 1;
    return new View(this, step, moving, id, id == WORLD, new Dice(key, stream, step, number));
  }

  int seat(int id) {
    return agents.get(id).seat();
  }

  /** −1 for a cell and for the world. */
  int role(int id) {
    return id < 0 ? -1 : (int) now.get(id, "role");
  }

  PlainState state(View view) {
    return view.step() < step ? before : view.step() > step ? after : now;
  }

  /** The id of whoever lives at a seat, or null. The numbers wrap round. */
  Integer at(double seat, View view) {
    return isNaN(seat)
        ? null
        : state(view).living.get(Math.floorMod(Math.round(seat) - 1, highestSeat) + 1);
  }

  @Override
  public double value(String name, View view) {
    PlainState state = state(view);
    PlainSpace space = world.space;
    int id = view.seat();
    double cell = id < WORLD ? PlainState.cell(id) : state.get(id, "cell");
    return switch (name) {
      case "seat" -> seat(id);
      case "seats" -> state.living.size();
      case "step" -> view.step();
      case "episode" -> episode;
      case "round" -> state.get(WORLD, name);
      case "weight" -> view.weight();
      case "alive" -> 1 - Math.signum(state.get(id, RandomLivingWorld.DEATH));
      case "action" -> state.get(id, view.moving() ? "next action" : name);
      case "partner" -> state.get(id, view.moving() ? "next partner" : name);
      case "cell" -> cell;
      case "x" -> space != null && space.isGrid() ? space.x(cell) : state.get(id, name);
      case "y" -> space != null && space.isGrid() ? space.y(cell) : state.get(id, name);
      case "empty" -> isNaN(cell) ? NaN : truth(state.crowd(cell) == 0);
      case "letter" -> isNaN(cell) ? NaN : space.letter(cell);
      case "dx" -> way("x", view.own(), view);
      case "dy" -> way("y", view.own(), view);
      case "distance" -> space.distance(value("dx", view), value("dy", view));
      case "direction" -> PlainSpace.direction(value("dx", view), value("dy", view));
      default ->
          switch (world.owner(name)) {
            case WORLD -> state.get(WORLD, name);
            case CELL -> isNaN(cell) ? NaN : state.get(PlainState.cell(cell), name);
            case AGENT -> state.get(id, name);
          };
    };
  }

  /**
   * Goes through all agents or cells, and gives the ids of a group's members with their weights.
   *
   * @param span such as "others" or "empty cells"
   * @param role −1 for any
   * @param reach "here", "beside", "within" or nothing
   */
  Map<Integer, Double> members(String span, int role, String reach, double radius, View view) {
    PlainState state = state(view);
    int own = view.seat();
    Map<Integer, Double> members = new LinkedHashMap<>();
    for (int id : span.endsWith("cells") ? world.cells : state.living.values()) {
      View there = view.at(id, 1);
      Double weight =
          switch (span) {
            case "neighbours" -> state.weight(id, own);
            case "followers" -> state.weight(own, id);
            default -> (Double) 1.0;
          };
      boolean belongs =
          switch (span) {
            case "others" -> id != own;
            case "strangers" -> id != own && state.weight(id, own) == null;
            case "other cells" -> value("cell", there) != value("cell", view);
            case "empty cells" -> value("empty", there) == 1;
            default -> weight != null;
          };
      if (belongs
          && (role < 0 || state.get(id, "role") == role)
          && (reach.isEmpty() || reaches(reach, radius, own, there))) {
        members.put(id, weight);
      }
    }
    return members;
  }

  private boolean reaches(String reach, double radius, int from, View there) {
    double dx = way("x", from, there);
    double dy = way("y", from, there);
    return reach.equals("within")
        ? world.space.distance(dx, dy) <= radius + 1e-9
        : Math.abs(dx) + Math.abs(dy) == (reach.equals("here") ? 0 : 1);
  }

  private double way(String axis, int from, View there) {
    PlainSpace space = world.space;
    return space.way(
        value(axis, there.at(from, 1)),
        value(axis, there),
        axis.equals("x") ? space.width() : space.height());
  }
}
