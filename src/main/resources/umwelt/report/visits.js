// Where each series spent its steps.

const VISIT_MAP_WIDTH = 340;

/** Beyond this many cells in all, further maps would slow the page. */
const MOST_VISIT_CELLS = 24_000;

function visitsSection(data, view) {
  const panels = html('div', { class: 'panels small' });
  const remark = html('p', { class: 'remark' });
  const scale = picker('Scale', asOptions(['square root', 'linear']), update);

  function update() {
    const all = view
      .visible()
      .map(series => ({ ...series, ...entryOf(data.visits, series) }))
      .filter(s => s.visits);
    const shown = all
      .slice(0, Math.max(1, MOST_VISIT_CELLS / (all[0]?.visits.length ?? 1)))
      .map(series => {
        const total = series.visits.reduce((a, b) => a + b, 0) || 1;
        return { ...series, shares: series.visits.map(visits => visits / total) };
      });
    const top = most(shown.map(series => most(series.shares))) || 1;
    const power = scale.value === 'linear' ? 1 : 0.5;
    panels.replaceChildren(
      ...shown.map(series => visitMap(series, data.worlds[series.world], top, power, view)),
    );
    remark.textContent = sentences(
      'The share of steps spent in each place, over all episodes of a series’ agents in the finished replicates.',
      shown.some(series => series.map.join('').includes('*')) && 'Rings are food.',
      shown.length < data.run.allSeries &&
        `These are ${count(shown.length)} of ${count(data.run.allSeries)} series, and visits.csv holds them all.`,
    );
  }

  return section('visits', 'Visits', [scale], [panels, remark], update);
}

function visitMap(series, world, top, power, view) {
  const { label, map, shares, visits } = series;
  const frame = figure('visits');
  const geometry = mapGeometry(map, VISIT_MAP_WIDTH, VISIT_MAP_WIDTH, 28);
  const colours = new Map(
    world.cells.map((cell, place) => [cell, shade(BLUES, (shares[place] / top) ** power)]),
  );
  const inkAt = cell => inkOn(colours.get(cell) ?? '#ffffff');
  const percent = share => `${brief(100 * share, 2)}%`;
  const floor = world.cells.map((cell, place) => {
    const [x, y] = geometry.centre(cell);
    return (
      shares[place] > 0 && [
        square(
          geometry,
          cell,
          { fill: colours.get(cell) },
          svg('title', {}, `${world.places[place]}: ${percent(shares[place])}`),
        ),
        geometry.size >= 56 &&
          svg(
            'text',
            { x, y: y + 8, 'text-anchor': 'middle', 'font-size': 16, fill: inkAt(cell) },
            percent(shares[place]),
          ),
      ]
    );
  });
  const y = geometry.top + geometry.height + 12;
  const steps = 68;
  const step = VISIT_MAP_WIDTH / steps;
  frame.draw(
    VISIT_MAP_WIDTH,
    y + 52,
    [
      svgText(0, 18, label, VISIT_MAP_WIDTH * 0.75, { 'font-weight': 'bold', 'font-size': 16 }),
      floor,
      mapFeatures(world, map, geometry, inkAt),
      foodPatches(map, geometry, inkAt),
      range(steps).map(i =>
        svg('rect', {
          x: i * step,
          y,
          width: step + 0.5,
          height: 10,
          fill: shade(BLUES, i / (steps - 1)),
        }),
      ),
      svg(
        'g',
        { 'font-size': 15 },
        ['start', 'middle', 'end'].map((anchor, i) =>
          svg(
            'text',
            { x: (i * VISIT_MAP_WIDTH) / 2, y: y + 27, 'text-anchor': anchor },
            percent(top * (i / 2) ** (1 / power)),
          ),
        ),
        svg(
          'text',
          { x: VISIT_MAP_WIDTH / 2, y: y + 46, 'text-anchor': 'middle' },
          'Share of steps',
        ),
      ),
    ],
    {
      about: ['Visits', view.selection([series])],
      text: mapKey(map, geometry),
      data: () => ({
        header: [...view.header, 'place', 'visits', 'share'],
        rows: world.places.map((place, i) => [...view.cells(series), place, visits[i], shares[i]]),
      }),
    },
  );
  return frame.node;
}
