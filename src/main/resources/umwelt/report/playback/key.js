// The key to a world's colours, and the world's downloads.

/** Each entry has a `text`, and a `colour`, a `ramp` with its `ends`, or a `mark` in some `ink`. */
function keyEntries(colours, tallies) {
  if (!colours) return [];
  const without = tallies[colours.colours.length];
  const labelled = (colours.labels ?? []).map((label, i) => ({
    colour: colours.colours[i],
    text: `${label} (${count(tallies[i] ?? 0)})`,
    absent: !tallies[i] && colours.labels.length > 4,
  }));
  return [
    { text: `${colours.name}:`, ramp: colours.ends && colours.colours, ends: colours.ends },
    ...labelled.filter(entry => !entry.absent),
    ...(without ? [{ colour: NO_VALUE, text: `no value (${count(without)})` }] : []),
  ];
}

function keyNode({ text, colour, ramp, ends, mark, ink }) {
  const sign = mark && html('span', {}, `${mark} `);
  if (sign) sign.style.color = ink;
  const scale =
    ramp && fill(swatch(`linear-gradient(90deg, ${ramp})`), { class: 'swatch ramp' }, []);
  return html(
    'span',
    {},
    colour && swatch(colour),
    sign,
    text,
    ramp && [` ${ends[0]}`, scale, ends[1]],
  );
}

function savePng(canvas, entries, about) {
  const ratio = window.devicePixelRatio;
  const width = Math.max(360, canvas.width / ratio);
  const lines = savedHeading(about, width);
  const top = 18 * lines.length + 10;
  let [x, y] = [8, top + canvas.height / ratio + 20];
  const placed = entries.map(entry => {
    const words = entry.ramp ? `${entry.text} ${entry.ends[0]}` : entry.text;
    const needed = widthOf(words) + (entry.ramp ? 100 + widthOf(entry.ends[1]) : 30);
    if (x > 8 && x + needed > width) [x, y] = [8, y + 20];
    x += needed;
    return { ...entry, words, x: x - needed, y };
  });
  const whole = html('canvas', {
    width: Math.round(width * ratio),
    height: Math.round((y + 10) * ratio),
  });
  const pen = whole.getContext('2d');
  const paint = fillStyle => Object.assign(pen, { fillStyle });
  paint('#ffffff').fillRect(0, 0, whole.width, whole.height);
  pen.drawImage(canvas, 0, Math.round(top * ratio));
  Object.assign(pen, { font: `13px ${FONT}` }).scale(ratio, ratio);
  lines.forEach((text, i) => paint(INK).fillText(text, 8, 18 * (i + 1)));
  for (const { words, colour, ramp, ends, mark, ink, x, y } of placed) {
    if (colour) paint(colour).fillRect(x, y - 10, 10, 10);
    if (mark) paint(ink).fillText(mark, x, y);
    paint(INK).fillText(words, x + (colour || mark ? 16 : 0), y);
    const left = x + widthOf(words) + 6;
    ramp?.forEach((each, i) => paint(each).fillRect(left + 1.5 * i, y - 10, 2, 10));
    if (ramp) paint(INK).fillText(ends[1], left + 1.5 * ramp.length + 6, y);
  }
  whole.toBlob(blob => save(blob, 'world', about, 'png'));
}

function agentsTable({ world, frame }) {
  const placed = world.arena.shape !== 'NETWORK';
  const position = row =>
    [frame.xs[row], frame.ys[row]].map(at => Number((at * world.arena.unit).toPrecision(6)));
  return {
    header: [
      ...['episode', 'step', 'agent', 'seat', 'parent', 'generation'],
      ...(placed ? ['x', 'y'] : []),
      ...world.ofAgents.map(feature => feature.name),
    ],
    rows: frame.agents.map((agent, row) => [
      ...[frame.episode, frame.step, agent.number, agent.seat],
      ...[agent.parent < 0 ? null : agent.parent, agent.generation],
      ...(placed ? position(row) : []),
      ...world.ofAgents.map((feature, f) => valueWords(feature, valueAt(frame.ofAgents[f], row))),
    ]),
  };
}

function cellsTable({ world, frame }) {
  const { width, height } = world.arena;
  return {
    header: ['episode', 'step', 'x', 'y', ...world.ofCells.map(feature => feature.name)],
    rows: range(width * height).map(cell => [
      ...[frame.episode, frame.step, cell % width, Math.floor(cell / width)],
      ...world.ofCells.map((feature, f) => valueWords(feature, valueAt(frame.ofCells[f], cell))),
    ]),
  };
}

const linksTable = ({ frame }) => ({
  header: ['episode', 'step', 'from', 'to', 'both_ways'],
  rows: frame.links.map(link => [
    frame.episode,
    frame.step,
    link.from,
    link.to,
    link.oneWay ? 0 : 1,
  ]),
});
