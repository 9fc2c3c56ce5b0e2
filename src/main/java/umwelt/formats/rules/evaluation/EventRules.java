package umwelt.formats.rules.evaluation;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared.Verb;

/** The rules that change who lives and who is linked. They apply once a move's values are known. */
public final class EventRules {
  private final Map<Verb, List<BirthRule>> births = new EnumMap<>(Verb.class);
  private final Map<Verb, List<LinkRule>> links = new EnumMap<>(Verb.class);

  public void add(Verb verb, BirthRule rule) {
    births.computeIfAbsent(verb, first -> new ArrayList<>()).add(rule);
  }

  public void add(Verb verb, LinkRule rule) {
    links.computeIfAbsent(verb, first -> new ArrayList<>()).add(rule);
  }

  public List<BirthRule> births(Verb verb) {
    return births.getOrDefault(verb, List.of());
  }

  public List<BirthRule> births() {
    return births.values().stream().flatMap(List::stream).toList();
  }

  public List<LinkRule> links(Verb verb) {
    return links.getOrDefault(verb, List.of());
  }

  public List<LinkRule> links() {
    return links.values().stream().flatMap(List::stream).toList();
  }

  /** All that they may evaluate. */
  public List<Expression> expressions() {
    List<Expression> all = new ArrayList<>();
    Stream.concat(births().stream().map(BirthRule::rule), links().stream().map(LinkRule::rule))
        .forEach(
            rule -> {
              all.add(rule.condition());
              all.addAll(rule.outcomes().expressions());
            });
    births()
        .forEach(
            birth -> birth.values().values().forEach(given -> all.addAll(given.expressions())));
    links().forEach(link -> all.add(link.weight()));
    return all;
  }
}
