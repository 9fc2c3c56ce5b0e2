// A world's map, in a grid world's letters.

const WALL = '#8f8a83';
const LETTER_NAMES = new Map([
  ['S', 'start'],
  ['G', 'goal'],
  ['H', 'hazard'],
]);

/** Fits a map into a box whose top left corner is (0, top). */
function mapGeometry(rows, width, height, top) {
  const columns = rows[0].length;
  const size = Math.min(150, width / columns, height / rows.length);
  const corner = cell => [(cell % columns) * size, top + Math.floor(cell / columns) * size];
  const centre = cell => corner(cell).map(coordinate => coordinate + size / 2);
  return { size, corner, centre, top, width: columns * size, height: rows.length * size };
}

function square(geometry, cell, attributes, ...children) {
  const [x, y] = geometry.corner(cell);
  return svg(
    'rect',
    { x, y, width: geometry.size, height: geometry.size, ...attributes },
    children,
  );
}

/** Walls, lines and letters, to go over whatever colours the floor. */
function mapFeatures(world, rows, geometry, inkAt) {
  const { size, corner, top, width, height } = geometry;
  const letters = [...rows.join('')];
  const walls = letters.map((letter, cell) =>
    letter === '#' ? `M${corner(cell)}h${size}v${size}h${-size}z` : '',
  );
  const lines = [
    ...range(rows.length + 1).map(row => `M0,${top + row * size}h${width}`),
    ...range(rows[0].length + 1).map(column => `M${column * size},${top}v${height}`),
  ];
  const roomy = size >= 40;
  // A grid's places are named by row and column, which says nothing. The T-maze's have real names.
  const names = new Map(
    world.places
      .map((name, i) => [world.cells[i], name])
      .filter(([, name]) => !/^r\d+c\d+$/.test(name)),
  );
  const mark = (letter, cell) => {
    const [x, y] = corner(cell);
    const place = roomy
      ? { x: x + 5, y: y + 15 }
      : { x: x + size / 2, y: y + size * 0.74, 'text-anchor': 'middle', 'font-size': size * 0.66 };
    const name = names.get(cell);
    const word = name
      ? name + (letter === 'G' ? ' (goal)' : '')
      : (LETTER_NAMES.get(letter) ?? `cue ${letter}`);
    return svg(
      'text',
      { ...place, fill: inkAt(cell), 'font-weight': 'bold', 'pointer-events': 'none' },
      size >= 56 ? word : letter,
    );
  };
  return [
    svg('path', {
      d: lines.join(''),
      fill: 'none',
      stroke: '#aab2bb',
      'stroke-opacity': 0.5,
      'stroke-width': Math.min(1, size / 20),
    }),
    svg('path', { d: walls.join(''), fill: WALL }),
    letters.map(
      (letter, cell) => (names.has(cell) || /[SGH1-9]/.test(letter)) && mark(letter, cell),
    ),
  ];
}

/** A ring on each patch of food. */
function foodPatches(rows, geometry, inkAt) {
  return [...rows.join('')].map((letter, cell) => {
    const [cx, cy] = geometry.centre(cell);
    return (
      letter === '*' &&
      svg('circle', {
        cx,
        cy,
        r: geometry.size * 0.2,
        fill: 'none',
        stroke: inkAt(cell),
        'stroke-width': Math.min(1.5, geometry.size / 14),
        'pointer-events': 'none',
      })
    );
  });
}

/** What the letters in a map stand for, where its cells are too small for words. */
function mapKey(rows, geometry) {
  const letters = rows.join('');
  const named = [...LETTER_NAMES]
    .filter(([letter]) => letters.includes(letter))
    .map(pair => pair.join(': '));
  const key = [...named, /[1-9]/.test(letters) && 'digits: cues'].filter(Boolean);
  return geometry.size < 56 && key.length ? `${key.join('; ')}.` : '';
}
