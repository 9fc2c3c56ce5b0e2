// The means of the worlds, or of the agents in steps.csv, by step. It leads a run of one episode.

function stepCurvesSection({ stepCurves, run }, view) {
  const frame = figure('steps');
  const { measures, titles, own, shared, curves } = stepCurves;
  let ofToolbar = view.measure;
  const measure = picker('By step', measureOptions(measures), update, firstByStep(stepCurves, run));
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
    if (view.measure !== ofToolbar && measures.includes(view.measure)) measure.choose(view.measure);
    ofToolbar = view.measure;
    const shown = view
      .visible()
      .map(series => ({ ...series, ...entryOf(curves, series) }))
      .filter(series => series.x.length);
    if (!shown.length) return frame.explain(NO_SERIES);
    const banded = measures.indexOf(measure.value) < own && span.value === 1;
    if (!banded) shown.forEach(series => (series.points = movingMeans(series.points, span.value)));
    const last = most(shown.map(series => series.steps));
    const name = `Mean ${titles[measures.indexOf(measure.value)]}`;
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
    const some = distinct(
      shown.map(series =>
        exact || series.agents >= series.traced
          ? series.inSteps
          : `the first ${count(series.agents, 'agent')}`,
      ),
    );
    const data = () =>
      curveTable(
        view,
        shown,
        measures.indexOf(measure.value),
        banded ? BANDS.interval : BANDS.none,
        'step',
      );
    const episodes = distinct(shown.map(series => series.episodes));
    frame.plot(option, 380 + option.grid.top, {
      about: [
        name,
        view.selection(shown),
        !overWorlds && some.filter(Boolean).join(' or '),
        most(episodes) > 1 && `episode ${episodes.join(' or ')}`,
        span.value > 1 && 'smoothed',
      ],
      data,
      text: sentences(
        !measures.includes(view.measure) &&
          `The toolbar’s measure, ${measureWords(view.measure)}, has no values by step.`,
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
      ),
    });
  }

  return section(
    run.series.every(series => series.episodes === 1) ? 'curves' : 'steps',
    'Within the episode',
    [measure, span],
    frame.node,
    update,
  );
}

/** Whether steps.csv holds so few of the agents that their mean cannot stand for the run. */
const tracesFew = run => run.series.some(series => series.traced < Math.min(100, series.size));

function firstByStep({ shared }, run) {
  return tracesFew(run) && shared.length && !shared.includes(run.focus.measure)
    ? shared[0]
    : run.focus.measure;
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
