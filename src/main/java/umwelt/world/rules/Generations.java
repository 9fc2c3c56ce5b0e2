package umwelt.world.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.evaluation.SeatNumbers;
import umwelt.formats.rules.execution.MoveEvents.Child;
import umwelt.formats.rules.execution.Movement;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.world.shared.Lives;
import umwelt.world.shared.SeatChanges;
import umwelt.world.shared.WorldTables;

/** Applies the deaths, the births and the new roles of each move to an episode's frame. */
final class Generations {
  /** The table of the counts that go on from episode to episode. */
  static final String COUNTS = "counts";

  private static final int MOST_BIRTHS = 999_999_999;

  private final RuleWorld world;
  private final Frame frame;
  private final Declared deaths;
  private final @Nullable Declared role;
  private final @Nullable Positions positions;
  private final int founders;
  private final int most;
  private Lives lives;
  private int living;
  private int nextSerial;
  private int highestSeat;
  private boolean limitReached;

  /**
   * For each row after the last change: its seat's row before, or −1 for a new seat and the dead.
   */
  private int[] seatsBefore = {};

  Generations(RuleWorld world, Frame frame, Lives lives, WorldTables tables, int founders) {
    this.world = world;
    this.frame = frame;
    this.lives = lives;
    this.founders = founders;
    deaths = Objects.requireNonNull(world.internal(Inputs.DEATHS));
    role = world.internal(Inputs.ROLE);
    positions = world.rules.positions();
    most = world.mostAgents(founders);
    living = lives.size();
    Map<String, double[]> counts = tables.own().getOrDefault(COUNTS, Map.of());
    double[] atFirst = {founders};
    nextSerial = (int) counts.getOrDefault("agents", atFirst)[0];
    highestSeat = (int) counts.getOrDefault("seats", atFirst)[0];
    frame.set(deaths, new double[living]);
    frame.number(new SeatNumbers(lives.seats(), living, highestSeat, deaths));
    countChildren(List.of());
  }

  Lives lives() {
    return lives;
  }

  int living() {
    return living;
  }

  int[] seatsBefore() {
    return seatsBefore;
  }

  int limitReached() {
    return limitReached ? most : 0;
  }

  Map<String, double[]> counts() {
    return new TreeMap<>(
        Map.of("agents", new double[] {nextSerial}, "seats", new double[] {highestSeat}));
  }

  /**
   * Call it when the move is made. The children first observe at {@code step} of {@code episode}.
   * Null if the rows stay as they are.
   */
  @Nullable SeatChanges apply(List<Child> called, int episode, int step) {
    double[] dying = frame.column(deaths);
    BitSet dead = new BitSet();
    for (int row = 0; row < living; row++) {
      if (dying[row] != 0) {
        dead.set(row);
      }
    }
    if (called.isEmpty() && dead.isEmpty() && living == lives.size()) {
      countChildren(called);
      return null;
    }
    // Of several rules that replace one agent, the last wins.
    SortedMap<Integer, Child> successors = new TreeMap<>();
    called.stream()
        .filter(child -> child.rule().replaces())
        .forEach(child -> successors.put(child.caller(), child));
    successors.keySet().forEach(dead::set);
    List<Child> born = new ArrayList<>(successors.values());
    for (Child child : called) {
      if (!dead.get(child.caller())) {
        born.add(child);
      }
    }
    Set<Child> unmoved = Collections.newSetFromMap(new IdentityHashMap<>());
    born = withinLimit(withRoom(born, successors.keySet(), unmoved, step == 1), dead.cardinality());
    countChildren(born);
    return reseat(born, dead, unmoved, episode, step);
  }

  /**
   * Leaves out the children whose cells are full. One that replaces an agent is born all the same,
   * on that agent's cell, and is put in {@code unmoved}.
   */
  private List<Child> withRoom(
      List<Child> children, Set<Integer> replaced, Set<Child> unmoved, boolean betweenEpisodes) {
    if (positions == null
        || !positions.space().isGrid()
        || (betweenEpisodes && !positions.cell().is(Modifier.KEPT))) {
      return children;
    }
    if (!replaced.isEmpty()) {
      double[] staying = frame.column(deaths).clone();
      replaced.forEach(row -> staying[row] = 0);
      frame.set(deaths, staying);
    }
    int[] cells = new int[children.size()];
    double[] lots = new double[cells.length];
    for (int c = 0; c < cells.length; c++) {
      Child child = children.get(c);
      double own = frame.value(positions.cell(), child.caller());
      double wanted = given(child, positions.cell(), own);
      cells[c] = child.rule().replaces() && wanted == own ? -1 : positions.cellOf(wanted);
      lots[c] = child.lot();
    }
    boolean[] granted = Movement.grant(cells, lots, frame);
    List<Child> born = new ArrayList<>();
    for (int c = 0; c < cells.length; c++) {
      if (granted[c] || children.get(c).rule().replaces()) {
        born.add(children.get(c));
      }
      if (!granted[c]) {
        unmoved.add(children.get(c));
      }
    }
    return born;
  }

