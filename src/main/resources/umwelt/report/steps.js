// The means of the worlds, or of the agents in steps.csv, by step. It leads a run of one episode.

function stepCurvesSection({ stepCurves, run }, view) {
  const frame = figure('steps');
  const { measures, own, shared, curves } = stepCurves;
  const measure = picker('By step', measureOptions(measures), update, run.focus.measure);
  const jagged = curves.some(curve => curve.x.length >= 40 && curve.agents < 30);
  const span = picker(
    'Smoothing',
    [
      [1, 'none'],
      [4, '4 points'],
      [10, '10 points'],
      [50, '50 points'],
    ],
    update,
    jagged && !own ? 10 : 1,
  );

  function update() {
    const shown = view.visible().map(series => ({ ...series, ...entryOf(curves, series) }));
    const banded = measures.indexOf(measure.value) < own && span.value === 1;
    if (!banded) shown.forEach(series => (series.points = movingMeans(series.points, span.value)));
    const last = most(shown.map(series => series.steps));
    const name = `Mean ${measureTitle(measure.value)}`;
    const option = curveOption(
      frame,
      shown,
      measures.indexOf(measure.value),
      banded ? BANDS.interval : BANDS.none,
      'Step',
      last,
      name,
    );
    const exact = measures.indexOf(measure.value) < own;
    const agents = distinct(
      shown.map(series => count(exact ? series.traced * series.replicates : series.agents)),
    ).join(' or ');
    const overWorlds = shared.includes(measure.value) && shown.some(series => series.worlds > 0);
    const worlds = distinct(shown.filter(s => s.worlds > 0).map(s => count(s.worlds))).join(' or ');
    const units = shown.some(series => series.unit === 'replicate') ? 'replicates' : 'worlds';
    frame.plot(
      option,
      380 + option.grid.top,
      sentences(
        shown.every(series => series.episodes === 1)
          ? 'The run has one episode, so this follows it step by step.'
          : 'This follows the last episode step by step.',
        overWorlds
          ? `Each line is the mean over ${worlds === '1' ? 'one world' : `all ${worlds} worlds`},`
          : run.living
            ? 'Each line is the mean of the agents in steps.csv that live at that step or have just died,'
            : `Each line is the mean of ${agents} traced agents in steps.csv,`,
        banded ? `and its band the 95% interval over ${units}.` : 'without an interval.',
        exact &&
          !overWorlds &&
          shown.some(s => s.traced < s.size) &&
          'To take in all agents, set record = all.',
        run.living &&
          overWorlds &&
          shown.length > 1 &&
          'Populations in the same worlds have the same line.',
        span.value > 1 && `Each point is averaged with the ${span.value - 1} before it.`,
        shown.some(series => series.x.length < series.x.at(-1)) && 'The steps are thinned.',
        view.remark(),
      ),
    );
  }

  return section(
    run.series.every(series => series.episodes === 1) ? 'curves' : 'steps',
    'Within the episode',
    [measure, span],
    frame.node,
    update,
  );
}

function movingMeans(points, span) {
  return points.map((point, t) =>
    point.map(([own], m) => {
      const values = points
        .slice(Math.max(0, t + 1 - span), t + 1)
        .map(each => each[m][MEAN])
        .filter(value => value != null);
      return [own == null ? null : values.reduce((a, b) => a + b) / values.length];
    }),
  );
}
