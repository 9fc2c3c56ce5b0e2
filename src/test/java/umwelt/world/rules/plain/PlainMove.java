package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;
import static umwelt.world.rules.plain.RandomLivingWorld.DEATH;
import static umwelt.world.rules.plain.RandomLivingWorld.MOVE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import umwelt.world.rules.plain.LivingVariable.Kind;
import umwelt.world.rules.plain.LivingVariable.Owner;
import umwelt.world.rules.plain.PlainState.Link;

/** One move of a living world, within an episode or between two, as the manual orders it. */
final class PlainMove {
  private record Child(
      int caller, int parent, boolean replaces, double lot, Map<String, Double> values) {}

  private final LivingPast past;
  private final RandomLivingWorld world;
  private final Kind kind;
  private final List<Integer> livingBefore;
  private final List<Child> called = new ArrayList<>();
  private final Set<Link> cut = new HashSet<>();
  private final Set<Link> made = new HashSet<>();
  private final Map<Link, Double> weights = new HashMap<>();

  PlainMove(LivingPast past, Kind kind) {
    this.past = past;
    this.kind = kind;
    world = past.world;
    livingBefore = List.copyOf(past.now.living.values());
  }

  /** Applies the rules of these agents and cells, or of the world, all at once. */
  void apply(List<Integer> movers) {
    past.after = past.now.copy();
    List<Integer> agents = movers.stream().filter(id -> id >= 0).toList();
    for (LivingVariable variable : world.variables.values()) {
      if (variable.name.equals(MOVE)) {
        walk(variable, agents);
        continue;
      }
      for (int id : movers) {
        double value = variable.isOf(id, past.role(id)) ? result(variable, id) : NaN;
        if (!isNaN(value)) {
          give(id, variable, value);
        }
      }
      change(variable, movers);
      if (variable.name.matches("x|y")) {
        past.after.living.values().forEach(id -> settle(past.after, id, variable.name));
      }
    }
    callChildren(agents);
    callLinks(agents);
    past.now = past.after;
    past.now.living.values().removeIf(id -> past.now.get(id, DEATH) > 0);
  }

  /** In an agent's own turn, each change of place takes effect by itself. */
  private void give(int id, LivingVariable variable, double value) {
    past.after.set(id, variable.name, value);
    if (world.actsAlone() && kind == Kind.BECOMES && variable.name.matches("x|y")) {
      settle(past.after, id, variable.name);
    }
  }

  private void settle(PlainState state, int id, String axis) {
    double size = axis.equals("x") ? world.space.width() : world.space.height();
    state.set(id, axis, world.space.inside(state.get(id, axis), size));
  }

  private double result(LivingVariable variable, int id) {
    String stream = (kind == Kind.BETWEEN ? "between episodes " : "") + variable.name;
    return PlainRule.apply(
        variable.rules(kind), past.role(id), variable.labels, view(id, stream.hashCode()));
  }

  private View view(int id, long stream) {
    return past.view(id, kind == Kind.BECOMES, stream);
  }

  private double result(PlainRule rule, View view) {
    return PlainRule.apply(List.of(rule), past.role(view.own()), 0, view);
  }

  private void walk(LivingVariable variable, List<Integer> agents) {
    long stream = Dice.mix("rivals for a cell".hashCode(), kind.ordinal());
    Map<Double, Integer> arrivals = new HashMap<>();
    for (int id : agents.stream().sorted(Comparator.comparing(id -> lot(id, stream))).toList()) {
      double goal = result(variable, id);
      boolean tries = !isNaN(goal) && goal != past.now.get(id, "cell");
      boolean arrives = tries && claim(goal, past.now.crowd(goal), arrivals);
      past.after.set(id, "blocked", Phrase.truth(tries && !arrives));
      if (arrives) {
        past.after.set(id, "cell", goal);
      }
    }
  }

  private boolean claim(double cell, long crowd, Map<Double, Integer> claims) {
    return world.space.isCell(cell)
        && crowd + claims.merge(cell, 1, Integer::sum) <= world.space.room(1);
  }

  private double lot(int id, long stream) {
    return view(id, stream).dice().next();
  }

