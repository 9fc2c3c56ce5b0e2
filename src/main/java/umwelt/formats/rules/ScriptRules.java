package umwelt.formats.rules;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.execution.DrawStreams;
import umwelt.formats.rules.execution.Measure;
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
import umwelt.model.Variable;

/** A script's file, parsed. Nothing in it changes, so agents share it. */
final class ScriptRules {
  private static final List<String> OPENERS =
      List.of(
          "factor",
          "number",
          "kept",
          "trait",
          "phases",
          "when",
          "if",
          "otherwise",
          "let",
          "measure",
          "between",
          "for",
          "fresh");

  final Declarations declarations;
  final List<Declared> modalities;
  final Declared action;
  final Declared choice;
  final Declared reward;
  final Declared episode;
  final boolean readsReward;
  final RuleSet rules;
  final List<Measure> measures;
  final List<Declared> kept;

  /** The measures that rules between episodes read, by name. */
  final Map<String, Declared> measured;

  /** Whether the script is a function of its observation, with no memory, measures or draws. */
  final boolean onlyReacts;

  ScriptRules(
      Source source,
      String text,
      ParameterValues parameters,
      List<Variable> observed,
      List<String> actions) {
    declarations = new Declarations(source, Dialect.SCRIPT, parameters);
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
    action = declarations.actionsFor(null);
    choice = declarations.internal(Inputs.CHOICE, Sort.INPUT);
    choice.addLabels(actions);
    reward = declarations.internal(Inputs.REWARD, Sort.INPUT);
    episode = declarations.internal(Inputs.EPISODE, Sort.INPUT);
    AtomicBoolean paid = new AtomicBoolean();
    declarations.provide(
        Inputs.REWARD,
        () -> {
          paid.set(true);
          return Term.of(reward);
        });
    declarations.provide(Inputs.EPISODE, () -> Term.of(episode));
    declarations.provide("step", () -> Term.of(BuiltIn.STEP));
    DrawStreams streams = new DrawStreams();
    MeasureParser measureParser = new MeasureParser(declarations, streams);
    Statements statements = new Statements(declarations, text);
    statements.declare(declarations, OPENERS);
    statements.readRules(
        (sentence, role) -> {
          RuleParser parser = new RuleParser(declarations, sentence, role);
          if (sentence.sees(0, "measure") && MeasureParser.sees(sentence)) {
            measureParser.read(sentence, role, parser.condition());
          } else {
            parser.readRule(OutcomeParser.Levels.NONE);
          }
        },
        measureParser::offer);
    declarations.requireSoundLets();
    if (choice.rules(Verb.IS).isEmpty()) {
      throw new BadInputException(
          "a script needs a rule for its action, such as \"action is " + actions.get(0) + "\"");
    }
    Subexpressions.share(declarations.all(), measureParser.expressions());
    rules = new RuleSet(source, declarations.all(), null, streams);
    measures = measureParser.measures();
    kept = rules.kept();
    modalities = declarations.modalities();
    measured = Declarations.named(declarations.internals(), Inputs.MEASURED);
    readsReward = paid.get() || !measured.isEmpty();
    onlyReacts =
        measures.isEmpty()
            && rules.variables().stream()
                .noneMatch(v -> v.sort() == Sort.FACTOR || v.sort() == Sort.NUMBER)
            && choice.rules(Verb.IS).stream().allMatch(ScriptTable::onlyReacts);
  }
}
