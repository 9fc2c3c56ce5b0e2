package umwelt.world.rules.plain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import umwelt.world.rules.plain.RandomRules.Reach;

/** A world drawn from a seed, both as text and as what the plain evaluator needs. */
final class RandomWorld {
  static final List<String> ROLE_PLURALS = List.of("hares", "foxes");
  static final List<String> BANS = List.of("the agent cannot green", "the agent cannot blue");

  record Measure(String name, boolean shared, Phrase condition, Phrase value, String ending) {}

  /**
   * Each seat for which the condition holds adds the amount to the variable of the seat {@code
   * whom}.
   */
  record Gift(String variable, Phrase condition, Phrase whom, Phrase amount) {}

  final List<Gift> gifts = new ArrayList<>();
  final int[] roles;
  final int steps;
  final String turns;
  final String partners;

  /** Weights by the seats that a link leads from and to. Null if all are linked. */
  final Map<List<Integer>, Double> links;

  final Map<String, PlainVariable> variables = new LinkedHashMap<>();
  final List<Measure> measures = new ArrayList<>();
  private final boolean hasRoles;
  private final RandomRules draw;
  private final SplittableRandom random;

  /** A crowded one has more seats than are evaluated at once, and no groups within groups. */
  RandomWorld(long seed, boolean crowded) {
    random = new SplittableRandom(seed);
    hasRoles = random.nextBoolean();
    draw = new RandomRules(random, hasRoles);
    roles = new int[crowded ? 530 : 2 + random.nextInt(6)];
    Arrays.fill(
        roles, hasRoles ? 1 + random.nextInt(roles.length - 1) : roles.length, roles.length, 1);
    steps = crowded ? 2 : 3 + random.nextInt(4);
    turns =
        draw.any(
            "together", "together", "in-order", "random-order", hasRoles ? "by-role" : "together");
    partners = draw.any("fixed", "each-episode", "each-round");
    links = draw.oneIn(3) && !crowded ? null : links();
    drawRules(crowded ? 1 : 2);
  }

  private Map<List<Integer>, Double> links() {
    Map<List<Integer>, Double> drawn = new LinkedHashMap<>();
    for (int link = 0; link < 2 * roles.length; link++) {
      int from = random.nextInt(roles.length);
      drawn.putIfAbsent(
          List.of(from, (from + 1 + random.nextInt(roles.length - 1)) % roles.length),
          draw.any(1.0, 0.5, 2.0));
    }
    return drawn;
  }

  private void drawRules(int groups) {
    List<PlainVariable> state = declare("v", 2 + random.nextInt(3), "factor", "number");
    List<PlainVariable> shown = declare("w", 1 + random.nextInt(3), "modality", "number");
    List<PlainVariable> all = List.copyOf(variables.values());
    Set<String> atStart = Set.of("seat", "seats", "step");
    Set<String> atStep =
        Set.of("seat", "seats", "step", "round", "action", "partner", "next partner");
    Set<String> afterStep =
        Stream.concat(atStep.stream(), Stream.of("reward", "acting")).collect(Collectors.toSet());
    for (int i = 0; i < state.size(); i++) {
      PlainVariable variable = state.get(i);
      boolean seated = !variable.shared();
      // Later declarations are needed first, so the order of the text is never the right one.
      List<PlainVariable> before = state.subList(i + 1, state.size());
      if (!draw.oneIn(4)) {
        variable
            .starts()
            .addAll(
                draw.rules(
                    variable,
                    new Reach(before, List.of(), List.of(), atStart, seated, seated, true, groups),
                    false));
      }
      variable
          .becomes()
          .addAll(
              draw.rules(
                  variable,
                  new Reach(all, before, all, afterStep, seated, seated, true, groups),
                  true));
      if (seated && variable.labels().isEmpty() && draw.oneIn(3)) {
        Reach giver = new Reach(all, before, all, afterStep, true, true, true, groups);
        Phrase seat = draw.value(giver, 1).between(-20, 20).call("floor");
        gifts.add(
            new Gift(
                variable.name(),
                draw.condition(giver, 1).and(Phrase.name("seat").op(">", Phrase.number(0))),
                draw.oneIn(2) ? Phrase.name("partner") : seat.worded("seat " + seat.text()),
                draw.value(giver, 2).between(-3, 3)));
      } else {
        readAcrossRoles(variable);
      }
    }
    for (int i = 0; i < shown.size(); i++) {
      List<PlainVariable> before =
          Stream.concat(state.stream(), shown.stream().skip(i + 1)).toList();
      boolean seated = !shown.get(i).shared();
      shown
          .get(i)
          .is()
          .addAll(
              draw.rules(
                  shown.get(i),
                  new Reach(before, List.of(), all, atStep, seated, seated, true, groups),
                  false));
    }
    Reach reach = new Reach(all, List.of(), all, atStep, true, true, true, groups);
    PlainVariable reward = undeclared("reward");
    reward.is().addAll(draw.oneIn(5) ? List.of() : draw.rules(reward, reach, false));
    for (String flag :
        List.of(
            "the agent waits", "the agent leaves", "the episode ends", BANS.get(0), BANS.get(1))) {
      Phrase condition =
          draw.condition(reach, 2)
              .and(Phrase.name("step").op(">", Phrase.number(flag.endsWith("ends") ? 3 : 1)));
      undeclared(flag)
          .is()
          .addAll(draw.oneIn(3) ? List.of(certain(-1, condition, Phrase.number(1))) : List.of());
    }
    for (PlainVariable variable : all) {
      if (!variable.labels().equals(RandomRules.COLOURS)) {
        measures.add(
            new Measure(
                "of_" + variable.name(),
                variable.shared(),
                null,
                Phrase.name(variable.name()),
                "at the end"));
      }
    }
    for (int m = 0; m < 4; m++) {
      boolean shared = draw.oneIn(4);
      Reach seen = new Reach(all, List.of(), all, afterStep, !shared, !shared, true, groups);
      // Naming the seat makes a measure each agent's own, whatever else it reads.
      Phrase value = draw.value(seen, 3).op("+", Phrase.name(shared ? "seats" : "seat"));
      measures.add(
          new Measure(
              "m" + m,
              shared,
              draw.oneIn(3) ? draw.condition(seen, 1) : null,
              value,
              draw.any("at the end", "on average", "in total", "at its highest", "at its lowest")));
    }
  }

