// Colours that stay apart under the common kinds of colour blindness.

const INK = '#1d232a';
const FAINT = '#5a6470';
const RULE = '#e6e9ed';

/** Okabe and Ito's palette, with grey for its yellow, which is too pale for a line. */
const CATEGORIES = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#000000',
  '#888888',
];
const VIRIDIS = ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#fde725'];
const BLUES = ['#ffffff', '#c6dbef', '#6baed6', '#2171b5', '#08306b'];
const DIVERGING = ['#b35806', '#f1a340', '#f7f7f7', '#998ec3', '#542788'];
const DASHES = ['solid', [7, 4], [2, 3], [10, 3, 2, 3]];

const category = index => CATEGORIES[index % CATEGORIES.length];
const shade = (ramp, share) => echarts.color.lerp(Math.min(1, Math.max(0, share)), ramp);

/** Dark or white, whichever can be read on a colour. */
const inkOn = colour => (echarts.color.lum(colour, 1) > 0.52 ? INK : '#ffffff');
