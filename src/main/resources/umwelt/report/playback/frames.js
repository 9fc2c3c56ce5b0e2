// Unpacks a world's frames, which PlaybackBytes.java writes.

const NO_LEVEL = 255;
const MISSING = -2_000_000_000;
const OF_NEWCOMERS = [
  'population',
  'number',
  'seat',
  'parent',
  'lineage',
  'generation',
  'bornInEpisode',
  'bornAtStep',
];

/** Null where there is none. */
const valueAt = ({ low, step, levels }, i) =>
  levels[i] === NO_LEVEL ? null : low + levels[i] * step;

/** Gives a world its `frames` and `minds`, once. */
function unpacked(world) {
  world.unpacking ??= (async () => {
    const text = atob(world.packed);
    const packed = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
    const inflating = new DecompressionStream('deflate');
    const writer = inflating.writable.getWriter();
    writer.write(packed).then(() => writer.close());
    const input = byteReader(await new Response(inflating.readable).arrayBuffer());
    const links = new Map();
    world.minds = [null];
    world.frames = [];
    while (world.frames.length < world.count)
      world.frames.push(readFrame(input, world, world.frames.at(-1), links));
    return world;
  })();
  return world.unpacking;
}

function byteReader(buffer) {
  const bytes = new Uint8Array(buffer);
  const view = new DataView(buffer);
  let at = 0;
  return {
    bytes: length => bytes.subarray(at, (at += length)),
    real() {
      const value = view.getFloat64((at += 8) - 8);
      return Number.isFinite(value) ? value : null;
    },
    whole() {
      let value = 0;
      let scale = 1;
      for (; bytes[at] >= 128; scale *= 128) value += (bytes[at++] - 128) * scale;
      value += bytes[at++] * scale;
      return value % 2 ? -(value + 1) / 2 : value / 2;
    },
  };
}

function readFrame(input, world, before, links) {
  const [episode, step] = [input.whole(), input.whole()];
  const { from, agents } = readAgents(input, before);
  const [xs, ys] = ['xs', 'ys'].map(axis =>
    from.map(old => input.whole() + (old < 0 ? 0 : before[axis][old])),
  );
  const cells = world.arena.width * world.arena.height;
  const frame = {
    episode,
    step,
    from,
    agents,
    xs,
    ys,
    ofAgents: world.ofAgents.map((_, l) =>
      readShades(input, from.length, before?.ofAgents[l], from),
    ),
    ofCells: world.ofCells.map((_, l) => readShades(input, cells, before?.ofCells[l])),
    ofWorld: world.ofWorld.map(input.real),
    measures: world.measures.map(input.real),
    minds: from.map(() => {
      const known = input.whole();
      return known >= 0 ? known : world.minds.push(range(-known).map(input.whole)) - 1;
    }),
  };
  const { made, cut } = readLinks(input, links);
  frame.links = before && !made.length && !cut.length ? before.links : [...links.values()];
  return Object.assign(frame, before ? { made, cut } : { made: [], cut: [] });
}

/** `from` has each row's row in the frame before, or −1. */
function readAgents(input, before) {
  let last = -1;
  const from = new Int32Array(input.whole()).map(() => {
    const gap = input.whole();
    return gap ? (last += gap) : -1;
  });
  const agents = Array.from(from, old => (old < 0 ? {} : before.agents[old]));
  const added = agents.filter((_, row) => from[row] < 0);
  for (const field of OF_NEWCOMERS) {
    let value = 0;
    for (const agent of added) agent[field] = value += input.whole();
  }
  return { from, agents };
}

function readShades(input, length, before, from) {
  const [low, step] = [input.real(), input.real()];
  if (!input.whole()) return { low, step, levels: before.levels };
  const levels = input.bytes(length);
  for (let i = 0; before && i < length; i++) {
    const old = from ? from[i] : i;
    if (old >= 0) levels[i] += before.levels[old];
  }
  return { low, step, levels };
}

/** Applies the changes to `links`. One that only gets another width is neither made nor cut. */
function readLinks(input, links) {
  const [made, cut] = [new Map(), new Map()];
  for (let left = input.whole(), to = 0; left > 0; left--) {
    to += input.whole();
    const [from, kind] = [to + input.whole(), input.whole()];
    const link = { from, to, oneWay: kind >= 4, width: kind % 4 };
    const pair = `${from} ${to}`;
    const gone = links.delete(`${pair} ${kind}`);
    if (!gone) links.set(`${pair} ${kind}`, link);
    if (!(gone ? made : cut).delete(pair)) (gone ? cut : made).set(pair, link);
  }
  return { made: [...made.values()], cut: [...cut.values()] };
}

/** What an agent saw, believed and weighed, as Minds.java writes it; null if it was not kept. */
function readMind(world, frame, row) {
  const numbers = world.minds[frame.minds[row]];
  if (!numbers) return null;
  let at = 1;
  const whole = () => numbers[at++];
  const real = () => (whole() === MISSING ? null : numbers[at - 1] / 1000);
  const observed = range(whole())
    .map(m => [world.modalities[m].name, world.modalities[m].labels[whole()]])
    .filter(([, outcome]) => outcome != null);
  const [reward, surprise] = [real(), real()];
  const beliefs = range(whole()).map(f => {
    const { name, labels } = world.believed[numbers[0]][f];
    return { name, states: range(whole()).map(() => [labels[whole()], real()]) };
  });
  const options = [];
  while (at < numbers.length) {
    const action = world.actions[whole()];
    const [probability, G, risk, ambiguity, novelty, inductive] = range(6).map(real);
    options.push({ action, probability, G, risk, ambiguity, novelty, inductive });
  }
  return { observed, reward, surprise, beliefs, options };
}

const agentTitle = (world, agent) => `${world.populations[agent.population]} ${agent.number}`;

/** A label, or else the number. */
const valueWords = ({ labels }, value) => (value != null && labels[value]) || value;
