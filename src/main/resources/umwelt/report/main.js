// Builds the page from its data, and keeps a live page up to date.

let data = JSON.parse(document.getElementById('data').textContent);

const view = createView(data.run, redraw);

function chooseSections() {
  const once = data.run.series.every(series => series.episodes === 1);
  const traced = data.stepCurves?.curves.some(curve => curve.x.length);
  const summarised = data.summary?.rows.length > 0;
  const swept = data.run.conditions > 1;
  const compared =
    summarised && (swept || (once && data.run.allSeries > 1)) && sweepSection(data, view);
  // The comparison is the result where there are no learning curves, or too many to show at once.
  const leads = once ? swept || !traced : data.run.allSeries > MOST_AT_FIRST;
  return [
    leads && compared,
    !once && curvesSection(() => data, view),
    data.split?.curves.length && splitSection(data, view),
    traced && stepCurvesSection(data, view),
    summarised && summarySection(data, view),
    !leads && compared,
    data.individuals?.some(entry => entry.last.length) && individualsSection(data, view),
    data.networks?.length && networkSection(data, view),
    data.learned?.length && tablesSection(data, view),
    data.visits?.length && visitsSection(data, view),
    data.replays?.traces.length && replaySection(data, view),
    data.scenario && scenarioSection(data.scenario),
  ].filter(Boolean);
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
