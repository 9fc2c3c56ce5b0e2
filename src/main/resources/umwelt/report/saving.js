// Downloads. Each file is named after what its figure or table shows.

function save(blob, name, about, extension) {
  const words = [name, ...about].join(' ').toLowerCase();
  const stem = words.replace(/[^\p{L}\p{N}.]+/gu, '-').slice(0, 140);
  const href = URL.createObjectURL(blob);
  html('a', { href, download: `${stem.replace(/[-.]+$/, '')}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Text that a spreadsheet would run as a formula gets an apostrophe, as in the run's own files. */
function csvCell(cell) {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : '';
  const text = String(cell ?? '');
  const formula = /^'*(\s*[-=+@＝＋－＠]|[\t\r])/.test(text) && !/^-?[\d.]+(e-?\d+)?$/i.test(text);
  const safe = formula ? `'${text}` : text;
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function saveCsv({ header, rows }, name, about) {
  const lines = [header, ...rows].map(row => `${row.map(csvCell).join(',')}\n`);
  save(new Blob(lines, { type: 'text/csv' }), name, about, 'csv');
}

/** The lines that stand above a saved figure, so that it says what it shows. */
function savedHeading(about, width) {
  const lines = [''];
  for (const word of [runName(), ...about].join(' · ').split(' ')) {
    if (lines.at(-1) && widthOf(`${lines.at(-1)} ${word}`) > width - 16) lines.push(word);
    else lines.push(`${lines.pop()} ${word}`.trim());
  }
  return lines;
}

const runName = () => document.title.replace(/ · Umwelt$/, '');

function saveSvg(drawing, name, about) {
  const [width, height] = ['width', 'height'].map(side => parseFloat(drawing.getAttribute(side)));
  const lines = savedHeading(about, width);
  const top = 18 * lines.length + 10;
  const copy = fill(drawing.cloneNode(true), { y: top }, []);
  copy.removeAttribute('style');
  const whole = svg(
    'svg',
    { width, height: height + top, 'font-family': FONT, 'font-size': 13, fill: INK },
    svg('rect', { width, height: height + top, fill: '#ffffff' }),
    lines.map((text, i) => svg('text', { x: 8, y: 18 * (i + 1) }, text)),
    copy,
  );
  // ECharts' own export does not escape text. XML has no way to write most control characters.
  const text = new XMLSerializer().serializeToString(whole).replace(/[\0-\x08\v\f\x0e-\x1f]/g, ' ');
  save(new Blob([text], { type: 'image/svg+xml' }), name, about, 'svg');
}

const button = (text, onclick) => html('button', { type: 'button', onclick }, text);
