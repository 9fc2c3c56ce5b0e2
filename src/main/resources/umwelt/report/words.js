// Numbers and names as the page writes them.

const FONT = 'Helvetica, Arial, sans-serif';

const AXIS_TITLES = new Map([
  ['surprise', 'surprise (nats)'],
  ['information_gain', 'information gain (nats)'],
  ['impossible', 'impossible observations'],
]);

const distinct = items => [...new Set(items)];
const range = length => Array.from({ length }, (_, i) => i);
const asOptions = texts => texts.map(text => [text, text]);
const sentences = (...parts) => parts.filter(Boolean).join(' ');
const least = numbers => numbers.reduce((a, b) => Math.min(a, b), Infinity);
const most = numbers => numbers.reduce((a, b) => Math.max(a, b), -Infinity);
const extentOf = values => [least, most].map(end => end(values.filter(value => value != null)));
const minus = text => text.replace(/^-/, '−');

const measureWords = measure => measure.replace(/^share_/, 'share of ').replaceAll('_', ' ');
const measureTitle = measure => AXIS_TITLES.get(measure) ?? measureWords(measure);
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

/** Such a last word says too little by itself. */
const VAGUE = /^(?!parameters\.).*\.(type|file|rate|strength|when|send|prior|reward|loss|none|[ABD])$/;

/** The last words of each swept key: as few as say what it is, and keep the keys apart. */
function shortKeys(keys) {
  const tail = (key, words) => key.split('.').slice(-words).join('.');
  return keys.map(key => {
    const sized = key.match(/^populations\.([^.]+)\.size$/);
    if (sized) return `number of ${sized[1]}`;
    let words = VAGUE.test(key) ? 2 : 1;
    while (
      tail(key, words) !== key &&
      keys.some(k => k !== key && tail(k, words) === tail(key, words))
    ) {
      words++;
    }
    return tail(key, words).replace('reward.reward', 'reward').replace(/[-._]/g, ' ');
  });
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