  /** Now and then the foxes' value waits for the hares' new value of the same variable. */
  private void readAcrossRoles(PlainVariable variable) {
    if (hasRoles
        && variable.labels().isEmpty()
        && !variable.shared()
        && draw.oneIn(3)
        && variable.role() < 0) {
      variable
          .becomes()
          .add(
              certain(
                  1,
                  null,
                  Groups.over(
                      "mean",
                      Phrase.name(variable.name()).afterMove(),
                      draw.any("hares", "neighbouring hares"),
                      null)));
    }
  }

  private static PlainRule certain(int role, Phrase condition, Phrase value) {
    return new PlainRule(role, false, condition, List.of(new PlainRule.Part(List.of(value), null)));
  }

  private List<PlainVariable> declare(String prefix, int count, String... kinds) {
    List<PlainVariable> declared = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String kind = draw.any(kinds);
      boolean shared = draw.oneIn(5);
      List<String> labels =
          kind.equals("number")
              ? List.of()
              : draw.oneIn(3) ? RandomRules.LEVELS : RandomRules.COLOURS;
      declared.add(
          new PlainVariable(
              prefix + i,
              kind,
              labels,
              shared,
              prefix.equals("v") && draw.oneIn(5),
              hasRoles && !shared && draw.oneIn(5) ? random.nextInt(2) : -1));
      variables.put(prefix + i, declared.get(i));
    }
    return declared;
  }

  private PlainVariable undeclared(String name) {
    variables.put(name, new PlainVariable(name, "", List.of(), false, false, -1));
    return variables.get(name);
  }

  String text() {
    List<String> lines =
        new ArrayList<>(hasRoles ? List.of("role hare", "role fox", "every role") : List.of());
    lines.add("actions: " + String.join(", ", RandomRules.COLOURS));
    for (PlainVariable variable : variables.values()) {
      lines.add(under(variable.role(), variable.declaration()));
      variable
          .starts()
          .forEach(rule -> lines.add(under(rule.role(), rule.text(variable.name() + " starts"))));
      variable
          .becomes()
          .forEach(rule -> lines.add(under(rule.role(), rule.text(variable.name() + " becomes"))));
      variable
          .is()
          .forEach(
              rule ->
                  lines.add(
                      under(
                          rule.role(),
                          rule.text(
                              variable.name()
                                  + (variable.name().startsWith("the ") ? "" : " is")))));
    }
    for (Measure measure : measures) {
      lines.add(
          (measure.condition == null ? "" : "when " + measure.condition.text() + ", ")
              + (measure.shared ? "shared " : "")
              + "measure "
              + measure.name
              + ": "
              + measure.value.text()
              + ", "
              + measure.ending);
    }
    gifts.forEach(
        gift ->
            lines.add(
                "when %s, %s of %s changes by %s"
                    .formatted(
                        gift.condition.text(),
                        gift.variable,
                        gift.whom.text(),
                        gift.amount.text())));
    lines.addAll(draw.lets);
    return String.join("\n", lines);
  }

  private static String under(int role, String statement) {
    return role < 0
        ? statement
        : "role " + (role == 0 ? "hare" : "fox") + "\n  " + statement + "\nevery role";
  }

  String scenario() {
    int foxes = Arrays.stream(roles).sum();
    String sizes =
        hasRoles
            ? "{ hare = %d, fox = %d }".formatted(roles.length - foxes, foxes)
            : "" + roles.length;
    String network =
        links == null
            ? ""
            : links.entrySet().stream()
                .map(
                    link ->
                        List.of(link.getKey().get(0) + 1, link.getKey().get(1) + 1, link.getValue())
                            .toString())
                .collect(Collectors.joining(", ", "network { directed = true, links = [", "] }"));
    return """
    steps = %d
    parameters { %s }
    world { type = rules, file = a.world, turns = %s, partners = %s, agents = %s
      %s }
    populations.hare { size = %d, type = random }
    %s
    """
        .formatted(
            steps,
            RandomRules.PARAMETERS,
            turns,
            partners,
            sizes,
            network,
            roles.length - foxes,
            hasRoles ? "populations.fox { type = random, size = " + foxes + " }" : "");
  }
}
