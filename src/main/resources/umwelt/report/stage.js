// The replay's left half: the world as a map, or as a timeline if it has no places.
// A stage has SVG `nodes`, a `height`, a `caption`, and `show(t)` for the step counted from 0.

const STAGE_WIDTH = 600;
const BELIEF = '#e69f00';
const TIMELINE_ROWS = 14;

/** `actors` are the world's traced agents, and `hero` is the chosen one. */
function mapStage(world, maps, actors, hero) {
  const geometry = mapGeometry(maps[0], STAGE_WIDTH, 480, 8);
  const cellOf = new Map(world.places.map((place, i) => [place, world.cells[i]]));
  const stepOf = (actor, t) => actor.steps[Math.min(t, actor.steps.length - 1)];
  const cellAt = (actor, t) => cellOf.get(stepOf(actor, t).state[0][1]);
  const [floor, features, trail] = [svg('g'), svg('g'), svg('g')];
  const radius = Math.max(3, Math.min(15, geometry.size * 0.36));
  const tokens = new Map(
    [...actors.filter(actor => actor !== hero), hero].map(actor => [
      actor,
      svg(
        'circle',
        {
          class: actor === hero ? 'token hero' : 'token',
          r: radius,
          fill: actor.colour,
          stroke: actor === hero ? INK : '#ffffff',
          'stroke-width': actor === hero ? 2.5 : 1,
          'fill-opacity': actor === hero ? 1 : 0.75,
        },
        svg('title', {}, actor.name),
      ),
    ]),
  );
  let drawn;

  function show(t) {
    const step = stepOf(hero, t);
    const map = maps[Math.max(0, world.layouts.indexOf(step.state[1]?.[1]))];
    if (map !== drawn)
      features.replaceChildren(
        svg('g', {}, mapFeatures(world, map, geometry), foodPatches(map, geometry)),
      );
    drawn = map;
    const believed = Object.entries(step.belief[world.factors[0]] ?? {}).filter(([place]) =>
      cellOf.has(place),
    );
    const stocked = actors
      .flatMap(actor => actor.steps[t]?.stocked.split(' ') ?? [])
      .filter(place => cellOf.has(place));
    floor.replaceChildren(
      svg(
        'g',
        {},
        believed.map(([place, p]) =>
          square(geometry, cellOf.get(place), { fill: BELIEF, 'fill-opacity': 0.5 * p }),
        ),
        stocked.map(place => {
          const [cx, cy] = geometry.centre(cellOf.get(place));
          return svg('circle', { class: 'food', cx, cy, r: geometry.size * 0.2, fill: FOOD });
        }),
      ),
    );
    const points = range(t + 1)
      .map(s => geometry.centre(cellAt(hero, s)))
      .join(' ');
    trail.replaceChildren(
      svg('polyline', {
        points,
        fill: 'none',
        stroke: hero.colour,
        'stroke-width': 2,
        'stroke-opacity': 0.5,
        'stroke-linejoin': 'round',
      }),
    );
    for (const [actor, token] of tokens) {
      // Agents in one cell stand in a ring, so that none is hidden.
      const together = actors.filter(other => cellAt(other, t) === cellAt(actor, t));
      const angle = (2 * Math.PI * together.indexOf(actor)) / together.length;
      const reach = together.length > 1 ? geometry.size * 0.24 : 0;
      const [x, y] = geometry.centre(cellAt(actor, t));
      token.setAttribute(
        'transform',
        `translate(${x + reach * Math.cos(angle)} ${y + reach * Math.sin(angle)})`,
      );
    }
  }

  const populations = [...new Map(actors.map(actor => [actor.population, actor.colour]))].slice(
    0,
    4,
  );
  const y = geometry.top + geometry.height + 22;
  const legend = populations.map(([name, fill], i) => [
    svg('circle', { cx: 150 * i + 6, cy: y - 4, r: 6, fill }),
    svgText(150 * i + 18, y, name, 124),
  ]);
  const caption = sentences(
    `The chosen agent is outlined${actors.length > 1 ? '; of the others in its world, only traced ones are drawn' : ''}.`,
    world.factors[0] in hero.steps[0].belief && 'Orange is where it believes it is.',
    maps[0].join('').includes('*') && 'Green dots are food, and rings where it has been eaten.',
    mapKey(maps[0], geometry),
  );
  return {
    nodes: [floor, features, trail, ...tokens.values(), legend],
    height: y + 10,
    caption,
    show,
  };
}

function timelineStage(world, actors, hero) {
  const others = actors.filter(actor => actor !== hero).slice(0, 2);
  const columns = [
    ...world.factors.slice(0, 2).map((name, f) => [`true ${name}`, t => hero.steps[t].state[f][1]]),
    ...world.modalities
      .slice(0, 2)
      .map((name, m) => [`sees ${name}`, t => hero.steps[t].observed[m][1]]),
    ['payoff', t => brief(hero.steps[t].payoff)],
    ['does', t => hero.steps[t].action, true],
    ...others.map(actor => [`${actor.name} does`, t => actor.steps[t]?.action ?? '', true]),
  ].map(([title, at, isAction]) => ({
    title,
    at,
    isAction,
    need: 16 + most([title, ...distinct(range(hero.steps.length).map(at))].map(widthOf)),
  }));
  shareWidth(columns, STAGE_WIDTH - 48);
  const rows = Math.min(TIMELINE_ROWS, hero.steps.length);
  const body = svg('g');

  function cell({ x, width, at, isAction }, t) {
    const text = at(t);
    return [
      isAction &&
        text &&
        svg('rect', {
          x: x - 5,
          y: -16,
          width: width - 4,
          height: 22,
          fill: category(world.actions.indexOf(text)),
          'fill-opacity': 0.22,
        }),
      svgText(x, 0, text, width - 12),
    ];
  }

  function show(now) {
    const first = Math.max(0, Math.min(now - Math.floor(rows / 2), hero.steps.length - rows));
    body.replaceChildren(
      ...range(rows)
        .map(i => first + i)
        .map(t =>
          svg(
            'g',
            { transform: `translate(0 ${50 + 25 * (t - first)})`, opacity: t > now ? 0.4 : 1 },
            t === now &&
              svg('rect', {
                class: 'now',
                x: 1,
                y: -17.5,
                width: STAGE_WIDTH - 6,
                height: 25,
                fill: 'none',
                stroke: INK,
              }),
            svg('text', { x: 6, fill: FAINT }, hero.first + t),
            columns.map(column => cell(column, t)),
          ),
        ),
    );
  }

  const titles = svg(
    'g',
    { fill: FAINT },
    svg('text', { x: 6, y: 23 }, 'step'),
    columns.map(({ x, width, title }) => svgText(x, 23, title, width - 8)),
  );
  return {
    nodes: [titles, body],
    height: 40 + 25 * rows,
    caption: 'Each row is one step of the chosen agent.',
    show,
  };
}

/** Gives narrow columns what they need, and parts the rest evenly. */
function shareWidth(columns, total) {
  const spare =
    Math.max(0, total - columns.reduce((sum, column) => sum + column.need, 0)) / columns.length;
  let left = total;
  [...columns]
    .sort((a, b) => a.need - b.need)
    .forEach((column, i) => {
      column.width = Math.min(column.need + spare, left / (columns.length - i));
      left -= column.width;
    });
  columns.reduce((x, column) => (column.x = x) + column.width, STAGE_WIDTH - total);
}
