// The main figure of a run of one episode: the traced agents' means, step by step.

function stepCurvesSection({ stepCurves, run }, view) {
  const frame = figure('steps');
  const { measures, curves } = stepCurves;
  const measure = picker('By step', asOptions(measures), update, run.focus.measure);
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
    jagged ? 10 : 1,
  );

  function update() {
    const shown = view.visible().map(series => ({ ...series, ...entryOf(curves, series) }));
    shown.forEach(series => (series.points = movingMeans(series.points, span.value)));
    const last = most(shown.map(series => series.steps));
    const name = `Mean ${measureTitle(measure.value)}`;
    const option = curveOption(
      frame,
      shown,
      measures.indexOf(measure.value),
      BANDS.none,
      'Step',
      last,
      name,
    );
    const agents = distinct(shown.map(series => count(series.agents))).join(' or ');
    frame.plot(
      option,
      380 + option.grid.top,
      sentences(
        `The run has one episode, so this follows it step by step. Each line is the mean of ${agents} traced agents in steps.csv, without an interval.`,
        span.value > 1 && `Each point is averaged with the ${span.value - 1} before it.`,
        shown.some(series => series.x.length < series.x.at(-1)) && 'The steps are thinned.',
        view.remark(),
      ),
    );
  }

  return section('curves', 'Within the episode', [measure, span], frame.node, update);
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
