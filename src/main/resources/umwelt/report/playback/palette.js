// The colours of cells and agents, which stay the same through all steps. Colouring.java has the same.

const NO_VALUE = '#c4c9cf';
const OF_CELLS = [
  '#ffffff',
  '#b9ddb0',
  '#f3dc9b',
  '#b7d7ee',
  '#f0b9a8',
  '#d9c6e8',
  '#a5d8cf',
  '#dddddd',
];
const OF_MAP = [
  '#ffffff',
  '#8f8a83',
  '#dddddd',
  '#b9ddb0',
  '#f0b9a8',
  '#f3dc9b',
  '#6cc08b',
  '#eaf5e6',
];
const RAMP_OF_AGENTS = ['#0d0887', '#7e03a8', '#cc4778', '#f1844b', '#f9b418'];
const RAMP_OF_CELLS = ['#ffffff', '#dff0d6', '#b0dca8', '#7cc488'];
const SHADES = 48;
const LINEAGE = { name: 'lineage', labels: [] };

/** Where a world has a feature of this name, or −1. `owner` is 'ofAgents' or 'ofCells'. */
const featureIn = (world, owner, name) => world[owner].findIndex(feature => feature.name === name);

/** The least and the most of a feature, over all of a world's frames. */
function featureRange(world, owner, f) {
  const feature = world[owner][f];
  if (feature.name.startsWith('belief that ')) return [0, 1];
  feature.range ??= extentOf(
    world.frames.flatMap(frame => {
      const { low, step, levels } = frame[owner][f];
      let [bottom, top] = [NO_LEVEL, -1];
      for (const level of levels) {
        if (level < bottom) bottom = level;
        if (level > top && level !== NO_LEVEL) top = level;
      }
      return top < 0 ? [] : [low + bottom * step, low + top * step];
    }),
  );
  return feature.range;
}

/**
 * For a feature of the worlds that are shown together. `of` gives a value's position among the
 * `colours`, and a scale has its `ends`.
 */
function colouring(worlds, owner, name) {
  const having = worlds.filter(world => featureIn(world, owner, name) >= 0);
  if (!having.length) return null;
  const features = having.map(world => world[owner][featureIn(world, owner, name)]);
  const labels = distinct(features.flatMap(feature => feature.labels));
  const isMap = owner === 'ofCells' && featureIn(having[0], owner, name) === having[0].mapLayer;
  if (labels.length && (labels.length <= CATEGORIES.length || isMap)) {
    const named = features[0].colours.length === labels.length && features[0].colours;
    const apart = isMap ? OF_MAP : named ? named : owner === 'ofCells' ? OF_CELLS : CATEGORIES;
    const colours = labels.map(
      (_, i) => apart[i < apart.length ? i : 2 + (i % (apart.length - 2))],
    );
    return { name, labels, colours, of: (value, feature) => labels.indexOf(feature.labels[value]) };
  }
  const [low, high] = extentOf(
    having
      .flatMap(world => featureRange(world, owner, featureIn(world, owner, name)))
      .filter(Number.isFinite),
  );
  const ramp = owner === 'ofCells' ? RAMP_OF_CELLS : RAMP_OF_AGENTS;
  return {
    name,
    ends: [low, high].map(end => labels[end] ?? brief(Number.isFinite(end) ? end : null)),
    colours: range(SHADES).map(i => shade(ramp, i / (SHADES - 1))),
    of: value =>
      Math.round((SHADES - 1) * (high > low ? Math.min(1, (value - low) / (high - low)) : 1)),
  };
}

/** For each byte of a frame's feature, its position among the colours, or −1. */
function colourTable(colours, feature, { low, step }) {
  return Int32Array.from(range(NO_LEVEL + 1), level =>
    level === NO_LEVEL ? -1 : Math.max(-1, colours.of(low + level * step, feature)),
  );
}

/** The largest lineages of a world, by their founders' seats, and the others as one. */
function lineagesOf(world) {
  if (!world.lineages) {
    const lived = new Map();
    for (const { agents } of world.frames)
      for (const { lineage } of agents) lived.set(lineage, (lived.get(lineage) ?? 0) + 1);
    const ranked = [...lived.keys()].sort((a, b) => lived.get(b) - lived.get(a));
    const seats = ranked.slice(0, CATEGORIES.length - 1);
    const founder = seat => world.frames[0].agents.find(agent => agent.seat === seat);
    const others = ranked.length - seats.length;
    world.lineages = {
      name: LINEAGE.name,
      labels: [
        ...seats.map(seat => `from ${agentTitle(world, founder(seat))}`),
        ...(others ? [count(others, 'other lineage')] : []),
      ],
      colours: [...CATEGORIES.slice(0, seats.length), NO_VALUE],
      ofAgent: ({ lineage }) => (seats.includes(lineage) ? seats.indexOf(lineage) : seats.length),
    };
  }
  return world.lineages;
}
