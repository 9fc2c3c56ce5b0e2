// The main figure: a measure by episode, with its bands.

/** Where each statistic lies in a point. */
const [MEAN, LOW, HIGH, Q05, Q25, MEDIAN, Q75, Q95] = range(8);

const STATISTICS = ['mean', 'ci_low', 'ci_high', 'q05', 'q25', 'q50', 'q75', 'q95'];

const BANDS = {
  interval: { title: 'mean, 95% interval', centre: MEAN, bands: [[LOW, HIGH, 0.2]] },
  quantiles: {
    title: 'median, quantiles',
    centre: MEDIAN,
    bands: [
      [Q05, Q95, 0.1],
      [Q25, Q75, 0.2],
    ],
  },
  none: { title: 'mean alone', centre: MEAN, bands: [] },
};

const UNIT_REASONS = {
  agent: 'each agent has a world of its own',
  world: 'agents that share a world are not independent',
  replicate: 'agents are dealt into new worlds, so those of one replicate are not independent',
};

const unitsOf = series => Math.ceil(series.size / series.unitSize) * series.replicates;

/** Which unit the intervals are over, and why some are missing. */
function intervalRemark(shown) {
  return sentences(
    ...distinct(shown.map(series => series.unit)).map(unit => {
      const own = shown.filter(series => series.unit === unit);
      const counts = own.map(unitsOf).filter(units => units > 1);
      const lone = own.filter(series => unitsOf(series) === 1);
      const whose = some =>
        some.length < shown.length ? ` for ${some.map(series => series.label).join('; ')}` : '';
      const n = own.some(series => series.unfinished && series.replicates > 1)
        ? `up to ${count(most(counts))}`
        : least(counts) < most(counts)
          ? `${count(least(counts))} to ${count(most(counts))}`
          : count(most(counts));
      return sentences(
        counts.length &&
          `Intervals${whose(own)} are Student t over ${n} ${unit}s, because ${UNIT_REASONS[unit]}.`,
        lone.length &&
          `There is no interval${whose(lone)}: it takes two independent ${unit}s, and there is one${unit === 'agent' ? '' : ` (${UNIT_REASONS[unit]})`}. Add replicates.`,
      );
    }),
  );
}

/** What a mean is over, where agents come and go. */
const overRemark = (run, measure) =>
  run.living &&
  (run.shared.includes(measure)
    ? 'This measure is shared, so each world counts once, even if it has died out, and populations in the same worlds have the same values.'
    : 'Each agent that lived in an episode counts once, however short its life.');

/** `latest` gives the page's data, which a live page replaces. */
function curvesSection(latest, view) {
  const frame = figure('curves');
  const style = picker(
    'Show',
    Object.entries(BANDS).map(([key, { title }]) => [key, title]),
    update,
  );

  function update() {
    const shown = view
      .visible()
      .map(series => ({ ...series, ...entryOf(latest().curves, series) }))
      .filter(s => s.x?.length);
    if (!shown.length)
      return frame.explain(latest().live ? 'No episode has ended yet.' : NO_SERIES);
    const kind = BANDS[style.value];
    const name = `${kind.centre === MEAN ? 'Mean' : 'Median'} ${view.measureTitle}`;
    const last = most([
      2,
      ...shown.map(series => (latest().live ? series.episodes : (series.x.at(-1) ?? 0))),
    ]);
    const option = curveOption(frame, shown, view.measureIndex, kind, 'Episode', last, name);
    const changes = changeMarks(shown, last, frame.width());
    const { run } = latest();
    const { focus } = run;
    const overWorlds = run.living && run.shared.includes(view.measure);
    const criterion = focus.measure === view.measure ? focus.criterion : null;
    option.grid.top += changes.length ? 14 : 0;
    option.series.push(marks(changes, criterion));
    const empty = shown.filter(
      s => s.x.length && s.points.every(point => point[view.measureIndex][MEAN] == null),
    );
    const thinned = shown.find(series => series.x.length < series.x.at(-1));
    frame.plot(option, 380 + option.grid.top, {
      about: [name, view.selection(shown)],
      data: () => curveTable(view, shown, view.measureIndex, kind, 'episode'),
      text: sentences(
        style.value === 'interval' &&
          `Lines are means, and bands their 95% intervals. ${intervalRemark(shown)}`,
        style.value === 'quantiles' &&
          `Lines are medians. The dark band holds the middle 50% of ${overWorlds ? 'worlds' : 'agents'}, and the light one 90%.`,
        overRemark(run, view.measure),
        changes.length && changesRemark(changes),
        shown.some(series => series.changes.length < series.allChanges) &&
          'Only some of the changes are marked.',
        empty.length &&
          `No value of ${view.measure} is recorded for ${empty.map(series => series.label).join('; ')}.`,
        thinned &&
          `Thinned to ${count(thinned.x.length)} of ${count(thinned.x.at(-1), 'episode')}; curves.csv holds them all.`,
      ),
    });
  }

  return section('curves', 'Learning curves', [style], frame.node, update);
}

/** The points that `curveOption` draws. A curve may have a `group` of its own. */
function curveTable(view, shown, m, { centre, bands }, xName) {
  const columns = [centre, ...bands.flatMap(([low, high]) => [low, high])];
  const groups = series => ('group' in shown[0] ? [series.group] : []);
  return {
    header: [
      ...view.header,
      ...groups({ group: 'group' }),
      xName,
      ...columns.map(c => STATISTICS[c]),
    ],
    rows: shown.flatMap(series =>
      series.x.map((x, e) => [
        ...view.cells(series),
        ...groups(series),
        x,
        ...columns.map(c => series.points[e][m][c]),
      ]),
    ),
  };
}

function curveOption(frame, shown, m, { centre, bands }, xName, last, yName) {
  const lines = shown.map((s, i) =>
    line(
      String(i),
      s,
      s.x.map((x, e) => [x, s.points[e][m][centre]]),
    ),
  );
  const extent = axisExtent(
    shown.flatMap(series => series.points.map(point => point[m])),
    centre,
    bands,
  );
  const areas = shown.flatMap((s, i) =>
    bands.map(([low, high, opacity]) =>
      band(
        String(i),
        s.colour,
        opacity,
        s.x.map((x, e) => [x, s.points[e][m][low], s.points[e][m][high]]),
        extent,
      ),
    ),
  );
  const describe = ({ seriesIndex, dataIndex }) => {
    const point = shown[seriesIndex].points[dataIndex][m];
    const [low, high] = bands[0] ?? [];
    const interval = point[low] == null ? '' : ` [${brief(point[low])}, ${brief(point[high])}]`;
    return [
      swatch(shown[seriesIndex].colour),
      `${shown[seriesIndex].label}: ${brief(point[centre])}${interval}`,
    ];
  };
  return {
    ...framed(
      shown.map(series => series.label),
      frame.width(),
    ),
    xAxis: timeAxis(xName, last),
    yAxis: valueAxis(yName),
    tooltip: tooltip('axis', found => [
      `${xName} ${count(found[0].axisValue)}`,
      ...found.filter(at => at.seriesIndex < shown.length).map(describe),
    ]),
    series: [...lines, ...areas],
  };
}

/** Lets bands overhang by a hair, or a share just above 0 would get an axis from −0.2. */
function axisExtent(points, centre, bands) {
  const [bottom, top] = extentOf(points.map(point => point[centre]));
  const [low, high] = extentOf(
    points.flatMap(point => bands.flatMap(([from, to]) => [point[from], point[to]])),
  );
  const hair = 0.015 * (high - low);
  return [Math.min(bottom, low + hair), Math.max(top, high - hair)];
}