  private void change(LivingVariable variable, List<Integer> movers) {
    List<LivingVariable.Change> changes =
        variable.changes.stream().filter(change -> change.kind() == kind).toList();
    for (int c = 0; c < changes.size(); c++) {
      LivingVariable.Change change = changes.get(c);
      String stream =
          "change "
              + c
              + " of "
              + variable.name
              + (kind == Kind.BETWEEN ? " between episodes" : "");
      for (int giver : movers.stream().filter(id -> Owner.of(id) == change.giver()).toList()) {
        View view = view(giver, stream.hashCode());
        double amount = result(change.amount(), view);
        double number = change.target() == null ? 0 : change.target().in(view);
        Integer target =
            switch (variable.owner) {
              case WORLD -> (Integer) PlainState.WORLD;
              case CELL -> (Integer) PlainState.cell(number);
              case AGENT -> past.at(number, view);
            };
        if (target != null && !isNaN(amount + number)) {
          give(target, variable, past.after.get(target, variable.name) + amount);
        }
      }
    }
  }

  private long stream(String event, int rule) {
    return Dice.mix(Dice.mix(event.hashCode(), kind.ordinal()), rule);
  }

  private void callChildren(List<Integer> agents) {
    List<RandomLivingWorld.Birth> births =
        world.births.stream().filter(birth -> birth.kind() == kind).toList();
    for (int id : agents) {
      for (int b = 0; b < births.size(); b++) {
        RandomLivingWorld.Birth birth = births.get(b);
        View view = view(id, stream("birth", b));
        double given = result(birth.rule(), view);
        Integer parent = birth.replaces() ? past.at(given, view) : (Integer) id;
        for (int n = 1; parent != null && n <= (birth.replaces() ? 1 : given); n++) {
          long own = Dice.mix(stream("birth", b), n);
          Map<String, Double> values = new HashMap<>();
          birth
              .values()
              .forEach(
                  (name, rule) -> {
                    String declared = name.equals("cell") ? "the agent's cell" : name;
                    values.put(
                        name,
                        result(rule, view(id, Dice.mix(own, declared.hashCode())).at(parent, 1)));
                  });
          values.values().removeIf(value -> isNaN(value));
          called.add(new Child(id, parent, birth.replaces(), lot(id, own), values));
        }
      }
    }
  }

  private void callLinks(List<Integer> agents) {
    List<RandomLivingWorld.Linking> rules =
        world.linkings.stream().filter(rule -> rule.kind() == kind).toList();
    for (int r = 0; r < rules.size(); r++) {
      RandomLivingWorld.Linking rule = rules.get(r);
      for (int id : agents) {
        View view = view(id, stream("link", r));
        double given = result(rule.rule(), view);
        Integer other = past.at(given, view);
        if (rule.group() == null && other != null) {
          link(
              rule,
              other,
              id,
              view.at(id, Objects.requireNonNullElse(past.now.weight(other, id), 0.0)));
        } else if (rule.group() != null && !isNaN(given)) {
          rule.group().members().apply(view).stream()
              .filter(there -> rule.where() == null || rule.where().holds(there))
              .forEach(there -> link(rule, there.seat(), id, there));
        }
      }
    }
  }

  private void link(RandomLivingWorld.Linking rule, int from, int to, View view) {
    double weight = rule.weight() == null ? 1 : rule.weight().in(view);
    for (Link link :
        List.of(new Link(from, to), world.directed ? new Link(from, to) : new Link(to, from))) {
      if (from != to && !isNaN(weight)) {
        (rule.cuts() ? cut : made).add(link);
        weights.putAll(rule.weight() == null ? Map.of() : Map.of(link, weight));
      }
    }
  }

