// A summary statistic across the sweep: a heat map for a grid of keys, or else along one axis.

const MOST_WHISKERS = 60;

function sweepSection(data, view) {
  const frame = figure('sweep');
  const first = summaryRows(data.summary, data.run.focus.measure);
  const keys = view.keys
    .map(key => ({ ...key, levels: inOrder(distinct(first.map(key.of))) }))
    .filter(key => key.levels.length > 1);
  const isGrid = keys.length > 1;
  const keyOptions = keys.map(key => [key, key.name]);
  const statistic = picker('Show', statisticsOf(data.run, first), update);
  const across = picker('Across', keys.length > 2 ? keyOptions : keyOptions.slice(0, 1), update);
  const up = picker('Up', [], update);
  const population = picker(
    'Population',
    isGrid ? asOptions(distinct(first.map(row => row.population))) : [],
    update,
  );
  const held = keys.map(key => picker(key.name, asOptions(key.levels), update));

  function update() {
    const rows = inOrderOfValues(summaryRows(data.summary, view.measure), view.keys);
    const name = statistic.value;
    const title = new Map(statisticsOf(data.run, first)).get(name);
    const what = { name, title, measure: view.measureTitle, among: rows };
    up.offer(keyOptions.filter(([key]) => key !== across.value));
    const others = keys.filter(key => key !== across.value && key !== up.value);
    keys.forEach((key, i) => (held[i].node.hidden = !others.includes(key)));
    const heldAt = key => held[keys.indexOf(key)].value;
    if (!rows.some(row => row[name] != null)) {
      frame.explain(noSummary(data, view.measure));
    } else if (isGrid) {
      const slice = rows.filter(
        row =>
          row.population === population.value && others.every(key => key.of(row) === heldAt(key)),
      );
      if (slice.length) plotGrid(frame, slice, across.value, up.value, what, view);
      else frame.explain(NO_SERIES);
    } else {
      plotAgainst(frame, rows, across.value, what, view);
    }
  }

  const pickers = [statistic, population, across, up, ...held];
  return section('sweep', keys.length ? 'Sweep' : 'Comparison', pickers, frame.node, update);
}

const estimatesTable = (view, rows, name) => ({
  header: [...view.header, name, `${name}_low`, `${name}_high`, 'units'],
  rows: rows.map(row => [
    ...view.cells(row),
    row[name],
    row[`${name}_low`],
    row[`${name}_high`],
    row.units,
  ]),
});

function estimateText(row, name) {
  const interval =
    row[`${name}_low`] == null
      ? ''
      : ` [${brief(row[`${name}_low`])}, ${brief(row[`${name}_high`])}]`;
  return brief(row[name]) + interval;
}

const positionsOf = labels => new Map(labels.map((label, i) => [label, i]));

function plotGrid(frame, rows, x, y, { name, title, measure, among }, view) {
  const [columnOf, rowOf] = [positionsOf(x.levels), positionsOf(y.levels)];
  const cells = rows
    .filter(row => row[name] != null)
    .map(row => [columnOf.get(x.of(row)), rowOf.get(y.of(row)), row[name], row]);
  const values = cells.map(cell => cell[2]);
  const reach = most([0, ...values.map(Math.abs)]);
  const isDifference = name.endsWith('difference');
  const scale =
    isDifference || !cells.length
      ? { ramp: DIVERGING, min: -reach, max: reach }
      : { ramp: VIRIDIS, min: least(values), max: most(values) };
  plotHeat(
    frame,
    {
      title,
      x: { name: x.name, labels: x.levels },
      y: { name: y.name, labels: y.levels, rises: true },
      cells,
      scale: { name: measure, ...scale },
      rowHeight: 56,
      write: aligned(values),
      describe: cell => [view.fullName(cell[3]), estimateText(cell[3], name)],
    },
    {
      about: [`${title}: ${measure}`, view.selection(rows, among)],
      text: sentences(
        'Each cell is one condition; point at it for its 95% interval.',
        isDifference && 'The baseline’s cell is empty.',
      ),
      data: () => estimatesTable(view, rows, name),
    },
  );
}

/** Without a key, the populations themselves go along the axis. */
function plotAgainst(frame, rows, key, { name, title, measure, among }, view) {
  const populations = distinct(rows.map(row => row.population));
  const labels = key ? key.levels : populations;
  const positions = positionsOf(labels);
  const place = row => positions.get(key ? key.of(row) : row.population);
  const groups = key
    ? populations.slice(0, CATEGORIES.length).map(p => rows.filter(row => row.population === p))
    : [rows];
  const joined = key && !labels.some(isNaN);
  const few = labels.length <= MOST_WHISKERS;
  const triples = group => group.map(row => [place(row), row[`${name}_low`], row[`${name}_high`]]);
  const shift = i => (few && !joined ? 12 * (i - (groups.length - 1) / 2) : 0);
  const points = groups.map((group, i) =>
    line(
      String(i),
      { colour: category(i) },
      group.map(row => [place(row), row[name]]),
      {
        type: joined || !few ? 'line' : 'scatter',
        symbol: few ? 'circle' : 'none',
        symbolSize: 9,
        symbolOffset: [shift(i), 0],
      },
    ),
  );
  const intervals = groups.map((group, i) =>
    few
      ? whiskers(String(i), category(i), shift(i), triples(group))
      : band(String(i), category(i), 0.2, triples(group)),
  );
  const option = {
    ...framed(key ? groups.map(group => group[0].population) : [], frame.width(), {
      icon: 'circle',
    }),
    xAxis: labelAxis(key ? key.name : 'Population', 30, labels),
    yAxis: valueAxis(title === 'Mean' ? `Mean ${measure}` : `${measure}: ${title.toLowerCase()}`),
    tooltip: tooltip('axis', found =>
      found
        .map(at => groups[at.seriesIndex]?.[at.dataIndex])
        .filter(Boolean)
        .map(row => `${view.fullName(row)}: ${estimateText(row, name)}`),
    ),
    series: [...points, ...intervals],
  };
  frame.plot(option, 330 + option.grid.top, {
    about: [`${title}: ${measure}`, view.selection(groups.flat(), among)],
    data: () => estimatesTable(view, groups.flat(), name),
    text: sentences(
      rows.some(row => row[`${name}_low`] != null)
        ? 'Means with their 95% intervals.'
        : 'Means. With one independent unit, there are no intervals.',
      joined && 'The swept values are evenly spaced, not to scale.',
      rows.some(row => row[name] == null) && 'Those without a value are left empty.',
    ),
  });
}

function whiskers(name, colour, shift, triples) {
  const data = triples.filter(([, low]) => low != null);
  return {
    type: 'custom',
    name,
    data,
    silent: true,
    encode: { x: 0, y: [1, 2] },
    renderItem({ dataIndex }, api) {
      const [place, low, high] = data[dataIndex];
      const [[centre, bottom], [, top]] = [api.coord([place, low]), api.coord([place, high])];
      const x = centre + shift;
      const points = [
        [x - 4, top],
        [x + 4, top],
        [x, top],
        [x, bottom],
        [x - 4, bottom],
        [x + 4, bottom],
      ];
      return {
        type: 'polyline',
        shape: { points },
        style: { stroke: colour, fill: null, lineWidth: 1.5 },
      };
    },
  };
}
