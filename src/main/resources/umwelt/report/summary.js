// The table of summary.csv, for the chosen measure.

/** The rows of one measure, as objects with the file's column names and the swept values. */
function summaryRows({ header, rows, values }, measure) {
  const column = header.indexOf('measure');
  return rows
    .filter(cells => cells[column] === measure)
    .map(cells => {
      const row = { values: values[cells[0]] };
      header.forEach((name, i) => (row[name] = cells[i]));
      return row;
    });
}

/** The columns that come with an interval. With one episode, its value is also the mean. */
function statisticsOf(run, rows) {
  const once = run.series.every(series => series.episodes === 1);
  const compared = rows.some(row => row.baseline_condition != null);
  return [
    ['final', once ? 'Mean' : 'Last episode'],
    !once && ['area', 'Mean over episodes'],
    compared && ['final_difference', once ? 'Difference' : 'Difference, last episode'],
    compared && !once && ['area_difference', 'Difference, over episodes'],
  ].filter(Boolean);
}

const noSummary = ({ summary, run }, measure) =>
  summary.everyMeasure
    ? `No finished condition has a value of ${measure}.`
    : `This sweep is so large that the page keeps only ${run.focus.measure}. summary.csv holds every measure.`;

function summarySection(data, view) {
  const body = html('div');

  function update() {
    const rows = inOrderOfValues(summaryRows(data.summary, view.measure), view.keys);
    const remark = rows.length ? summaryRemark(data, view, rows) : noSummary(data, view.measure);
    body.replaceChildren();
    fill(body, {}, [
      rows.length > 0 && summaryTable(data, view, rows),
      html('p', { class: 'remark' }, remark),
    ]);
  }

  return section('summary', 'Summary', [], body, update);
}

const baselineKey = row => `${row.baseline_condition} ${row.baseline_population}`;

function summaryTable({ run, summary }, view, all) {
  const statistics = statisticsOf(run, all);
  const learns = statistics.some(([name]) => name === 'area');
  const write = aligned(all.flatMap(row => statistics.map(([name]) => row[name])));
  const baselines = new Set(all.map(baselineKey));
  const visible = view.visible();
  const estimate = (row, name) =>
    name.endsWith('difference') && baselines.has(`${row.condition} ${row.population}`)
      ? html('small', {}, 'baseline')
      : [
          write(row[name]),
          row[`${name}_low`] != null &&
            html('small', {}, ` [${write(row[`${name}_low`])}, ${write(row[`${name}_high`])}]`),
        ];
  const arrival = row =>
    row.criterion == null
      ? '–'
      : [
          row.episodes_to_criterion != null
            ? count(row.episodes_to_criterion)
            : row.criterion === row.final
              ? 'no change'
              : 'never',
          html('small', {}, ` (${write(row.criterion)})`),
        ];
  const titles = [
    view.measureTitle,
    'Units',
    ...statistics.map(([, title]) => title),
    learns && 'Episodes to criterion',
  ];
  const cells = row => [
    [swatch(entryOf(visible, row)?.colour ?? 'transparent'), view.fullName(row)],
    count(row.units, row.unit),
    ...statistics.map(([name]) => estimate(row, name)),
    learns && arrival(row),
  ];
  const csv = () => ({
    header: [...view.header.slice(1), ...summary.header],
    rows: all.map(row => [...row.values, ...summary.header.map(name => row[name])]),
  });
  return table(
    'summary',
    [view.measure],
    titles.filter(Boolean),
    all,
    row => cells(row).filter(Boolean),
    csv,
  );
}

function summaryRemark({ run, summary }, view, rows) {
  const compared = rows.filter(row => row.baseline_condition != null);
  const paired = compared.filter(row => row.paired).length;
  const mixed = paired
    ? 'paired where units share a world or random streams, else unpaired'
    : 'unpaired (Welch)';
  const pairing = paired === compared.length ? 'paired, unit by unit' : mixed;
  const given = run.focus.criterion != null && run.focus.measure === view.measure;
  return sentences(
    rows.some(row => row.units > 1) && 'Brackets are 95% intervals over the independent units.',
    ...distinct(rows.filter(row => row.units === 1).map(row => row.unit)).map(
      unit =>
        `With one ${unit} there is no interval${unit === 'agent' ? '' : `, because ${UNIT_REASONS[unit]}`}; add replicates.`,
    ),
    overRemark(run, view.measure),
    compared.length && `Differences are from the baseline, and are ${pairing}.`,
    run.series.some(series => series.episodes > 1) &&
      `The criterion, in parentheses, is ${given ? 'the scenario’s' : '90% of the way from a curve’s first mean to its last'}.`,
    summary.cut && 'Later conditions are only in summary.csv.',
  );
}