  /** Once all have moved: the deaths, the births and the links. Returns the ids of the newborn. */
  List<Integer> finish() {
    PlainState state = past.now;
    TreeMap<Integer, Child> successors = new TreeMap<>();
    called.stream()
        .filter(Child::replaces)
        .forEach(child -> successors.put(past.seat(child.caller), child));
    state.living.keySet().removeAll(successors.keySet());
    state.dead.clear();
    livingBefore.stream().filter(id -> !state.living.containsValue(id)).forEach(state.dead::add);
    state.dead.forEach(id -> state.set(id, DEATH, 1));
    List<Child> born = new ArrayList<>(successors.values());
    called.stream()
        .filter(child -> !state.dead.contains(child.caller))
        .sorted(Comparator.comparing(child -> past.seat(child.caller)))
        .forEach(born::add);
    if (world.hasGrid() && (kind == Kind.BECOMES || world.keepsPlace)) {
      findRoom(born);
    }
    int most =
        Math.min(
            world.mostAgents,
            world.hasGrid() ? world.space.room(world.cells.size()) : Integer.MAX_VALUE);
    while (state.living.size() + born.size() > most) {
      born.remove(
          born.stream()
              .filter(child -> !child.replaces)
              .max(Comparator.comparing(Child::lot))
              .orElseThrow());
    }
    livingBefore.forEach(id -> state.set(id, "children", 0));
    Map<Integer, Integer> heirs = new HashMap<>();
    List<Integer> newborn = born.stream().map(child -> bear(child, heirs)).toList();
    if (state.links != null) {
      relink(heirs);
    }
    return newborn;
  }

  /** An agent that is replaced still holds its cell, since its successor may need it. */
  private void findRoom(List<Child> born) {
    PlainState state = past.now;
    List<Double> held =
        born.stream()
            .filter(Child::replaces)
            .map(child -> state.get(child.caller, "cell"))
            .toList();
    Map<Double, Integer> claims = new HashMap<>();
    for (Child child : born.stream().sorted(Comparator.comparing(Child::lot)).toList()) {
      double own = state.get(child.caller, "cell");
      double cell = child.values.getOrDefault("cell", own);
      long crowd = state.crowd(cell) + held.stream().filter(each -> each == cell).count();
      if (child.replaces && (cell == own || !claim(cell, crowd, claims))) {
        child.values.remove("cell");
      } else if (!child.replaces && !claim(cell, crowd, claims)) {
        born.remove(child);
      }
    }
  }

  private int bear(Child child, Map<Integer, Integer> heirs) {
    PlainState state = past.now;
    int id = past.agents.size();
    int seat = child.replaces ? past.seat(child.caller) : ++past.highestSeat;
    boolean between = kind == Kind.BETWEEN;
    past.agents.add(
        new LivingPast.Agent(
            seat,
            child.parent,
            past.agents.get(child.parent).founder(),
            past.episode + (between ? 1 : 0),
            between ? 1 : past.step + 1));
    state.living.put(seat, id);
    state.set(child.parent, "children", state.get(child.parent, "children") + 1);
    List.of("role", "population")
        .forEach(name -> state.set(id, name, state.get(child.parent, name)));
    world.variables.values().stream()
        .filter(variable -> variable.modifier.equals("trait"))
        .forEach(trait -> state.set(id, trait.name, state.get(child.parent, trait.name)));
    List.of("cell", "x", "y").forEach(name -> state.set(id, name, state.get(child.caller, name)));
    List.of("children", "blocked", DEATH).forEach(name -> state.set(id, name, 0));
    state.values.get(id).putAll(child.values);
    if (world.space != null && !world.hasGrid()) {
      List.of("x", "y").forEach(axis -> settle(state, id, axis));
    }
    if (child.replaces) {
      heirs.put(child.caller, id);
      state.set(id, "next partner", state.get(child.caller, "next partner"));
    }
    return id;
  }

  private void relink(Map<Integer, Integer> heirs) {
    PlainState state = past.now;
    Map<Link, Double> edited = new HashMap<>(state.links);
    edited.keySet().removeAll(cut);
    made.forEach(link -> edited.putIfAbsent(link, 1.0));
    edited.putAll(weights);
    Set<Integer> living = Set.copyOf(state.living.values());
    state.links.clear();
    edited.forEach(
        (link, weight) -> {
          int from = heirs.getOrDefault(link.from(), link.from());
          int to = heirs.getOrDefault(link.to(), link.to());
          if (living.contains(from) && living.contains(to)) {
            state.links.put(new Link(from, to), weight);
          }
        });
  }
}
