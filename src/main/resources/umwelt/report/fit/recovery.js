// Simulated agents' estimates against their true settings, and the confusion of the models.

function recoverySection() {
  const panels = html('div', { class: 'panels thirds' });
  const summary = table(
    'recovery',
    [],
    ['Model and setting', 'Correlation', 'Bias', 'RMS error', 'Coverage', 'Participants'],
    results.recovery,
    row => [
      [swatch(colourOfModel(row.population)), `${row.population}: ${row.setting}`],
      ...[row.correlation, row.bias, row.rmse, row.coverage].map(value => decimals(value, 2)),
      count(row.participants),
    ],
    () => recordsTable(results.recovery),
  );
  const remark = sentences(
    'The figures are on the scale of each prior, such as the logarithm or the logit.',
    'Coverage is how often the 95% interval holds the truth.',
  );
  const body = [panels, summary, html('p', { class: 'remark' }, remark)];
  const update = settingPanels(panels, 'recovery', plotRecovery);
  return section('recovery', 'Recovery of settings', [modelPicker], body, update);
}

function plotRecovery(frame, model, setting, estimates) {
  const rows = estimates.filter(row => finite(row.truth) != null);
  const values = [setting.median, ...rows.flatMap(row => [row.truth, row.estimate])];
  const { correlation } = results.recovery.find(
    row => row.population === model.name && row.setting === setting.key,
  );
  const option = {
    title: {
      text: fit(setting.name, frame.width() - 80),
      left: 58,
      textStyle: { fontSize: 14 },
    },
    grid: { left: 64, right: 20, top: 30, bottom: 54 },
    xAxis: settingAxis(setting, 'True value', 32, values),
    yAxis: settingAxis(setting, 'Estimate', 44, values),
    tooltip: tooltip('item', ({ dataIndex }) => [
      rows[dataIndex].participant,
      `true ${brief(rows[dataIndex].truth)}, estimated ${brief(rows[dataIndex].estimate)}`,
    ]),
    series: [
      {
        type: 'line',
        silent: true,
        symbol: 'none',
        data: extentOf(values).map(end => [end, end]),
        lineStyle: { color: FAINT, type: [4, 4], width: 1 },
      },
      {
        type: 'scatter',
        data: rows.map(row => [row.truth, row.estimate]),
        symbolSize: 6,
        itemStyle: { color: colourOfModel(model.name), opacity: 0.6 },
      },
    ],
  };
  frame.plot(option, Math.min(400, frame.width()), {
    about: [model.name, setting.name],
    text: `r = ${decimals(correlation, 2)}`,
    data: () => recordsTable(rows),
  });
}

function confusionSection() {
  const frame = figure('confusion');
  const names = models.map(model => model.name);
  const heat = {
    x: { name: 'Model with the highest evidence', labels: names },
    y: { name: 'True model', labels: names },
    cells: results.confusion
      .map((cell, i) => [i % names.length, Math.floor(i / names.length), finite(cell.share)])
      .filter(cell => cell[2] != null),
    scale: { name: 'share of agents', ramp: BLUES, min: 0, max: 1 },
    describe: ([k, truth, share]) => [`${names[k]} wins for ${brief(share)} of ${names[truth]}`],
    write: share => decimals(share, 2),
    rowHeight: 60,
  };
  const caption = {
    about: ['Recovery of models'],
    text: 'Each row sums to one. Models that can be told apart fill the diagonal.',
  };
  return section('confusion', 'Recovery of models', [], frame.node, () =>
    plotHeat(frame, heat, caption),
  );
}
