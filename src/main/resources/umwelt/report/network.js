// Draws a world's network, and plays a recorded episode on it in the colours of a state, an action or a belief.

const LEVELS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const NO_VALUE = '#d9dde2';
const KEY_WIDTH = 300;

function networkSection({ networks, run }, view) {
  const frame = figure('network');
  const seriesOf = scene => run.series.find(series => series.condition === scene.condition);
  const condition = picker(
    'Condition',
    networks.map(scene => [scene, view.conditionName(seriesOf(scene))]),
    load,
  );
  const colour = picker('Colour by', [], () => playback.show());
  const playback = player(show, most(networks.map(scene => scene.steps?.length ?? 0)));
  const key = svg('g');
  let dots;

  function load() {
    const scene = condition.value;
    const layers = scene.layers ?? [];
    playback.node.hidden = playback.speed.node.hidden = !layers.length;
    colour.offer(asOptions(layers.map(layer => layer.title)), colour.value ?? liveliest(scene));
    const side = !scene.positions ? 1 : scene.seats <= 12 ? 340 : scene.seats <= 400 ? 560 : 760;
    const drawing = networkDrawing(scene, side);
    dots = drawing.dots;
    key.setAttribute('transform', `translate(${side + 30} 20)`);
    frame.draw(side + KEY_WIDTH, side, [drawing.nodes, key], networkCaption(scene, seriesOf(scene)));
    // The last step shows how it ended, but nobody acts there.
    if (layers.length) playback.load(scene.steps.length, Math.max(0, scene.steps.length - 2));
    else key.replaceChildren();
  }

  function show(t) {
    const scene = condition.value;
    const layer = scene.layers.find(each => each.title === colour.value);
    const levels = range(scene.seats).map(seat => LEVELS.indexOf(layer.levels[t * scene.seats + seat]));
    const colours = range(LEVELS.length).map(level =>
      layer.labels.length ? category(level) : shade(VIRIDIS, level / (LEVELS.length - 1)),
    );
    dots.forEach((dot, seat) => {
      const fill = colours[levels[seat]] ?? NO_VALUE;
      dot.firstChild.setAttribute('fill', fill);
      if (dot.childNodes.length > 1) dot.lastChild.setAttribute('fill', inkOn(fill));
    });
    key.replaceChildren(svg('g', {}, networkKey(layer, levels, colours)));
    return `Step ${scene.steps[t]} of ${scene.steps.at(-1)}`;
  }

  return section(
    'network',
    'Network',
    [condition, colour, playback.speed],
    [playback.node, frame.node],
    () => dots ?? load(),
  );
}

/** The first layer in which seats ever differ. */
function liveliest({ layers = [], seats }) {
  const differs = ({ levels }) =>
    range(levels.length / seats).some(t => new Set(levels.slice(t * seats, (t + 1) * seats)).size > 1);
  return layers.find(differs)?.title;
}

function networkDrawing({ seats, positions, links }, side) {
  if (!positions) return { nodes: [], dots: [] };
  const room = seats <= 250 ? (1.35 * side) / seats : (0.27 * side) / Math.sqrt(seats);
  const radius = Math.max(1.5, Math.min(15, room));
  const margin = radius + 4;
  const at = seat => [0, 1].map(i => margin + (positions[2 * seat + i] / 999) * (side - 2 * margin));
  const fromMiddle = seat => Math.hypot(...at(seat).map(value => value - side / 2));
  const onCircle = seats > 12 && range(seats).every(seat => fromMiddle(seat) > side / 2 - margin - 2);
  const lines = links.map(([from, to, oneWay]) => {
    const [start, end] = [at(from), at(to)];
    // On a circle, a short straight link would be hidden by the seats between its ends.
    const bend = onCircle ? Math.min(0.5, (2 * Math.hypot(start[0] - end[0], start[1] - end[1])) / side) : 0;
    const via = [0, 1].map(i => ((1 - bend) * (start[i] + end[i])) / 2 + (bend * side) / 2);
    return linkPath(start, via, end, oneWay && radius);
  });
  const strength = Math.max(0.12, Math.min(0.7, 14 / Math.sqrt(links.length + 1)));
  const dots = range(seats).map(seat => {
    const [cx, cy] = at(seat);
    const number = { x: cx, y: cy + 4, 'text-anchor': 'middle', 'font-size': 12, fill: '#ffffff' };
    return svg(
      'g',
      { class: 'seat' },
      svg('circle', { cx, cy, r: radius, fill: category(0) }, svg('title', {}, `Seat ${seat + 1}`)),
      radius >= 11 && svg('text', number, String(seat + 1)),
    );
  });
  const style = { fill: 'none', stroke: FAINT, 'stroke-opacity': strength };
  return { dots, nodes: [svg('path', { d: lines.join(''), ...style }), dots] };
}

/** With a radius, an arrow that ends at the edge of the second seat. */
function linkPath(start, [x1, y1], [x2, y2], radius) {
  const point = (x, y) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const line = `M${point(...start)}Q${point(x1, y1)} ${point(x2, y2)}`;
  if (!radius) return line;
  const angle = Math.atan2(y2 - y1, x2 - x1);
  const back = (length, turn) =>
    point(
      x2 - radius * Math.cos(angle) - length * Math.cos(angle + turn),
      y2 - radius * Math.sin(angle) - length * Math.sin(angle + turn),
    );
  const barb = Math.min(9, radius + 2);
  return `${line}M${back(barb, 0.4)}L${back(0, 0)}L${back(barb, -0.4)}`;
}

/** Each label with its number of seats, or the scale of a number. */
function networkKey({ title, labels, least, most }, levels, colours) {
  const tally = level => count(levels.filter(each => each === level).length);
  const entry = (text, fill, y) => [
    svg('circle', { cx: 7, cy: y - 4, r: 7, fill }),
    svgText(22, y, text, KEY_WIDTH - 60),
  ];
  const scale = [
    colours.map((fill, i) => svg('rect', { y: 142 - 2 * i, width: 14, height: 2.5, fill })),
    svgText(22, 25, brief(most), 100),
    svgText(22, 144, brief(least), 100),
  ];
  const below = labels.length ? 26 + 22 * labels.length : 172;
  return [
    svgText(0, 0, title, KEY_WIDTH - 36, { 'font-weight': 'bold' }),
    labels.length ? labels.map((name, i) => entry(`${name} (${tally(i)})`, colours[i], 26 + 22 * i)) : scale,
    levels.includes(-1) && entry(`no value (${tally(-1)})`, NO_VALUE, below),
  ];
}

function networkCaption(scene, series) {
  const played = scene.layers?.length;
  return sentences(
    `World 0 of replicate 0${played && series.episodes > 1 ? `, episode ${count(scene.episode)}` : ''}:`,
    `${count(scene.seats, 'seat')}${scene.complete || !scene.positions ? '' : ` and ${count(scene.allLinks, 'link')}`}.`,
    !scene.positions && 'That is too many to draw; links.csv lists the links.',
    scene.positions && scene.complete && 'All are neighbours, so no link is drawn.',
    scene.positions && scene.links.length < scene.allLinks && 'There are too many links to draw.',
    scene.links?.some(link => link[2]) && 'An arrow points to the seat that sees and hears the other.',
    scene.changing &&
      'These are the links before the first step. They change in the run, as link-changes.csv lists.',
    scene.positions && !played && !scene.changing && 'Run with --set record=1 to play an episode here.',
    played && scene.steps.length < scene.steps.at(-1) && 'The steps are thinned; steps.csv holds them all.',
  );
}
