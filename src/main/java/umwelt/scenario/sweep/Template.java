package umwelt.scenario.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.scenario.files.Attachments;
import umwelt.scenario.files.Defaults;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Document;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.Tree.Kind;
import umwelt.scenario.text.TreeWriter;

/**
 * A scenario with its overrides in place and its sweep still open. A swept key of the user's own
 * leaves a placeholder wherever it is substituted, which each condition fills in.
 */
public final class Template {
  private static final Pattern PLACEHOLDER =
      Pattern.compile(Tree.PLACEHOLDER + "([0-9]{1,4})" + Tree.PLACEHOLDER);

  private static final List<String> CHANGES = List.of("world", "changes");

  private final Set<String> ownKeys = new TreeSet<>();

  /** The user's own keys as the file and the overrides leave them. */
  private final Tree own;

  /** The path that each placeholder stands for. */
  private final List<List<String>> placeholders = new ArrayList<>();

  public final Sweep sweep;

  /** As the file has it, with the user's own keys. */
  public final Tree written;

  /** With the overrides and placeholders; without the sweep and the user's own keys. */
  public final Tree base;

  public Template(Document document, Tree overrides, Attachments attachments) {
    written = document.resolve();
    written.children().keySet().stream()
        .filter(key -> document.isReferenced(key) && Names.find(key, Defaults.topLevelKeys()) < 0)
        .forEach(ownKeys::add);
    // Scenarios of the first release may use these names for keys of their own.
    Stream.of(ScenarioParameters.KEY, "data").filter(document::isReferenced).forEach(ownKeys::add);
    Tree ownOverrides = only(overrides, true);
    Tree resolved = ownOverrides.children().isEmpty() ? written : document.resolve(ownOverrides);
    own = only(resolved, true);
    sweep = new Sweep(new Section(resolved, "", attachments).inside("sweep"), overrides);
    Tree marked = ownOverrides;
    for (List<String> path : openOwnPaths(Overrides.apply(resolved, overrides))) {
      marked = marked.overlaid(Tree.text(placeholder(placeholders.size()), "sweep").at(path));
      placeholders.add(path);
    }
    Tree open = placeholders.isEmpty() ? resolved : document.resolve(marked);
    for (String whole : List.of("name", "summary")) {
      open = open.with(whole, resolved.get(whole).is(Kind.NULL) ? null : resolved.get(whole));
    }
    Tree given = Overrides.apply(only(open, false), only(overrides, false)).without("sweep");
    // Parameters that are substituted are the user's own keys, and rules can use them as well.
    Tree parameters = open.get(ScenarioParameters.KEY);
    base =
        ownKeys.contains(ScenarioParameters.KEY) && parameters.is(Kind.SECTION)
            ? given.with(ScenarioParameters.KEY, parameters)
            : given;
    requireUsed(resolved.get("sweep").origin());
  }

  /** The scenario of one condition. */
  public Tree of(int condition) {
    return of(condition, Tree.section(Map.of(), "sweep"));
  }

  /** The same after some of its parameters have been changed. */
  public Tree of(int condition, Tree changed) {
    Tree swept = sweep.assignments(condition);
    Tree assigned =
        changed.children().isEmpty()
            ? swept
            : swept.overlaid(changed.at(List.of(ScenarioParameters.KEY)));
    Tree values = own.overlaid(only(assigned, true));
    Tree filled = placeholders.isEmpty() ? base : base.mapTexts(text -> filled(text, values));
    return filled.overlaid(only(assigned, false));
  }

  /** The user's own keys in one condition. */
  public Tree ownValues(int condition) {
    return own.overlaid(only(sweep.assignments(condition), true));
  }

  public boolean isOwn(List<String> path) {
    return ownKeys.contains(path.get(0));
  }

  /** Whether a key differs between conditions, by the sweep or through a key of the user's own. */
  public boolean varies(List<String> path) {
    return sweep.changes(path)
        || (!placeholders.isEmpty()
            && TreeWriter.inline(base.get(path)).contains(Tree.PLACEHOLDER));
  }

  /** Adds to a completed {@link #base} what a stored scenario needs to give the same conditions. */
  public Tree withSweep(Tree completed) {
    Tree stored = completed.with("sweep", sweep.tree());
    for (List<String> path : placeholders) {
      stored = stored.overlaid(own.get(path).at(path));
    }
    return stored;
  }

  /** Turns the placeholders in a stored scenario's text back into substitutions. */
  public String withSubstitutions(String text) {
    String result = text;
    for (int i = 0; i < placeholders.size(); i++) {
      String substitution = "${" + TreeWriter.path(placeholders.get(i)) + "}";
      result =
          result
              .replace('"' + placeholder(i) + '"', substitution)
              .replace(placeholder(i), '"' + substitution + '"');
    }
    return result;
  }

  /** The single values that the sweep or the world's changes set within the user's own keys. */
  private List<List<String>> openOwnPaths(Tree scenario) {
    Set<List<String>> leaves =
        new TreeSet<>(
            Comparator.<List<String>>comparingInt(List::size).thenComparing(Object::toString));
    for (int c = 0; c < sweep.conditions() && sweep.paths().stream().anyMatch(this::isOwn); c++) {
      only(sweep.assignments(c), true).leaves().keySet().stream()
          .filter(path -> !path.isEmpty())
          .forEach(leaves::add);
    }
    for (int c = 0;
        c < (sweep.changes(CHANGES) ? sweep.conditions() : 1)
            && ownKeys.contains(ScenarioParameters.KEY);
        c++) {
      for (Tree change : scenario.overlaid(sweep.assignments(c)).get(CHANGES).items()) {
        change
            .get(ScenarioParameters.KEY)
            .children()
            .keySet()
            .forEach(name -> leaves.add(List.of(ScenarioParameters.KEY, name)));
      }
    }
    List<List<String>> paths = new ArrayList<>();
    for (List<String> leaf : leaves) {
      if (paths.stream().noneMatch(path -> Tree.overlap(path, leaf))) {
        paths.add(leaf);
      }
    }
    return paths;
  }

  private void requireUsed(String origin) {
    String text = placeholders.isEmpty() ? "" : TreeWriter.inline(base);
    for (int i = 0; i < placeholders.size(); i++) {
      if (!text.contains(placeholder(i)) && sweep.changes(placeholders.get(i))) {
        String key = String.join(".", placeholders.get(i));
        throw new BadInputException(
            origin
                + ": sweep."
                + key
                + ": nothing takes its value from this key, or all that does is set anew. Use it as ${"
                + key
                + "}, or take it out of the sweep");
      }
    }
  }

  private Tree filled(Tree text, Tree values) {
    Function<MatchResult, Tree> valueOf =
        found -> {
          int number = Integer.parseInt(found.group(1));
          return number < placeholders.size()
              ? values.get(placeholders.get(number))
              : Tree.text(found.group(), text.origin());
        };
    Matcher matcher = PLACEHOLDER.matcher(text.text());
    return matcher.matches()
        ? valueOf.apply(matcher)
        : Tree.text(
            matcher.replaceAll(found -> Matcher.quoteReplacement(valueOf.apply(found).text())),
            text.origin());
  }

  private Tree only(Tree scenario, boolean usersOwn) {
    Map<String, Tree> children = new HashMap<>(scenario.children());
    children.keySet().removeIf(key -> ownKeys.contains(key) != usersOwn);
    return Tree.section(children, scenario.origin());
  }

  private static String placeholder(int number) {
    return Tree.PLACEHOLDER + number + Tree.PLACEHOLDER;
  }
}
