// Whether the fits predict: agents drawn from them beside the data, and the scores of choices that were held out.

function predictionsSection() {
  const frame = figure('predictions');
  const action = picker(
    'Action',
    asOptions(distinct(findings.predictions.map(row => row.action))),
    update,
  );
  const who = picker(
    'Statistics of',
    [['', 'all participants'], ...asOptions(participants)],
    update,
  );
  const listing = html('div');

  function update() {
    plotPredictions(
      frame,
      findings.predictions.filter(row => row.action === action.value),
    );
    const rows = findings.checks.filter(row => row.participant === who.value);
    const outside = ({ recorded, low, high }) => recorded < low || recorded > high;
    listing.replaceChildren(
      table(
        'checks',
        [who.value],
        [
          `Model and statistic, for ${who.value || 'all participants'}`,
          'Recorded',
          'Predicted',
          '95% band',
          '',
        ],
        rows,
        ({ population, statistic, share }) => [
          [swatch(colourOfModel(population)), `${population}: ${statistic}`],
          decimals(share.recorded, 3),
          decimals(share.predicted, 3),
          `${decimals(share.low, 3)} to ${decimals(share.high, 3)}`,
          outside(share) && 'outside',
        ],
        () => recordsTable(rows),
      ),
    );
  }

  return section('predictions', 'Predictive checks', [action, who], [frame.node, listing], update);
}

function plotPredictions(frame, rows) {
  const names = distinct(rows.map(row => row.population));
  const own = name => rows.filter(row => row.population === name);
  const points = (name, ...fields) =>
    own(name).map(row => [row.position, ...fields.map(field => finite(row.share[field]))]);
  const lines = names.map((name, k) =>
    line(
      String(k),
      { colour: colourOfModel(name), dash: DASHES[k % DASHES.length] },
      points(name, 'predicted'),
      { symbol: 'none' },
    ),
  );
  const bands = names.map((name, k) =>
    band(String(k), colourOfModel(name), 0.15, points(name, 'low', 'high')),
  );
  const option = besideRecorded(frame, names, points(names[0], 'recorded'), rows[0].action);
  option.series = [...lines, ...option.series, ...bands];
  frame.plot(option, 380, {
    about: [`Share of ${rows[0].action}`, 'all participants'],
    text: 'Agents drawn from each participant’s posterior play that participant’s schedule, and make their own choices. Each band holds 95% of such studies.',
    data: () => recordsTable(rows),
  });
}

function heldOutSection() {
  const totals = distinct(findings.heldOut.map(row => row.population)).map(name => {
    const own = findings.heldOut.filter(row => row.population === name);
    const sum = field => own.reduce((total, row) => total + Number(row[field]), 0);
    return { name, choices: sum('choices'), score: sum('logLikelihood') };
  });
  const listing = table(
    'held-out',
    [],
    ['Model', 'Choices', 'Log likelihood', 'Typical probability'],
    totals,
    ({ name, choices, score }) => [
      [swatch(colourOfModel(name)), name],
      count(choices),
      score === -Infinity ? '−∞' : decimals(Number.isNaN(score) ? null : score, 1),
      decimals(Number.isNaN(score) ? null : Math.exp(score / choices), 3),
    ],
    () => recordsTable(findings.heldOut),
  );
  const remark =
    'These choices were left out of the fit that scores them. The download has each participant’s.';
  return section(
    'held-out',
    'Held out',
    [],
    [listing, html('p', { class: 'remark' }, remark)],
    () => {},
  );
}
