// What is learned of the group: the priors' means and spreads, and the effects of covariates and conditions.

const isEffect = row => row.term !== 'sd' && (row.term !== 'mean' || row.setting.includes(': '));

const nameOfSetting = ({ population, setting }) =>
  models.find(model => model.name === population).settings.find(each => each.key === setting).name;

function groupSection() {
  const frame = figure('effects');
  const rows = findings.group;
  const effects = rows.filter(isEffect);
  const listing = table(
    'group',
    [],
    ['Model and setting', 'Term', 'Estimate', 'Standard error', '95% interval'],
    rows,
    row => [
      [swatch(colourOfModel(row.population)), `${row.population}: ${nameOfSetting(row)}`],
      row.term,
      decimals(row.transformed, 3),
      decimals(row.transformedSd, 3),
      `${decimals(row.low, 3)} to ${decimals(row.high, 3)}`,
    ],
    () => recordsTable(rows),
  );
  const remark = sentences(
    'The figures are on the scale of each prior, such as the logarithm or the logit.',
    'The mean is that of a participant whose covariates are all 0, and sd is the spread between participants.',
  );
  const body = [effects.length > 0 && frame.node, listing, html('p', { class: 'remark' }, remark)];
  return section('group', 'Group', [], body, () => effects.length && plotEffects(frame, effects));
}

function plotEffects(frame, rows) {
  const names = rows.map(row =>
    [models.length > 1 && row.population, nameOfSetting(row), row.term !== 'mean' && row.term]
      .filter(Boolean)
      .join(', '),
  );
  const width = Math.min(0.45 * frame.width(), most(names.map(widthOf)));
  const ends = rows.map(row => [
    finite(row.low) ?? row.transformed,
    finite(row.high) ?? row.transformed,
  ]);
  const colour = i => colourOfModel(rows[i].population);
  const option = {
    grid: { left: width + 20, right: 20, top: 8, bottom: 54 },
    xAxis: axis('Effect, on the prior’s scale', 32),
    yAxis: labelAxis('', 0, names, { width, interval: 0, inverse: true }),
    series: [
      intervalLines(ends, i => ({ stroke: colour(i), lineWidth: 1.5 })),
      {
        type: 'scatter',
        data: rows.map((row, i) => ({
          value: [row.transformed, i],
          itemStyle: { color: colour(i), opacity: 1 },
        })),
        markLine: referenceLine({ xAxis: 0 }),
      },
    ],
  };
  frame.plot(option, 62 + Math.max(60, 26 * rows.length), {
    about: ['Effects in the group', count(participants.length, 'participant')],
    text: 'Lines are 95% intervals.',
    data: () => recordsTable(rows),
  });
}

function powerSection() {
  const rows = findings.power;
  const listing = table(
    'power',
    [],
    [
      'Model and setting',
      'Term',
      'Truth',
      'Mean estimate',
      'Coverage',
      'Power',
      'Participants for a power of 0.8',
    ],
    rows,
    row => [
      `${row.population}: ${nameOfSetting(row)}`,
      row.term,
      ...[row.truth, row.meanEstimate, row.coverage, row.power].map(value => decimals(value, 2)),
      decimals(row.participantsNeeded, 0),
    ],
    () => recordsTable(rows),
  );
  const { studies, participants: each } = rows[0];
  const remark = `Power is the share of the simulated studies whose 95% interval leaves out 0. There ${studies === 1 ? 'is one' : `are ${count(studies)}`}, of ${count(each, 'participant')}.`;
  return section('power', 'Power', [], [listing, html('p', { class: 'remark' }, remark)], () => {});
}