  /** Those who replace an agent are always born, and the others by their lots. */
  private List<Child> withinLimit(List<Child> children, int dead) {
    int room = positions == null ? Integer.MAX_VALUE : positions.space().room();
    long excess = (long) living - dead + children.size() - Math.min(most, room);
    if (excess <= 0) {
      return children;
    }
    Set<Child> refused = Collections.newSetFromMap(new IdentityHashMap<>());
    children.stream()
        .filter(child -> !child.rule().replaces())
        .sorted(Comparator.comparingDouble(Child::lot).reversed())
        .limit(excess)
        .forEach(refused::add);
    limitReached |= most < room && !refused.isEmpty();
    return children.stream().filter(child -> !refused.contains(child)).toList();
  }

  private SeatChanges reseat(
      List<Child> born, BitSet dead, Set<Child> unmoved, int episode, int step) {
    if ((long) nextSerial - founders + born.size() > MOST_BIRTHS) {
      throw new BadInputException(
          "one world has had "
              + Numbers.count(MOST_BIRTHS, "birth")
              + ", and its children's numbers are used up. Shorten the run");
    }
    int survivors = living - dead.cardinality() + born.size();
    int[] from = new int[living + born.size()];
    seatsBefore = new int[from.length];
    Arrays.fill(seatsBefore, -1);
    // The children that replace agents come first among the born, in the order of their seats.
    int[] rows = new int[born.size()];
    int row = 0;
    int child = 0;
    for (int before = 0, last = survivors; before < living; before++) {
      if (!dead.get(before)) {
        seatsBefore[row] = before;
        from[row++] = before;
        continue;
      }
      from[last++] = before;
      if (child < rows.length
          && born.get(child).rule().replaces()
          && born.get(child).caller() == before) {
        seatsBefore[row] = before;
        rows[child++] = row;
        from[row++] = -1;
      }
    }
    for (; child < rows.length; child++) {
      rows[child] = row;
      from[row++] = -1;
    }
    Map<Declared, double[]> values = valuesOf(born, unmoved);
    SortedMap<Integer, Integer> heirs = new TreeMap<>();
    Declared keepsCounts = world.internal(Inputs.KEEPS_COUNTS);
    Lives after = lives.map(column -> Frame.gather(column, from));
    for (int c = 0; c < rows.length; c++) {
      int parent = born.get(c).parent();
      after.serials()[rows[c]] = nextSerial++;
      after.founders()[rows[c]] = lives.founders()[parent];
      after.parents()[rows[c]] = lives.serials()[parent];
      after.seats()[rows[c]] =
          born.get(c).rule().replaces() ? lives.seats()[born.get(c).caller()] : ++highestSeat;
      after.bornInEpisode()[rows[c]] = episode;
      after.bornAtStep()[rows[c]] = step;
      if (keepsCounts != null && frame.value(keepsCounts, parent) == 1) {
        heirs.put(rows[c], parent);
      }
    }
    lives = after;
    living = survivors;
    frame.reseat(
        from,
        new SeatNumbers(lives.seats(), living, highestSeat, deaths),
        world.rules.rules().variables(),
        variable -> variable.equals(deaths) || world.rules.readPreviously().contains(variable));
    double[] marks = new double[from.length];
    Arrays.fill(marks, living, marks.length, 1);
    frame.set(deaths, marks);
    values.forEach((variable, ofChildren) -> frame.set(variable, rows, ofChildren));
    return new SeatChanges(from, living, lives, heirs);
  }

  /** What the children are born with: what their rules give, and else what they inherit. */
  private Map<Declared, double[]> valuesOf(List<Child> born, Set<Child> unmoved) {
    Map<Declared, double[]> values = new LinkedHashMap<>();
    for (Declared variable : born.isEmpty() ? List.<Declared>of() : world.ofNewborn) {
      double[] column = new double[born.size()];
      boolean inherited =
          variable.is(Modifier.TRAIT)
              || variable.equals(role)
              || world.populationFlags.containsValue(variable);
      for (int c = 0; c < column.length; c++) {
        Child child = born.get(c);
        if (variable.isPosition()) {
          double own = frame.value(variable, child.caller());
          column[c] = unmoved.contains(child) ? own : given(child, variable, own);
          column[c] =
              frame.positions().space().isGrid()
                  ? column[c]
                  : Movement.settleAlone(variable, 0, column[c], frame);
        } else {
          column[c] =
              given(
                  child, variable, inherited ? frame.value(variable, child.parent()) : Double.NaN);
        }
      }
      values.put(variable, column);
    }
    double[] roles = role == null ? null : values.get(role);
    values.forEach(
        (variable, column) -> {
          for (int c = 0; roles != null && c < column.length; c++) {
            // It may have been given what only another role has.
            column[c] = variable.belongsTo((int) roles[c]) ? column[c] : Double.NaN;
          }
        });
    Declared children = world.internal(Inputs.CHILDREN);
    if (children != null) {
      values.put(children, new double[born.size()]);
    }
    return values;
  }

  private static double given(Child child, Declared variable, double otherwise) {
    int position = 0;
    for (Declared named : child.rule().values().keySet()) {
      if (named.equals(variable) && !Double.isNaN(child.values()[position])) {
        return child.values()[position];
      }
      position++;
    }
    return otherwise;
  }

  private void countChildren(List<Child> born) {
    Declared children = world.internal(Inputs.CHILDREN);
    if (children != null) {
      double[] counts = new double[lives.size()];
      born.forEach(child -> counts[child.parent()]++);
      frame.set(children, counts);
    }
  }
}
