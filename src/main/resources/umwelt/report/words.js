// Numbers and names as the page writes them.

const FONT = 'Helvetica, Arial, sans-serif';

const distinct = items => [...new Set(items)];
const range = length => Array.from({ length }, (_, i) => i);
const asOptions = texts => texts.map(text => [text, text]);
const sentences = (...parts) => parts.filter(Boolean).join(' ');
const least = numbers => numbers.reduce((a, b) => Math.min(a, b), Infinity);
const most = numbers => numbers.reduce((a, b) => Math.max(a, b), -Infinity);
const extentOf = values => [least, most].map(end => end(values.filter(value => value != null)));
const minus = text => text.replace(/^-/, '−');

const measureWords = measure => measure.replace(/^share_/, 'share of ').replaceAll('_', ' ');
/** Numbers go in order of size, and anything else stays as it is. */
const inOrder = levels => (levels.some(isNaN) ? levels : [...levels].sort((a, b) => a - b));
const measureOptions = measures => measures.map(measure => [measure, measureWords(measure)]);

function count(number, noun) {
  const digits = number.toLocaleString('en');
  return noun ? `${digits} ${noun}${number === 1 ? '' : 's'}` : digits;
}

function brief(value, digits = 3) {
  if (value == null) return '–';
  if (Math.abs(value) >= 10 ** digits) return minus(count(Math.round(value)));
  return minus(String(Number(value.toPrecision(digits))));
}

/** A writer that gives a column of numbers the same decimals: three digits of the largest. */
function aligned(values) {
  const largest = most(values.filter(value => value != null).map(Math.abs));
  const decimals = largest > 0 ? Math.min(8, Math.max(0, 2 - Math.floor(Math.log10(largest)))) : 0;
  return value =>
    value == null ? '–' : minus(value.toFixed(decimals).replace(/^-(?=[0.]*$)/, ''));
}

const ruler = document.createElement('canvas').getContext('2d');
ruler.font = `13px ${FONT}`;

const widthOf = text => ruler.measureText(text).width;

/** Cuts the middle out of a text that is too wide, since names often differ only at the end. */
function fit(text, width) {
  if (widthOf(text) <= width) return text;
  const letters = [...text];
  const cut = kept => `${letters.slice(0, kept).join('')}…${letters.slice(-kept).join('')}`;
  let kept = Math.max(1, Math.min(Math.floor(width / 6), letters.length >> 1));
  while (kept > 1 && widthOf(cut(kept)) > width) kept--;
  return cut(kept);
}
