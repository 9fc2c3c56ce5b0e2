// Builds the report of a fit or of a recovery from its data.

const data = JSON.parse(document.getElementById('data').textContent);
// The folder of an earlier release has no findings.
const { models, results, findings = {} } = data;
const participants = distinct(results.fits.map(fit => fit.participant));

/** The file has text, such as "NaN", for a number that is not finite. */
const finite = value => (typeof value === 'number' ? value : null);
const colourOfModel = name => category(models.findIndex(model => model.name === name));

function factsOfFit() {
  const own = results.fits.filter(fit => fit.population === models[0].name);
  const total = field => own.reduce((sum, fit) => sum + fit[field], 0);
  return [
    count(participants.length, data.recovery ? 'simulated participant' : 'participant'),
    count(total('choices'), 'choice'),
    total('missed') > 0 && count(total('missed'), 'missed trial'),
    count(models.length, 'model'),
    `Umwelt ${data.version}`,
  ].filter(Boolean);
}

const withSettings = models.filter(model => model.settings.length > 0);
const exceedanceOf = model =>
  results.comparison.find(share => share.population === model.name)?.protectedExceedance ?? 0;
const modelPicker = picker(
  'Model',
  withSettings.map(model => [model, model.name]),
  redraw,
  withSettings.reduce((a, b) => (exceedanceOf(b) > exceedanceOf(a) ? b : a), withSettings[0]),
);

document.title = `${data.name} · Umwelt`;
fill(banner, {}, [
  html('h1', {}, `${data.name}: ${data.recovery ? 'recovery' : 'fit'}`),
  html('p', { class: 'facts' }, factsOfFit().join(' · ')),
  results.warnings.map(text => notice(text)),
]);
showFrame([]);
showSections(
  [
    results.comparison.length > 1 && comparisonSection(),
    findings.group?.length && groupSection(),
    findings.power?.length && powerSection(),
    results.estimates.length > 0 && (data.recovery ? recoverySection() : estimatesSection()),
    data.recovery
      ? models.length > 1 && confusionSection()
      : results.fits.some(fit => fit.choices > 0) && choicesSection(),
    findings.predictions?.length && predictionsSection(),
    findings.heldOut?.length && heldOutSection(),
    !data.recovery && fitsSection(),
    scenarioSection(data.scenario),
  ].filter(Boolean),
);
