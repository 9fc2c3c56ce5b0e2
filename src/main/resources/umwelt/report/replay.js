// Plays a traced episode from steps.csv, step by step.

const MIND_LEFT = 640;

function replaySection({ replays, worlds, run }, view) {
  const frame = figure('replay');
  const seriesOf = trace => entryOf(run.series, trace);
  const populations = distinct(run.series.map(series => series.population));
  const conditions = new Map(
    replays.traces.map(trace => [trace.condition, view.conditionName(seriesOf(trace))]),
  );
  const condition = picker('Condition', [...conditions], load);
  const episode = picker('Episode', [], load);
  const agent = picker('Agent', [], load);
  const playback = player(show, most(run.series.map(series => series.steps)));
  const mind = svg('g', { class: 'mind', transform: `translate(${MIND_LEFT} 0)` });
  let stage, hero;

  function load() {
    const traces = replays.traces.filter(trace => trace.condition === condition.value);
    const episodes = distinct(traces.map(trace => trace.episode)).sort((a, b) => a - b);
    episode.offer(
      episodes.map(e => [e, String(e)]),
      episode.value ?? episodes.at(-1),
    );
    const scene = traces.filter(trace => trace.episode === episode.value);
    const series = seriesOf(scene[0]);
    const world = worlds[series.world];
    const everyone = scene.flatMap(({ population, agents }) =>
      agents.map(one => ({
        ...one,
        population,
        name: `${population} ${one.agent}`,
        colour: category(populations.indexOf(population)),
        steps: one.steps.map(cells => readStep(replays.header, world, cells)),
      })),
    );
    const thinker = everyone.find(one => one.steps[0].surprise != null);
    agent.offer(asOptions(everyone.map(one => one.name)), agent.value ?? thinker?.name);
    hero = everyone.find(one => one.name === agent.value);
    const actors = everyone.filter(one => one.world === hero.world && one.first === hero.first);
    const maps = scene[0].maps.length ? scene[0].maps : world.maps;
    stage = maps.length ? mapStage(world, maps, actors, hero) : timelineStage(world, actors, hero);
    const height = Math.max(stage.height, most(hero.steps.map(mindHeight)));
    const partial =
      run.living ||
      episodes.length < series.episodes ||
      scene.some(trace => trace.agents.length < seriesOf(trace).traced);
    frame.draw(
      MIND_LEFT + MIND.width + 2,
      height,
      [stage.nodes, mind],
      sentences(
        `Replicate 0, episode ${episode.value}, ${hero.name}.`,
        stage.caption,
        world.tooLarge && 'The map is too large to draw.',
        hero.steps[0].surprise != null && 'A lower expected free energy is better.',
        hero.cut && `Only the first ${count(hero.steps.length, 'step')} fit in this page.`,
        partial && 'The page holds a selection of the traces; steps.csv holds them all.',
      ),
    );
    playback.load(hero.steps.length);
  }

  function show(t) {
    stage.show(t);
    mind.replaceChildren(svg('g', {}, mindPanel(hero.steps[t], hero.colour)));
    return `Step ${hero.first + t} of ${hero.first + hero.steps.length - 1}`;
  }
  return section(
    'replay',
    'Replay',
    [condition, episode, agent, playback.speed],
    [playback.node, frame.node],
    () => stage ?? load(),
  );
}

/** A row of steps.csv, from its action on. */
function readStep(header, world, cells) {
  const cell = name => cells[header.indexOf(name)];
  return {
    action: cells[0],
    observed: world.modalities.map(name => [name, cell(`observed_${name}`) ?? cell(name)]),
    state: world.factors.map(name => [name, cell(`true_${name}`)]),
    options: world.actions.map(name => [name, cell(`p_${name}`), cell(`G_${name}`)]),
    payoff: cell('payoff'),
    surprise: cell('surprise'),
    belief: JSON.parse(cell('belief') || '{}'),
    stocked: cell('stocked'),
  };
}
