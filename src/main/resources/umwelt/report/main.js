// Builds the page from its data, and keeps a live page up to date.

let data = JSON.parse(document.getElementById('data').textContent);

const view = createView(data.run, redraw);

let world;

function chooseSections() {
  const once = data.run.series.every(series => series.episodes === 1);
  const traced = data.stepCurves?.curves.some(curve => curve.x.length);
  const summarised = data.summary?.rows.length > 0;
  const swept = data.run.conditions > 1;
  const compared =
    summarised && (swept || (once && data.run.allSeries > 1)) && sweepSection(data, view);
  // The comparison is the result where there are no learning curves, or too many to show at once.
  const byStep = traced && (data.stepCurves.shared.length > 0 || !tracesFew(data.run));
  const leads = once ? swept || !byStep : data.run.allSeries > MOST_AT_FIRST;
  const worlds = data.playback?.worlds ?? [];
  // Kept from one build to the next, so that a live page does not lose its step.
  if (worlds.length) world ??= worldSection(() => data);
  const spatial = ({ arena }) => arena.shape !== 'NETWORK' && !Object.keys(arena.places).length;
  const watched = worlds.some(spatial) || (data.live && once);
  const played = [world, worlds.some(each => each.living) && populationsSection(() => data)];
  const steps = traced && stepCurvesSection(data, view);
  return [
    ...(watched ? played : []),
    leads && compared,
    !once && curvesSection(() => data, view),
    data.split?.curves.length && splitSection(data, view),
    byStep && steps,
    summarised && summarySection(data, view),
    !leads && compared,
    !byStep && steps,
    ...(watched ? [] : played),
    data.individuals?.some(entry => entry.last.length) && individualsSection(data, view),
    data.learned?.length && tablesSection(data, view),
    data.visits?.length && visitsSection(data, view),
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
    if (data.live && (world || !data.playback?.worlds.length)) {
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
