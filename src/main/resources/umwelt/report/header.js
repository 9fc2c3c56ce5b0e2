// The title, the run's size and status, and whatever the reader must know before the figures.

function header({ run, status, omissions, live, playback, writtenTo }) {
  return [
    html('h1', {}, run.name),
    html('p', { class: 'facts' }, facts(run, status).join(' · ')),
    live
      ? html(
          'div',
          { id: 'progress', class: 'remark' },
          html('progress', { value: status.rows, max: status.plannedRows }),
          `Running: ${rowsDone(run, status)}.`,
        )
      : notice(unfinished(run, status), status.status),
    distinct(status.notes).map(note => notice(asSentence(note))),
    run.series.length < run.allSeries &&
      notice(
        `Of ${count(run.allSeries)} series, an evenly spaced ${run.series.length} are shown in detail. The CSV files hold them all.`,
      ),
    omissions.map(text => notice(text)),
    !playback?.worlds.length && playback?.notes.map(text => notice(text)),
    writtenTo && notice(`The run has ended. This report is saved as ${writtenTo}`, 'saved'),
  ];
}

/** Where agents come and go, the rows to come are not known. */
const rowsDone = (run, status) =>
  run.living
    ? `${Math.floor((100 * status.rows) / status.plannedRows)}% of the run`
    : `${count(status.rows)} of ${count(status.plannedRows, 'row')}`;

function facts(run, status) {
  const span = (numbers, noun) =>
    (least(numbers) < most(numbers) ? `${count(least(numbers))} to ` : '') +
    count(most(numbers), noun);
  const each = field => run.series.map(series => series[field]);
  const agents = distinct(each('condition')).map(condition =>
    run.series
      .filter(series => series.condition === condition)
      .reduce((sum, series) => sum + series.size, 0),
  );
  return [
    run.conditions > 1 && count(run.conditions, 'condition'),
    span(agents, 'agent') + (run.living ? ' at first' : ''),
    `${span(each('episodes'), 'episode')} of ${span(each('steps'), 'step')}`,
    most(each('replicates')) > 1 && span(each('replicates'), 'replicate'),
    run.seed && `seed ${run.seed}`,
    status.status === 'finished' && `finished in ${brief(status.timings.seconds)} s`,
    status.version && `Umwelt ${status.version}`,
  ].filter(Boolean);
}

function unfinished(run, status) {
  const partial =
    'Later points may rest on fewer replicates, and only finished conditions are summarised.';
  switch (status.status) {
    case 'interrupted':
      return `Interrupted after ${rowsDone(run, status)}. ${partial}`;
    case 'failed':
      return `Failed after ${rowsDone(run, status)}: ${status.error.replace(/\.$/, '')}. ${partial}`;
    case 'running':
      return 'This run has not ended: it is still going, or it was killed. The curves show what it has written.';
    default:
      return '';
  }
}
