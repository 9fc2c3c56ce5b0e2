// Plays a world, or two side by side, and follows the agent that is chosen.

const MOST_LISTED = 400;
const NO_CELLS = '(none)';

const keyOfWorld = world => `${world.condition} ${world.world}`;
const compareTimes = (a, b) => a.episode - b.episode || a.step - b.step;

/** The last frame at or before a time. */
const lastAt = (frames, time) =>
  Math.max(
    0,
    frames.findLastIndex(frame => compareTimes(frame, time) <= 0),
  );
const frameAt = (world, time) => lastAt(world.frames, time);

/** The worlds that can be played, each with what says which it is. */
function playedWorlds({ playback }) {
  return playback.worlds.map(world => {
    const siblings = playback.worlds.filter(other => other.condition === world.condition);
    const who = world.present.length < world.populations.length && world.present.join(' and ');
    const about = [world.conditionWords, who, world.place].filter(Boolean);
    const label = (siblings.length > 1 ? about : [world.conditionWords]).filter(Boolean).join(', ');
    return {
      world,
      key: keyOfWorld(world),
      about,
      label: label || 'this world',
      clock: clockOf(world),
    };
  });
}

/** `latest` gives the page's data, which a live page replaces. */
function worldSection(latest) {
  const which = picker('Condition', [], load);
  const beside = picker('Beside', [], load);
  const episode = picker('Episode', [], () => seek({ episode: episode.value, step: now.step }));
  const agents = picker('Agents by', [], recolour);
  const cells = picker('Cells by', [], recolour);
  const listed = picker('Follow', [], () => follow(shown[0].world, listable.get(listed.value)));
  const playback = player(show);
  const stages = [worldStage(follow), worldStage(follow)];
  const measures = measuresFigure();
  const mind = mindPanel(follow);
  const notes = html('p', { class: 'remark' });
  const layout = html(
    'div',
    { class: 'world' },
    html(
      'div',
      { class: 'stages' },
      stages.map(stage => stage.node),
    ),
    html('div', { class: 'aside' }, mind.node, measures.node),
  );
  let now = { episode: 0, step: 0 };
  let shown = [];
  let times, colours, listable, followed;
  let loading = 0;

  async function load() {
    const turn = ++loading;
    const all = playedWorlds(latest());
    const thinking = all.find(({ world }) =>
      world.present.some(name => world.believed[world.populations.indexOf(name)].length),
    );
    which.offer(
      all.map(({ key, label }) => [key, label]),
      which.value ?? thinking?.key,
    );
    const others = all.filter(({ key }) => key !== which.value);
    beside.offer([[null, 'none'], ...others.map(({ key, label }) => [key, label])]);
    const chosen = [which.value, beside.value].flatMap(key => all.filter(each => each.key === key));
    await Promise.all(chosen.map(({ world }) => unpacked(world)));
    if (turn !== loading) return;
    const first = !shown.length;
    // A live page keeps up with the run until its reader goes back.
    const newest = latest().live && (first || playback.atEnd());
    shown = chosen;
    const { world } = shown[0];
    layout.classList.toggle('two', shown.length > 1);
    stages[1].node.hidden = shown.length < 2;
    offerColours(world);
    offerAgents(world, first);
    times = commonTimes(shown.map(each => each.world));
    episode.offer(distinct(times.map(time => time.episode)).map(e => [e, String(e)]));
    notes.textContent = sentences(
      'Click an agent, or use the arrow keys on the world, to see what it believes and why it acts.',
      'Agents’ and cells’ numbers are kept to within 2% of their range at each step.',
      ...latest().playback.notes,
    );
    const thinning = distinct(
      shown.map(each => each.world.thinning.replace(/\.$/, '').toLowerCase()),
    );
    measures.plot(
      shown,
      [shown.map(each => each.about.join(', ')).join(' beside '), ...thinning].filter(Boolean),
    );
    colour();
    seek(newest ? times.at(-1) : now);
  }

  function offerColours(world) {
    const names = features => features.map(feature => feature.name);
    const ofAgents = names(world.ofAgents).filter(
      name =>
        name !== 'population' ||
        world.present.length > 1 ||
        world.usualOfAgents === featureIn(world, 'ofAgents', name),
    );
    agents.offer(
      asOptions([...ofAgents, ...(world.living ? [LINEAGE.name] : [])]),
      agents.value ?? world.ofAgents[world.usualOfAgents].name,
    );
    cells.offer(
      asOptions([...names(world.ofCells), NO_CELLS]),
      cells.value ?? world.ofCells[world.usualOfCells]?.name,
    );
  }

  /** In a world of very few, one is followed from the start. */
  function offerAgents(world, first) {
    const founders = world.frames[0].agents;
    listable = new Map(
      founders.slice(0, MOST_LISTED).map(agent => [agentTitle(world, agent), agent]),
    );
    const thinks = agent => world.believed[agent.population].length > 0;
    const lost = followed && !shown.some(each => each.key === followed.key);
    const same = lost && (listable.get(followed.title) ?? (founders.length <= 4 && founders[0]));
    if (lost || (first && (founders.length <= 4 || Object.keys(world.arena.places).length)))
      setFollowed(world, lost ? same : (founders.find(thinks) ?? founders[0]));
    offerFollowed();
  }

  function offerFollowed() {
    const titles = distinct([...listable.keys(), followed?.title].filter(Boolean));
    listed.offer([[null, 'nobody'], ...asOptions(titles)], followed?.title ?? null);
  }

  function setFollowed(world, agent) {
    followed = agent ? { key: keyOfWorld(world), agent, title: agentTitle(world, agent) } : null;
  }

  function follow(world, agent) {
    setFollowed(world, agent);
    offerFollowed();
    playback.show();
  }

  function colour() {
    const worlds = shown.map(each => each.world);
    colours = {
      agents: colouring(worlds, 'ofAgents', agents.value),
      cells: colouring(worlds, 'ofCells', cells.value),
    };
  }

  function recolour() {
    colour();
    playback.show();
  }

  function seek(time) {
    const at = lastAt(times, time);
    playback.load(times.length, at, times.filter(each => each.episode === times[0].episode).length);
  }

  function show(at, part = 0) {
    now = times[at];
    episode.choose(now.episode);
    let watched = null;
    shown.forEach(({ world, key, about, clock }, i) => {
      const t = frameAt(world, now);
      const frame = world.frames[t];
      const agent = followed?.key === key && followed.agent;
      const facts = world.ofWorld.map((feature, f) => [
        feature.name,
        valueWords(feature, frame.ofWorld[f]),
      ]);
      stages[i].show({
        world,
        t,
        part: times[at + 1] && frameAt(world, times[at + 1]) === t + 1 ? part : 0,
        frame,
        row: agent ? rowOf(frame, agent) : -1,
        agents: colours.agents ?? lineagesOf(world),
        cells: colours.cells,
        about: [
          ...about,
          clock.words(frame),
          `${count(frame.agents.length, 'agent')} by ${agents.value}`,
        ],
        text: sentences(
          facts.length &&
            `${facts
              .slice(0, 6)
              .map(
                ([name, value]) => `${name} = ${typeof value === 'string' ? value : brief(value)}`,
              )
              .join(', ')}.`,
          world.thinning,
          world.thinning &&
            world.living &&
            'Births and deaths are those that show between two frames.',
          ...world.notes,
        ),
      });
      const command = agent && explainCommand(latest(), world, frame, agent);
      if (agent)
        watched = {
          world,
          t,
          agent,
          command,
          about: [followed.title, world.conditionWords].filter(Boolean),
        };
    });
    if (!part) mind.show(watched);
    measures.point(now);
    return asSentence(shown[0].clock.words(now)).slice(0, -1);
  }

  const pickers = [which, beside, agents, cells, listed, episode, playback.speed];
  return section('world', 'World', pickers, [playback.node, layout, notes], load);
}

/** The times that all the worlds have a frame for, or have ended before. */
function commonTimes(worlds) {
  const has = (world, time) => {
    const t = frameAt(world, time);
    return !compareTimes(world.frames[t], time) || world.frames[t + 1]?.episode !== time.episode;
  };
  return worlds[0].frames.filter(time => worlds.slice(1).every(world => has(world, time)));
}

function explainCommand({ folder = 'RUN', run }, world, frame, agent) {
  const quoted = text => (/^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  return sentences(
    `umwelt explain ${quoted(folder)}`,
    run.conditions > 1 && `--condition ${world.condition}`,
    `--population ${quoted(world.populations[agent.population])} --agent ${agent.number} --episode ${frame.episode}`,
  );
}
