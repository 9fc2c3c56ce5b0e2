// Builds the page from its data, and keeps a live page up to date.

let data = JSON.parse(document.getElementById('data').textContent);
let sections = [];
let drawing = 0;

const banner = html('header');
const links = html('nav');
const content = html('main');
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
    data.scenario &&
      section('scenario', 'Scenario', [], html('pre', { tabindex: 0 }, data.scenario), () => {}),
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
  sections = chooseSections();
  links.replaceChildren(...sections.map(({ id, title }) => html('a', { href: `#${id}` }, title)));
  content.replaceChildren(...sections.map(({ node }) => node));
  redraw();
}

/** One section at a time, so that the first screen does not wait for the rest. */
async function redraw() {
  const turn = ++drawing;
  content.setAttribute('aria-busy', true);
  for (const { update } of sections) {
    try {
      update();
    } catch (fault) {
      // One broken figure should not take the others with it.
      reportError(fault);
    }
    await new Promise(resolve => setTimeout(resolve));
    if (turn !== drawing) return;
  }
  content.setAttribute('aria-busy', false);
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

const page = document.getElementById('page');
page.append(banner, html('div', { class: 'toolbar' }, controls(view.pickers), links), content);
build();
follow();

let drawnWidth = page.clientWidth;
new ResizeObserver(() => {
  if (page.clientWidth !== drawnWidth) setTimeout(redraw);
  drawnWidth = page.clientWidth;
}).observe(page);
