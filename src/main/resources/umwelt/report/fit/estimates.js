// Each participant's estimates with their intervals, in a figure for each free setting.

/** With more participants than this, their names are left off and they stand in order of estimate. */
const MOST_NAMED = 40;

/** An axis on the scale of a setting's prior. */
function settingAxis(setting, name, gap, values) {
  const [low, high] = extentOf(values);
  const grid = { splitLine: { lineStyle: { color: RULE } } };
  if (setting.shape.startsWith('log-') && high / low > 5) {
    const logBase = high / low < 100 && low > 0.1 ? 2 : 10;
    const end = (value, round) => logBase ** round(Math.log(value) / Math.log(logBase));
    const [min, max] = [end(low, Math.floor), end(high, Math.ceil)];
    return axis(name, gap, { type: 'log', logBase, min, max, ...grid });
  }
  return axis(name, gap, { scale: true, ...grid });
}

/** A line from each pair of ends, in the row of its position. */
const intervalLines = (ends, styleOf) => ({
  type: 'custom',
  silent: true,
  data: ends.map(([low, high], i) => [low, high, i]),
  encode: { x: [0, 1], y: 2 },
  renderItem: ({ dataIndex }, api) => ({
    type: 'polyline',
    shape: { points: ends[dataIndex].map(end => api.coord([end, dataIndex])) },
    style: styleOf(dataIndex),
  }),
});

/** Keeps a figure for each free setting of the chosen model in `panels`, and draws them. */
function settingPanels(panels, prefix, draw) {
  let shown;
  let frames = [];
  return () => {
    const model = modelPicker.value;
    if (model !== shown) {
      frames = model.settings.map(setting => figure(prefix));
      panels.replaceChildren(...frames.map(frame => frame.node));
      shown = model;
    }
    model.settings.forEach((setting, i) => {
      const own = row => row.population === model.name && row.setting === setting.key;
      draw(frames[i], model, setting, results.estimates.filter(own));
    });
  };
}

function estimatesSection() {
  const panels = html('div', { class: 'panels thirds' });
  const remark = sentences(
    'Points are the most probable values, and lines their 95% intervals.',
    'The dashed line is the median of the scenario’s prior.',
    participants.length > MOST_NAMED && 'Participants stand in the order of their estimates.',
  );
  const listing = html('div');
  const body = [panels, html('p', { class: 'remark' }, remark), listing];
  const plot = settingPanels(panels, 'estimates', plotEstimates);
  return section('estimates', 'Estimates', [modelPicker], body, () => {
    plot();
    listing.replaceChildren(estimatesTable(modelPicker.value));
  });
}

/** A row for each participant, and a column for each setting. */
function estimatesTable(model) {
  const own = results.estimates.filter(row => row.population === model.name);
  const byName = new Map(own.map(row => [`${row.setting}\n${row.participant}`, row]));
  const cell = row =>
    row
      ? [
          brief(row.estimate),
          html('small', {}, ` [${brief(finite(row.low))}, ${brief(finite(row.high))}]`),
        ]
      : '–';
  return table(
    'estimates',
    [model.name],
    [`Participant, under ${model.name}`, ...model.settings.map(setting => setting.name)],
    participants,
    name => [name, ...model.settings.map(({ key }) => cell(byName.get(`${key}\n${name}`)))],
    () => recordsTable(own.map(({ truth, ...row }) => row)),
  );
}

function plotEstimates(frame, model, setting, estimates) {
  const named = participants.length <= MOST_NAMED;
  const rows = named ? estimates : [...estimates].sort((a, b) => a.estimate - b.estimate);
  const names = rows.map(row => row.participant);
  const colour = colourOfModel(model.name);
  const ends = rows.map(row => [finite(row.low) ?? row.estimate, finite(row.high) ?? row.estimate]);
  const left = named ? Math.min(110, most([0, ...names.map(widthOf)])) + 20 : 36;
  const describe = row => [
    row.participant,
    `${brief(row.estimate)} (${brief(finite(row.low))} to ${brief(finite(row.high))})`,
  ];
  const option = {
    grid: { left, right: 20, top: 8, bottom: 54 },
    xAxis: settingAxis(setting, setting.name, 32, [...ends.flat(), setting.median]),
    yAxis: named
      ? labelAxis('', 0, names, { width: 110, interval: 0, inverse: true })
      : labelAxis('Participants', 12, names, {
          axisLabel: { show: false },
          axisTick: { show: false },
        }),
    tooltip: tooltip('item', ({ dataIndex }) => describe(rows[dataIndex])),
    series: [
      intervalLines(ends, () => ({
        stroke: colour,
        lineWidth: named ? 1.5 : 1,
        opacity: named ? 1 : 0.35,
      })),
      {
        type: 'scatter',
        data: rows.map((row, i) => [row.estimate, i]),
        symbolSize: named ? 8 : 3,
        itemStyle: { color: colour, opacity: 1 },
        markLine: referenceLine({ xAxis: setting.median }),
      },
    ],
  };
  frame.plot(option, 62 + (named ? Math.max(40, 20 * rows.length) : 360), {
    about: [
      model.name,
      setting.name,
      rows.length < participants.length &&
        `${count(rows.length)} of ${count(participants.length, 'participant')}`,
    ],
    data: () => recordsTable(rows.map(({ truth, ...row }) => row)),
  });
}

const referenceLine = at => ({
  silent: true,
  symbol: 'none',
  precision: 12,
  label: { show: false },
  lineStyle: { color: FAINT, type: [4, 4], width: 1 },
  data: [at],
});
