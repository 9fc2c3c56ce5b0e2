// A living world's populations over time: their sizes, their traits by generation, and their lineages.

function populationsSection(latest) {
  const [sizes, traits, lineages] = ['sizes', 'traits', 'lineages'].map(figure);
  const which = picker('Condition', [], update);
  const trait = picker('Trait', [], update);

  async function update() {
    const all = playedWorlds(latest()).filter(({ world }) => world.living);
    which.offer(all.map(({ key, label }) => [key, label]));
    const played = all.find(({ key }) => key === which.value);
    const { generations } = await unpacked(played.world);
    const inherited = generations.filter(curve => curve.points.length > 1);
    trait.offer(asOptions(distinct(inherited.map(curve => curve.trait))));
    traits.node.hidden = !inherited.length;
    lineages.node.hidden = !played.world.frames.some(({ agents }) =>
      agents.some(agent => agent.generation),
    );
    plotSizes(sizes, played);
    if (inherited.length)
      plotTrait(
        traits,
        played,
        inherited.filter(curve => curve.trait === trait.value),
      );
    if (!lineages.node.hidden) plotLineages(lineages, played);
  }

  const panels = html('div', { class: 'panels' }, sizes.node, traits.node, lineages.node);
  return section('populations', 'Populations', [which, trait], panels, update);
}

/** Counts a frame's agents of each kind. `kindOf` takes a frame and a row. */
const tallying = (labels, kindOf) => still => {
  const tally = labels.map(() => 0);
  still.agents.forEach((_, row) => tally[kindOf(still, row)]++);
  return tally;
};

/** Plots the counts that `tally` gives for each frame. */
function plotCounts(
  frame,
  { world, clock, about },
  { title, text, labels, colours, tally, stacked, unit = 'Living agents' },
) {
  const counts = world.frames.map(tally);
  const times = world.frames.map(clock.of);
  const sum = numbers => numbers.reduce((a, b) => a + b, 0);
  const series = labels.map((_, k) =>
    stacked
      ? band(
          String(k),
          colours[k],
          0.85,
          counts.map((tally, t) => [times[t], sum(tally.slice(0, k)), sum(tally.slice(0, k + 1))]),
        )
      : line(
          String(k),
          { colour: colours[k] },
          counts.map((tally, t) => [times[t], tally[k]]),
        ),
  );
  const option = {
    ...framed(labels, frame.width(), stacked ? { icon: 'rect' } : {}),
    xAxis: timeAxis(clock.name, Math.max(2, Math.ceil(times.at(-1)))),
    yAxis: valueAxis(unit, { scale: false }),
    series,
  };
  frame.plot(option, 270 + option.grid.top, {
    about: [title, ...about],
    text: sentences(text, world.thinning),
    data: () => ({
      header: ['episode', 'step', ...labels],
      rows: world.frames.map((still, t) => [still.episode, still.step, ...counts[t]]),
    }),
  });
}

function plotSizes(frame, played) {
  const { world } = played;
  const role = featureIn(world, 'ofAgents', 'role');
  const labels = role < 0 ? world.present : world.ofAgents[role].labels;
  const kindOf = (still, row) =>
    role < 0
      ? labels.indexOf(world.populations[still.agents[row].population])
      : valueAt(still.ofAgents[role], row);
  const colours = labels.map((_, k) => category(k));
  plotCounts(frame, played, {
    title: `Size of each ${role < 0 ? 'population' : 'role'}`,
    labels,
    colours,
    tally: tallying(labels, kindOf),
  });
}

function plotLineages(frame, played) {
  const { labels, colours, ofAgent } = lineagesOf(played.world);
  const { frames } = played.world;
  const living = ({ agents }) => new Set(agents.map(agent => agent.lineage)).size;
  const left = living(frames.at(-1));
  // Among so many, the largest would be slivers.
  if (left > 10 * labels.length) {
    const text = 'A lineage is one of the first agents with its descendants.';
    return plotCounts(frame, played, {
      title: 'Lineages that are left',
      text,
      labels: ['lineages'],
      colours,
      tally: still => [living(still)],
      unit: 'Lineages',
    });
  }
  plotCounts(frame, played, {
    title: 'Lineages',
    text: `Each band holds one of the first agents and its descendants. Of ${count(frames[0].agents.length, 'lineage')}, ${count(left)} ${left === 1 ? 'is' : 'are'} left.`,
    labels,
    colours,
    tally: tallying(labels, (still, row) => ofAgent(still.agents[row])),
    stacked: true,
  });
}

/** A trait with labels has a curve for each, and a number has one with its spread. */
function plotTrait(frame, { about }, curves) {
  const [{ trait, label, pooled, points }] = curves;
  const spread = (opacity, low, high) =>
    band(
      '0',
      category(0),
      opacity,
      points.map(p => [p.first, low(p), high(p)]),
    );
  const lines = curves.map((curve, i) =>
    line(
      String(i),
      { colour: category(i) },
      curve.points.map(p => [p.first, p.mean]),
    ),
  );
  const option = {
    ...framed(
      curves.map(curve => curve.label),
      frame.width(),
    ),
    xAxis: { ...timeAxis('Generation', points.at(-1).first), min: 0 },
    yAxis: valueAxis(label ? 'Share of births' : measureWords(trait)),
    series: label
      ? lines
      : [
          ...lines,
          spread(
            0.1,
            p => p.lowest,
            p => p.highest,
          ),
          spread(
            0.22,
            p => Math.max(p.lowest, p.mean - p.sd),
            p => Math.min(p.highest, p.mean + p.sd),
          ),
        ],
  };
  frame.plot(option, 270 + option.grid.top, {
    about: [`${trait} at birth, by generation`, ...about],
    text: sentences(
      'The first agents are generation 0, and every birth counts.',
      !label &&
        'The line is the mean, the dark band one standard deviation, and the light band the range.',
      pooled > 1 && `Each point pools ${count(pooled, 'generation')}.`,
    ),
    data: () =>
      recordsTable(
        curves.flatMap(({ label, points }) =>
          points.map(({ first, ...rest }) => ({ trait, label, generation: first, ...rest })),
        ),
      ),
  });
}
