// Heat maps with labelled rows and columns, for sweeps, learned tables and agents' histories.

const MOST_NUMBERED_CELLS = 300;

/**
 * Plots [column, row, value] cells. `x` and `y` are { name, labels }; `scale` is
 * { name, ramp, min, max }; `describe` gives a cell's tooltip.
 */
function plotHeat(
  frame,
  { title = '', x, y, cells, scale, describe, write, rowHeight = 40 },
  told,
) {
  const room = Math.min(170, frame.width() / 5);
  const left = Math.min(room, most(y.labels.map(widthOf))) + 44;
  const cellWidth = Math.min(120, (frame.width() - left - 96) / x.labels.length);
  const widest = Math.min(170, most(x.labels.map(widthOf)));
  const slanted = widest + 6 > cellWidth && x.labels.some(isNaN);
  const below = slanted ? 0.72 * widest + 32 : 32;
  const height = Math.round(Math.min(420, Math.max(96, rowHeight * y.labels.length)));
  const top = title ? 34 : 26;
  const numbered =
    write &&
    cells.length <= MOST_NUMBERED_CELLS &&
    cellWidth >= 38 &&
    height / y.labels.length >= 16;
  const max = scale.max > scale.min ? scale.max : scale.min + 1;
  const colourOf = value => shade(scale.ramp, (value - scale.min) / (max - scale.min));
  const width = cellWidth * x.labels.length;
  const every = (needed, pitch) => Math.ceil(needed / pitch) - 1;
  const ends = [brief(max), brief(scale.min)];
  const option = {
    title: {
      text: fit(title, width),
      left: left - 5,
      top: 4,
      textStyle: { fontSize: 14, color: INK },
    },
    grid: { show: true, borderColor: RULE, left, top, width, height },
    xAxis: labelAxis(x.name, below, x.labels, {
      width: 170,
      rotate: slanted ? 45 : 0,
      interval: every(slanted ? 20 : widest + 6, cellWidth),
    }),
    yAxis: labelAxis(y.name, left - 22, y.labels, {
      width: room,
      inverse: !y.rises,
      interval: every(15, height / y.labels.length),
    }),
    visualMap: {
      min: scale.min,
      max,
      inRange: { color: scale.ramp },
      text: ends,
      left: left + width + 10,
      top: top - 4,
      itemWidth: 12,
      itemHeight: Math.min(200, height - 42),
      hoverLink: false,
      textStyle: { color: INK },
    },
    graphic: {
      type: 'text',
      x: left + width + 26 + Math.max(16, most(ends.map(widthOf))),
      y: top + Math.min(242, height) / 2,
      rotation: Math.PI / 2,
      style: {
        text: fit(scale.name, Math.min(242, height) + 40),
        align: 'center',
        fill: INK,
        font: `13px ${FONT}`,
      },
    },
    tooltip: tooltip('item', ({ dataIndex }) => describe(cells[dataIndex])),
    series: {
      type: 'heatmap',
      progressive: 0,
      emphasis: { disabled: true },
      itemStyle: { borderColor: '#ffffff', borderWidth: cellWidth >= 12 ? 1 : 0 },
      label: { show: Boolean(numbered), formatter: ({ value }) => write(value[2]) },
      data: cells.map(([column, row, value]) =>
        numbered
          ? { value: [column, row, value], label: { color: inkOn(colourOf(value)) } }
          : [column, row, value],
      ),
    },
  };
  const data = () => ({
    header: [x.name || 'column', y.name || 'row', scale.name],
    rows: cells.map(([column, row, value]) => [x.labels[column], y.labels[row], value]),
  });
  frame.plot(option, Math.round(top + height + below + 24), { data, ...told });
}
