// Elements and controls. Strings only ever become text nodes, so no name can become markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter(child => child || child === 0));
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** SVG text. If it is cut to fit `width`, the whole of it shows on hovering. */
function svgText(x, y, text, width, attributes = {}) {
  const shown = fit(text, width);
  return svg('text', { x, y, ...attributes }, shown, shown !== text && svg('title', {}, text));
}

function swatch(colour) {
  const node = html('span', { class: 'swatch' });
  node.style.background = colour;
  return node;
}

/** A labelled menu, hidden while there is nothing to choose. Options are [value, text] pairs. */
function picker(title, options, onChange, initial) {
  const select = html('select', { 'aria-label': title, onchange: () => onChange() });
  const node = html('label', {}, title, select);
  let values = [];
  const control = {
    node,
    get value() {
      return values[select.selectedIndex];
    },
    choose(value) {
      select.selectedIndex = Math.max(0, values.indexOf(value));
    },

    /** Replaces the options, keeping the choice if it is still among them. */
    offer(pairs, wanted = control.value) {
      values = pairs.map(([value]) => value);
      // A menu that is open would close if a live page replaced what has not changed.
      const texts = pairs.map(([, text]) => text);
      if (texts.length !== select.length || texts.some((text, i) => select[i].textContent !== text))
        select.replaceChildren(...texts.map(text => html('option', {}, text)));
      control.choose(wanted);
      node.hidden = pairs.length < 2;
    },
  };
  control.offer(options, initial);
  return control;
}

function controls(...pickers) {
  return html(
    'div',
    { class: 'controls' },
    pickers.flat().map(control => control.node),
  );
}

/** A part of the page. `update` draws it, at first and whenever the toolbar changes. */
function section(id, title, pickers, body, update) {
  const heading = html('div', { class: 'heading' }, html('h2', {}, title), controls(pickers));
  return { id, title, update, node: html('section', { id }, heading, body) };
}
