// The learning curves of the agents that share a value of a trait, or a third of its range.

function splitSection(data, view) {
  const { trait, curves, cut } = data.split;
  const frame = figure('split');
  const groups = distinct(curves.map(curve => curve.group));

  function update() {
    const chosen = view.visible().filter(series => entryOf(curves, series));
    const all = chosen.flatMap((series, s) =>
      curves
        .filter(curve => sameSeries(curve, series))
        .map(curve => ({
          ...series,
          ...curve,
          colour: category(groups.indexOf(curve.group)),
          dash: DASHES[s % DASHES.length],
          label: `${chosen.length > 1 ? `${series.label}, ` : ''}${trait} = ${curve.group}`,
        })),
    );
    const shown = all.slice(0, MOST_AT_ONCE);
    if (!shown.length) return frame.explain(NO_SERIES);
    const drawn = chosen.filter(series => entryOf(shown, series));
    const last = most([2, ...shown.map(curve => curve.x.at(-1))]);
    const name = `Mean ${view.measureTitle}`;
    const m = view.measureIndex;
    const option = curveOption(frame, shown, m, BANDS.interval, 'Episode', last, name);
    const units = distinct(shown.map(curve => `${curve.unit}s`)).join(' or ');
    frame.plot(option, 380 + option.grid.top, {
      about: [`${name} by ${trait}`, view.selection(drawn)],
      data: () => curveTable(view, shown, m, BANDS.interval, 'episode'),
      text: sentences(
        data.run.living
          ? `All who lived in an episode are grouped by their own ${trait}, and a line is their mean.`
          : `Agents are grouped by their first value of ${trait}.`,
        shown.length &&
          `Bands are 95% intervals over the ${units} that hold a group's agents, if there are at least two.`,
        (cut || all.length > shown.length || shown.some(s => s.x.length < s.x.at(-1))) &&
          'Only some of the points are drawn; split-curves.csv holds them all.',
      ),
    });
  }

  return section('split', `By ${trait}`, [], frame.node, update);
}
