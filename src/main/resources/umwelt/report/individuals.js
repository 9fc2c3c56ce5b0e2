// What the means hide: single agents' histories, their spread, and the effect of drawn settings.

/** A measure with a few whole values is shown by value, because lines would overlap. */
const areFew = values => values.length <= 7 && values.every(Number.isInteger);

function individualsSection(data, view) {
  const [histories, spread, settings] = ['histories', 'spread', 'settings'].map(figure);
  const keys = data.individuals[0].keys ?? [];
  const whose = picker('Histories of', [], update);
  const setting = picker(
    'Setting',
    keys.map((name, k) => [k, name]),
    update,
  );
  const hasHistories = data.individuals.some(entry => entry.x.length > 1);

  function update() {
    const shown = view
      .visible()
      .map(series => ({ ...series, ...entryOf(data.individuals, series) }))
      .filter(s => s.last.length);
    histories.node.hidden = settings.node.hidden = !shown.length;
    if (!shown.length) return spread.explain(NO_SERIES);
    whose.offer(hasHistories ? shown.map((series, i) => [i, series.label]) : []);
    if (hasHistories) plotHistories(histories, shown[whose.value], view);
    plotSpread(spread, shown, view, data.run.living);
    if (keys.length) plotSettings(settings, shown, view, setting.value, keys[setting.value]);
  }

  const panels = html(
    'div',
    { class: 'panels' },
    hasHistories && histories.node,
    spread.node,
    keys.length > 0 && settings.node,
  );
  return section('individuals', 'Individuals', [whose, setting], panels, update);
}

/** Agents are numbered on through the replicates. */
const agentName = (series, i) =>
  i < series.written
    ? String(i)
    : `${i % series.written}, replicate ${Math.floor(i / series.written)}`;

function plotHistories(frame, series, view) {
  const [m, name] = [view.measureIndex, view.measureTitle];
  const agents = range(series.paths[0].length);
  const cells = series.paths
    .flatMap((row, e) => row.map((values, a) => [e, a, values[m]]))
    .filter(cell => cell[2] != null);
  const values = distinct(cells.map(cell => cell[2]));
  const caption = {
    about: [
      `Histories of ${name}`,
      view.selection([series]),
      `the first ${count(agents.length, 'agent')}`,
    ],
    text: series.x.length < series.x.at(-1) ? `Thinned to ${series.x.length} episodes.` : '',
    data: () => ({
      header: [...view.header, 'agent', 'episode', view.measure],
      rows: cells.map(([e, a, value]) => [
        ...view.cells(series),
        agentName(series, a),
        series.x[e],
        value,
      ]),
    }),
  };
  if (values.length > 0 && areFew(values)) {
    plotHeat(
      frame,
      {
        x: { name: 'Episode', labels: series.x.map(String) },
        y: { name: 'Agent', labels: agents.map(a => agentName(series, a)) },
        cells,
        scale: {
          name,
          ramp: ['#e8eef4', ...BLUES.slice(2)],
          min: least(values),
          max: most(values),
        },
        rowHeight: 260 / agents.length,
        describe: ([e, a, value]) => [
          `Agent ${agentName(series, a)}, episode ${series.x[e]}: ${brief(value)}`,
        ],
      },
      caption,
    );
    return;
  }
  const lineStyle = { color: series.colour, width: 1, opacity: 0.6 };
  frame.plot(
    {
      ...framed([], frame.width()),
      xAxis: timeAxis('Episode', series.x.at(-1)),
      yAxis: valueAxis(name),
      series: agents.map(a =>
        line(
          String(a),
          series,
          series.x.map((x, e) => [x, series.paths[e][a]?.[m]]),
          { lineStyle, symbol: 'none' },
        ),
      ),
    },
    340,
    caption,
  );
}

function plotSpread(frame, shown, view, living) {
  const [m, name] = [view.measureIndex, view.measureTitle];
  const samples = shown.map(series =>
    series.last
      .map(agent => agent[m])
      .filter(v => v != null)
      .sort((a, b) => a - b),
  );
  const values = distinct(samples.flat()).sort((a, b) => a - b);
  const labels = shown.map(series => series.label);
  const percent = (part, sample) => (100 * part) / sample.length;
  const bars = () => ({
    ...framed(labels, frame.width(), { icon: 'rect' }),
    xAxis: labelAxis(
      name,
      30,
      values.map(value => brief(value, 4)),
    ),
    yAxis: valueAxis('Agents (%)', { scale: false }),
    tooltip: tooltip('item', at => [`${labels[at.seriesIndex]}: ${brief(at.value)}%`]),
    series: samples.map((sample, i) => ({
      type: 'bar',
      name: String(i),
      barMaxWidth: 48,
      // Series that share a colour differ in their dashes, which a bar shows as a paler fill.
      itemStyle: { color: shown[i].colour, opacity: 1 - 0.28 * DASHES.indexOf(shown[i].dash) },
      data: values.map(value => percent(sample.filter(v => v === value).length, sample)),
    })),
  });
  const cumulative = () => ({
    ...framed(labels, frame.width()),
    xAxis: axis(name, 30, { scale: true }),
    yAxis: valueAxis('Agents at or below (%)', { min: 0, max: 100 }),
    series: samples.map((sample, i) =>
      line(
        String(i),
        shown[i],
        [[sample[0], 0], ...sample.map((v, k) => [v, percent(k + 1, sample)])],
        { step: 'end', symbol: 'none' },
      ),
    ),
  });
  frame.plot(areFew(values) ? bars() : cumulative(), 340, {
    about: [`Spread of ${name}`, view.selection(shown), sampleWords(shown, living)],
    text: values.length ? '' : `No value of ${name} is recorded.`,
    data: () => ({
      header: [...view.header, view.measure],
      rows: samples.flatMap((sample, i) => sample.map(value => [...view.cells(shown[i]), value])),
    }),
  });
}

function plotSettings(frame, shown, view, k, key) {
  const [m, name] = [view.measureIndex, view.measureTitle];
  frame.plot(
    {
      ...framed(
        shown.map(series => series.label),
        frame.width(),
        { icon: 'circle' },
      ),
      xAxis: axis(key, 30, { scale: true }),
      yAxis: valueAxis(name),
      series: shown.map((series, i) => ({
        type: 'scatter',
        name: String(i),
        silent: true,
        progressive: 0,
        symbolSize: 5,
        itemStyle: { color: series.colour, opacity: 0.6 },
        data: series.last.map((agent, a) => [series.settings[a]?.[k], agent[m]]),
      })),
    },
    340,
    {
      about: [`Each agent’s ${name} against its ${key}`, view.selection(shown), sampleWords(shown)],
      data: () => ({
        header: [...view.header, 'agent', key, view.measure],
        rows: shown.flatMap(series =>
          series.last.map((agent, a) => [
            ...view.cells(series),
            agentName(series, a),
            series.settings[a]?.[k],
            agent[m],
          ]),
        ),
      }),
    },
  );
}

function sampleWords(shown, living) {
  const episodes = distinct(shown.map(series => series.x.at(-1)));
  const sampled = shown.filter(
    series => living || series.last.length < series.size * series.replicates,
  );
  const when = episodes.length === 1 ? `episode ${count(episodes[0])}` : 'the last episode';
  const size = count(most(sampled.map(series => series.last.length)));
  if (living)
    return `an even sample of up to ${size} of those in episodes.csv who lived in ${when}`;
  return sampled.length ? `the first ${size} agents of each series in ${when}` : when;
}
