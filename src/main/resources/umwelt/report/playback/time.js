// A world's shared measures and its agents' means over time, with a cursor at the step that is shown.

const MOST_MEASURES = 6;

/** A world's axis of time: its steps, or its episodes if it has several. */
function clockOf({ episodes, steps }) {
  const once = episodes === 1;
  return {
    name: once ? 'Step' : 'Episode',
    of: ({ episode, step }) => (once ? step : episode + (step - 1) / steps),
    words: ({ episode, step }) => `${once ? '' : `episode ${count(episode)}, `}step ${count(step)}`,
  };
}

function measuresFigure() {
  const frame = figure('measures');
  const cursor = html('div', { class: 'cursor' });
  frame.node.append(cursor);
  let clock;

  /** `shown` are { world, label, clock }. */
  function plot(shown, about) {
    const all = distinct(shown.flatMap(({ world }) => world.measures));
    const names = all.slice(0, MOST_MEASURES);
    frame.node.hidden = !names.length;
    if (!names.length) return;
    clock = shown[0].clock;
    const last = most([2, ...shown.map(({ world, clock }) => clock.of(world.frames.at(-1)))]);
    const { grid, ...legend } = framed(
      shown.map(({ label }) => label),
      frame.width(),
    );
    const pitch = Math.max(90, Math.min(170, 420 / names.length));
    const measure = (world, still, name) => still.measures[world.measures.indexOf(name)];
    const option = {
      ...legend,
      grid: names.map((_, m) => ({
        left: 52,
        right: 16,
        top: grid.top + m * pitch + 14,
        height: pitch - 38,
      })),
      xAxis: names.map((_, m) => ({
        ...timeAxis(clock.name, Math.ceil(last)),
        gridIndex: m,
        splitNumber: 4,
        ...(m < names.length - 1 && { name: '', axisLabel: { show: false } }),
      })),
      yAxis: names.map((name, m) =>
        valueAxis(measureWords(name), {
          gridIndex: m,
          splitNumber: 2,
          nameLocation: 'end',
          nameGap: 8,
          nameTextStyle: { color: INK, fontSize: 13, align: 'left' },
        }),
      ),
      series: names.flatMap((name, m) =>
        shown.map(({ world, clock }, i) =>
          line(
            String(i),
            { colour: category(i) },
            world.frames.map(still => [clock.of(still), measure(world, still, name)]),
            { xAxisIndex: m, yAxisIndex: m },
          ),
        ),
      ),
    };
    cursor.style.top = `${grid.top + 14}px`;
    cursor.style.height = `${names.length * pitch - 38}px`;
    frame.plot(option, grid.top + names.length * pitch + 26, {
      about: ['Measures', ...about],
      text:
        names.length < all.length
          ? `These are the first ${names.length} of ${all.length}. The data hold them all.`
          : '',
      data: () => ({
        header: ['world', 'episode', 'step', ...all],
        rows: shown.flatMap(({ world, label }) =>
          world.frames.map(still => [
            label,
            still.episode,
            still.step,
            ...all.map(name => measure(world, still, name)),
          ]),
        ),
      }),
    });
  }

  function point(still) {
    if (!frame.node.hidden)
      cursor.style.left = `${frame.chart().convertToPixel({ xAxisIndex: 0 }, clock.of(still))}px`;
  }

  return { node: frame.node, plot, point };
}
