package umwelt.scenario.warnings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import umwelt.model.Names;
import umwelt.scenario.sweep.Template;
import umwelt.scenario.text.Document;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.Tree.Kind;
import umwelt.scenario.text.TreeWriter;

/** Warns of sweeps and overrides that reach less, or other things, than they seem to. */
public record OverrideWarnings(
    Document document, Template template, Tree overrides, Consumer<String> warnings) {
  private static final int SHORTEST_MISSPELT = 3;
  private static final int MOST_LINKS = 4;

  public void tell() {
    List<List<String>> moved = new ArrayList<>(template.sweep.paths());
    overrides
        .without("sweep")
        .leaves()
        .forEach(
            (path, value) -> {
              if (!path.isEmpty() && !value.is(Kind.NULL)) {
                moved.add(path);
              }
            });
    moved.stream().filter(path -> !template.isOwn(path)).forEach(path -> followers(path, path, 0));
    populations(moved);
    repeatedConditions();
  }

  /** {@code key} is the moved key, or one of the user's own that substitutes it. */
  private void followers(List<String> moved, List<String> key, int links) {
    for (Document.Substitution substitution : document.substitutions()) {
      List<String> source = substitution.source();
      if (!Tree.overlap(source, key) || substitution.target().get(0).equalsIgnoreCase("sweep")) {
        continue;
      }
      List<String> follower =
          new ArrayList<>(
              substitution.target().stream().takeWhile(part -> !part.startsWith("[")).toList());
      boolean inList = follower.size() < substitution.target().size();
      if (!inList && source.size() < key.size()) {
        follower.addAll(key.subList(source.size(), key.size()));
        // The file may give the follower a value of its own.
        if (!template.written.get(follower).plain().equals(template.written.get(key).plain())) {
          continue;
        }
      }
      if (template.isOwn(follower) && links < MOST_LINKS && !follower.equals(key)) {
        followers(moved, follower, links + 1);
      } else if (!template.isOwn(follower)
          && !isSet(follower)
          && !follower.get(0).equalsIgnoreCase("name")) {
        boolean swept = template.sweep.changes(moved);
        warnings.accept(
            substitution.origin()
                + ": "
                + String.join(".", follower)
                + " does not follow "
                + String.join(".", moved)
                + (swept ? " in the sweep" : " as --set gives it")
                + ", because substitutions are made first. To move both, give each ${NAME}, and "
                + (swept ? "sweep" : "set")
                + " that top-level key of your own");
      }
    }
  }

  private boolean isSet(List<String> path) {
    return template.sweep.changes(path)
        || overrides.leaves().keySet().stream()
            .anyMatch(set -> !set.isEmpty() && Tree.overlap(set, path));
  }

  private void populations(List<List<String>> moved) {
    List<String> known = List.copyOf(template.written.get("populations").children().keySet());
    Set<String> named = new TreeSet<>(overrides.get("populations").children().keySet());
    moved.stream()
        .filter(path -> path.size() > 1 && path.get(0).equalsIgnoreCase("populations"))
        .forEach(path -> named.add(path.get(1)));
    for (String name : named) {
      if (known.isEmpty() || Names.find(name, known) >= 0) {
        continue;
      }
      String advice = Names.advice(name, known);
      boolean swept = template.sweep.changes(List.of("populations", name));
      Tree given = overrides.get(List.of("populations", name));
      if (!swept && given.is(Kind.NULL)) {
        warnings.accept(
            "--set: populations." + name + ": there is no such population to remove. " + advice);
      } else if (advice.startsWith("Did") && name.length() >= SHORTEST_MISSPELT) {
        warnings.accept(
            (swept ? "sweep" : "--set")
                + ": populations."
                + name
                + " is not in the scenario, so this adds a population. "
                + advice);
      }
    }
  }

  private void repeatedConditions() {
    Map<String, Integer> seen = new HashMap<>();
    for (int c = 0; c < template.sweep.conditions(); c++) {
      Integer first = seen.putIfAbsent(TreeWriter.inline(template.sweep.assignments(c)), c);
      if (first != null) {
        warnings.accept(
            "sweep: conditions "
                + first
                + " and "
                + c
                + " are the same, and give the same rows. For independent repeats, set replicates");
        return;
      }
    }
  }
}
