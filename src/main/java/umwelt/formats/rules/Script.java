package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.execution.DrawStreams;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.formats.rules.execution.Subexpressions;
import umwelt.formats.rules.operations.BuiltIn;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.formats.rules.syntax.OutcomeParser;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.rules.syntax.RuleParser;
import umwelt.formats.rules.syntax.Statements;
import umwelt.formats.rules.syntax.Term;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Column;
import umwelt.model.Links;
import umwelt.model.Variable;

/**
 * The rules by which a scripted agent acts. They see its modalities, its reward and its own memory.
 */
public final class Script {
  private static final List<String> OPENERS =
      List.of("factor", "number", "when", "if", "otherwise", "let");

  private final List<Declared> modalities;
  private final Declared action;
  private final Declared choice;
  private final Declared reward;
  private final RuleSet rules;
  private final String file;
  private final List<Declared> variables;

  private Script(
      Source source,
      String text,
      ParameterValues parameters,
      List<Variable> observed,
      List<String> actions) {
    Declarations declarations = new Declarations(source, Dialect.SCRIPT, parameters);
    observed.forEach(
        modality ->
            declarations.declare(
                modality.name(),
                Sort.MODALITY,
                modality.values(),
                1,
                Set.of(),
                Declarations.EVERY_ROLE));
    declarations.declareActions(null, actions, 1, Declarations.EVERY_ROLE);
    modalities = declarations.modalities();
    action = declarations.actionsFor(null);
    choice = declarations.internal(Inputs.CHOICE, Sort.INPUT);
    choice.addLabels(actions);
    reward = declarations.internal(Inputs.REWARD, Sort.INPUT);
    declarations.provide(Inputs.REWARD, () -> Term.of(reward));
    declarations.provide("step", () -> Term.of(BuiltIn.STEP));
    Statements statements = new Statements(source, text);
    statements.declare(declarations, OPENERS);
    statements.pass(
        (sentence, role) ->
            new RuleParser(declarations, sentence, role).readRule(OutcomeParser.Levels.NONE));
    declarations.requireSoundLets();
    if (choice.rules(Verb.IS).isEmpty()) {
      throw new BadInputException(
          "a script needs a rule for its action, such as \"action is " + actions.get(0) + "\"");
    }
    Subexpressions.share(declarations.all(), List.of());
    rules = new RuleSet(source, declarations.all(), null, new DrawStreams());
    file = source.fileName();
    variables = declarations.all();
    tryFirstStep(source);
  }

  /** At the first step the action and the reward have no value, which is easily overlooked. */
  private void tryFirstStep(Source source) {
    Execution trial = begin(0);
    try {
      trial.observe(new int[modalities.size()], 0);
      trial.probabilities();
    } catch (BadInputException onlyHere) {
      // The world may never show these outcomes.
    }
    trial.frame.takeRemarks((remark, line) -> source.note(line, remark.text()));
  }

  /** For an agent with these modalities and actions. */
  public static Script read(
      Source source,
      String text,
      ParameterValues parameters,
      List<Variable> modalities,
      List<String> actions) {
    return source.read(text, () -> new Script(source, text, parameters, modalities, actions));
  }

  public String file() {
    return file;
  }

  /** The line of each rule, in order. */
  public List<Integer> ruleLines() {
    return variables.stream()
        .flatMap(variable -> variable.rules().stream())
        .map(ParsedRule::line)
        .sorted()
        .toList();
  }

  /** What it draws besides its action, each with its place. Nobody can observe those draws. */
  public List<String> hiddenDraws() {
    List<String> draws = new ArrayList<>();
    for (Declared variable : variables) {
      List<ParsedRule> drawing =
          variable.rules().stream()
              .filter(
                  rule -> variable.equals(choice) ? rule.needs().has(Trait.CHANCE) : rule.draws())
              .toList();
      drawing.forEach(
          rule ->
              draws.add(
                  rules.place(rule.line())
                      + "this rule for "
                      + variable.name()
                      + " draws at random"));
      if (drawing.isEmpty() && variable.draws(Verb.STARTS)) {
        draws.add(
            rules.place(variable.line())
                + variable.name()
                + " starts at random where no rule gives its start");
      }
    }
    return draws;
  }

  /** Begins an episode, whose random numbers follow from the key. */
  public Execution begin(long key) {
    return new Execution(rules.newFrame(1, Links.COMPLETE, key));
  }

  /** One agent's way through one episode. */
  public final class Execution {
    private final Frame frame;
    private boolean started;

    private Execution(Frame frame) {
      this.frame = frame;
    }

    /** Takes an observation, and lets the agent's own factors and numbers move. */
    public void observe(int[] outcomes, double paid) {
      if (started) {
        frame.beginMove();
        frame.endMove(true);
      }
      for (int m = 0; m < outcomes.length; m++) {
        frame.set(modalities.get(m), new double[] {outcomes[m] < 0 ? Double.NaN : outcomes[m]});
      }
      frame.set(reward, new double[] {started ? paid : Double.NaN});
      if (!started) {
        rules.start(frame);
        started = true;
      }
      frame.beginMove();
      rules.move(frame);
      frame.endMove(false);
    }

    /** The lines of the rules that have given a value in this episode. */
    public BitSet appliedLines() {
      return frame.applied();
    }

    public void took(int taken) {
      frame.setForMove(action, new double[] {taken});
    }

    /** Of each action. Where no rule holds, all are equally likely. Asking changes nothing. */
    public double[] probabilities() {
      return rules.evaluate(
          rules.subject(choice, Verb.IS), frame, SeatRows.FIRST, this::byLastRule);
    }

    private double[] byLastRule(SeatRows row) {
      DenseColumn column = new DenseColumn(choice.size());
      List<ParsedRule> all = choice.rules(Verb.IS);
      for (int r = all.size() - 1; r >= 0; r--) {
        ParsedRule rule = all.get(r);
        frame.setLine(rule.line());
        Outcomes.Distributions given =
            Expression.isTrue(rule.condition().value(frame))
                ? rule.outcomes().distributions(frame, row)
                : null;
        if (given != null && given.isDefined(0)) {
          // A seed's results rest on a rule's second draws, where they give a value.
          Outcomes.Distributions again =
              rule.needs().has(Trait.CHANCE) ? rule.outcomes().distributions(frame, row) : given;
          frame.applied().set(rule.line());
          return column.spread((again.isDefined(0) ? again : given).addTo(column, 0));
        }
      }
      return column.spread(1);
    }
  }

  /** Gives what a rule leaves over to the actions that it does not name. */
  private static final class DenseColumn implements Column {
    private final double[] probabilities;
    private final BitSet named = new BitSet();

    DenseColumn(int size) {
      probabilities = new double[size];
    }

    @Override
    public void add(int index, double probability) {
      probabilities[index] += probability;
      named.set(index);
    }

    @Override
    public void addToAll(double probability) {
      Arrays.setAll(probabilities, index -> probabilities[index] + probability);
    }

    double[] spread(double remainder) {
      int unnamed = probabilities.length - named.cardinality();
      if (unnamed == 0) {
        Outcomes.requireRounding(remainder);
      }
      for (int index = named.nextClearBit(0);
          index < probabilities.length;
          index = named.nextClearBit(index + 1)) {
        probabilities[index] += remainder / unnamed;
      }
      return probabilities;
    }
  }
}
