// The lines that mark scheduled changes and the criterion on the curves.

/** One mark for each episode with a change. It is labelled if there is room before the next. */
function changeMarks(shown, last, width) {
  const all = shown.flatMap(series => series.changes);
  const episodes = distinct(all.map(([episode]) => episode)).sort((a, b) => a - b);
  return episodes.map((episode, i) => {
    const text = distinct(all.filter(([at]) => at === episode).map(([, what]) => what)).join(
      ' or ',
    );
    const room = (((episodes[i + 1] ?? last) - episode) / last) * (width - 100);
    return { episode, text, labelled: widthOf(text) + 6 <= room };
  });
}

function changesRemark(changes) {
  const unlabelled = changes
    .filter(change => !change.labelled)
    .map(({ episode, text }) => `${count(episode)}, ${fit(text, 300)}`);
  const listed = unlabelled.length > 0 && unlabelled.length <= 8;
  return `Vertical lines mark the first episode of each scheduled change${listed ? ` (${unlabelled.join('; ')})` : ''}.`;
}

function marks(changes, criterion) {
  const times = changes.map(({ episode, text, labelled }) => ({
    xAxis: episode,
    label: { show: labelled, align: 'left', distance: 7, formatter: () => text },
  }));
  const level = {
    yAxis: criterion,
    label: { position: 'insideStartTop', formatter: () => `criterion ${brief(criterion)}` },
  };
  return {
    type: 'line',
    // An unseen point, to keep the criterion on the axis.
    data: criterion == null ? [] : [[1, criterion]],
    symbol: 'none',
    tooltip: { show: false },
    markLine: {
      silent: true,
      symbol: 'none',
      precision: 12,
      lineStyle: { color: FAINT, type: [4, 4], width: 1 },
      label: { color: FAINT, fontSize: 13, textBorderWidth: 0 },
      data: criterion == null ? times : [...times, level],
    },
  };
}
