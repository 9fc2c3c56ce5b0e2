// The frame that every report has, and the drawing of its sections.

const page = document.getElementById('page');
const banner = html('header');
const links = html('nav');
const content = html('main');

let sections = [];
let drawing = 0;

const notice = (text, kind = '') => text && html('p', { class: `notice ${kind}` }, text);
/** Only a plain first word gets a capital, and not a file's name or a key. */
const asSentence = note =>
  `${note.replace(/^[a-z](?=[a-z]* )/, letter => letter.toUpperCase()).replace(/\.$/, '')}.`;
const scenarioSection = text =>
  section('scenario', 'Scenario', [], html('pre', { tabindex: 0 }, text), () => {});

function showFrame(pickers) {
  const toolbar = html('div', { class: 'toolbar' }, controls(pickers), links);
  page.append(banner, toolbar, content);
  new ResizeObserver(() => {
    document.documentElement.style.setProperty('--toolbar', `${toolbar.offsetHeight}px`);
  }).observe(toolbar);
  let drawnWidth = page.clientWidth;
  new ResizeObserver(() => {
    if (page.clientWidth !== drawnWidth) setTimeout(redraw);
    drawnWidth = page.clientWidth;
  }).observe(page);
}

function showSections(chosen) {
  sections = chosen;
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
      await update();
    } catch (fault) {
      // One broken figure should not take the others with it.
      reportError(fault);
    }
    await new Promise(resolve => setTimeout(resolve));
    if (turn !== drawing) return;
  }
  content.setAttribute('aria-busy', false);
}
