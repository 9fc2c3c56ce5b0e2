// Builds the page from its data, and keeps a live page up to date.

let data = JSON.parse(document.getElementById('data').textContent);

const view = createView(data.run, redraw);

function chooseSections() {
  const once = data.run.series.every(series => series.episodes === 1);
  const traced = data.stepCurves?.curves.some(curve => curve.x.length);
  const summarised = data.summary?.rows.length > 0;
  const compared = summarised && (data.run.conditions > 1 || once) && sweepSection(data, view);
  // The figure goes before a long table, and before any table if there are no curves.
  const leads = (once && !traced) || data.run.allSeries > MOST_AT_FIRST;
  return [
    !once && curvesSection(() => data, view),
    traced && stepCurvesSection(data, view),
    leads && compared,
    summarised && summarySection(data, view),
    !leads && compared,
    data.individuals?.some(entry => entry.last.length) && individualsSection(data, view),
    data.networks?.length && networkSection(data, view),
    data.learned?.length && tablesSection(data, view),
    data.visits?.length && visitsSection(data, view),
    data.replays?.traces.length
      ? replaySection(data, view)
      : !data.live && data.replays && noReplay(),
    data.scenario && scenarioSection(data.scenario),
  ].filter(Boolean);
}

function noReplay() {
  const advice =
    'There is no traced episode. Run with --set trace=1 to replay the first agent of each population here.';
  return section('replay', 'Replay', [], html('p', { class: 'remark' }, advice), () => {});
}

function showHeader() {
  banner.replaceChildren();
  fill(banner, {}, header(data));
}

function build() {
  document.title = `${data.run.name} · Umwelt`;
  showHeader();
  showSections(chooseSections());
}

/** The server answers when there is news, and at the end with the whole report. */
async function follow() {
  while (data.live) {
    try {
      data = await (await fetch('next')).json();
    } catch {
      banner.append(
        html(
          'p',
          { class: 'notice' },
          'The run is no longer answering. Open report.html in its folder.',
        ),
      );
      return;
    }
    if (data.live) {
      showHeader();
      redraw();
    } else {
      build();
    }
  }
}

showFrame(view.pickers);
build();
follow();
