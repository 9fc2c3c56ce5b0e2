// The style that all charts share.

function axis(name, nameGap, more = {}) {
  return {
    type: 'value',
    name: fit(name, 320),
    nameGap,
    nameLocation: 'middle',
    nameTextStyle: { color: INK, fontSize: 14 },
    axisLine: { show: true, onZero: false, lineStyle: { color: FAINT } },
    axisTick: { show: true, alignWithLabel: true },
    axisLabel: { color: INK, margin: 10, formatter: value => brief(value, 6) },
    splitLine: { show: false },
    ...more,
  };
}

const valueAxis = (name, more = {}) =>
  axis(name, 52, { scale: true, splitLine: { lineStyle: { color: RULE } }, ...more });

/** An axis of episodes or steps. It starts at 0 where that makes the ticks round. */
function timeAxis(name, last) {
  const made = axis(name, 32, {
    min: last > 10 ? 0 : 1,
    max: last,
    minInterval: 1,
    splitNumber: 8,
  });
  // A last tick that is not round would run into the one before it.
  made.axisLabel.showMaxLabel = last <= 10 || last % 10 === 0;
  return made;
}

/** ECharts gets only the labels' positions, because it reads some names as templates. */
function labelAxis(
  name,
  nameGap,
  labels,
  { width = 160, rotate = 0, interval = 'auto', ...more } = {},
) {
  const axisLabel = {
    color: INK,
    margin: 10,
    rotate,
    interval,
    formatter: i => fit(labels[i], width),
  };
  return axis(name, nameGap, {
    type: 'category',
    data: range(labels.length).map(String),
    axisLabel,
    ...more,
  });
}

/** A legend above the plot, for series named by their positions, and a grid that leaves it room. */
function framed(labels, width, { icon } = {}) {
  const shown =
    labels.length > 1 ? labels.map(label => fit(label, Math.min(340, width - 140))) : [];
  let rows = shown.length ? 1 : 0;
  let used = 0;
  for (const label of shown) {
    const needed = widthOf(label) + 50;
    if (used > 0 && used + needed > width - 80) [rows, used] = [rows + 1, 0];
    used += needed;
  }
  return {
    labels: shown.length ? labels : [],
    grid: { left: 72, right: 24, top: 14 + 26 * rows, bottom: 54 },
    legend: {
      show: rows > 0,
      left: 66,
      top: 0,
      icon,
      // A line's marker would hide its dashes.
      itemStyle: icon ? {} : { opacity: 0 },
      itemGap: 14,
      itemHeight: 10,
      itemWidth: icon ? 10 : 28,
      data: shown.map((_, i) => String(i)),
      formatter: i => shown[i],
      textStyle: { color: INK, fontSize: 13 },
    },
  };
}

/** `lines` gives what to show, as strings and elements. ECharts would take a string for HTML. */
function tooltip(trigger, lines) {
  return {
    trigger,
    confine: true,
    formatter: at =>
      html(
        'div',
        {},
        lines(at).map(line => html('div', {}, line)),
      ),
  };
}

/**
 * The area between two curves, from [x, low, high] triples. It breaks where they are missing, and
 * asks the axis to cover `extent`.
 */
function band(
  name,
  colour,
  opacity,
  triples,
  extent = extentOf(triples.flatMap(triple => triple.slice(1))),
) {
  const runs = [[]];
  for (const triple of triples) {
    if (triple[1] == null) runs.push([]);
    else runs.at(-1).push(triple);
  }
  const drawn = runs.filter(run => run.length);
  const outline = run => [
    ...run.map(([x, low]) => [x, low]),
    ...run.map(([x, , high]) => [x, high]).reverse(),
  ];
  return {
    type: 'custom',
    name,
    silent: true,
    clip: true,
    z: 1,
    itemStyle: { color: colour },
    tooltip: { show: false },
    data: drawn.map(run => [run[0][0], ...extent]),
    encode: { x: 0, y: [1, 2] },
    renderItem: ({ dataIndex }, api) => ({
      type: 'polygon',
      shape: { points: outline(drawn[dataIndex]).map(point => api.coord(point)) },
      style: { fill: colour, opacity },
    }),
  };
}

function line(name, { colour, dash = 'solid' }, data, more = {}) {
  return {
    type: 'line',
    name,
    data,
    symbol: data.length <= 12 ? 'circle' : 'none',
    symbolSize: 6,
    itemStyle: { color: colour },
    lineStyle: { color: colour, width: 2, type: dash },
    emphasis: { disabled: true },
    ...more,
  };
}
