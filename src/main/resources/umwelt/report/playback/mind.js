// The agent that is followed: what it is, and what it sees, believes and weighs at one step.

const MOST_STATES = 5;
const RECENT_STEPS = 8;

const rowOf = (frame, agent) =>
  frame.agents.findIndex(
    each => each.number === agent.number && each.population === agent.population,
  );

const fixed = value => (value == null ? '–' : minus(value.toFixed(2).replace(/^-(?=[0.]*$)/, '')));

const featureOf = (world, frame, row, name) => {
  const f = featureIn(world, 'ofAgents', name);
  return f < 0 ? null : valueWords(world.ofAgents[f], valueAt(frame.ofAgents[f], row));
};

/** `onFollow` gets the world and another agent, or null. */
function mindPanel(onFollow) {
  const title = html('h3');
  const body = html('div');
  const nearest = button('Follow the nearest that has them', () =>
    onFollow(shown.world, nearestWithMind(shown)),
  );
  const tools = html(
    'p',
    { class: 'tools' },
    nearest,
    button('Download CSV', () => saveCsv(lifeTable(shown), 'agent', shown.about)),
    button('Stop following', () => onFollow(shown.world, null)),
  );
  const node = html('div', { class: 'mind' }, title, body, tools);
  let shown;

  /** `next` is { world, t, agent, about, command }. */
  function show(next) {
    shown = next;
    node.hidden = !shown;
    if (!shown) return;
    const { world, t, agent, command } = shown;
    const frame = world.frames[t];
    const row = rowOf(frame, agent);
    const mind = row >= 0 && readMind(world, frame, row);
    title.textContent = shown.about.join(' · ');
    nearest.hidden = row < 0 || Boolean(mind) || !frame.minds.some(Boolean);
    body.replaceChildren();
    fill(body, {}, [
      html('p', { class: 'remark' }, lifeWords(world, frame, agent, row)),
      row >= 0 && stateList(world, frame, row, Boolean(mind)),
      mind && [
        observations(mind),
        mind.beliefs.map(belief => beliefBars(belief, world, frame, row)),
      ],
      mind &&
        mind.options.length > 0 &&
        optionsTable(mind.options, featureOf(world, frame, row, 'action')),
      row >= 0 &&
        !mind &&
        html(
          'p',
          { class: 'remark' },
          'The page does not hold this agent’s beliefs in full or its parts of G here. ',
          html('code', {}, command),
          ' prints them.',
        ),
      world.arena.shape === 'NETWORK' && recentSteps(shown),
    ]);
  }

  return { node, show };
}

function lifeWords(world, frame, agent, row) {
  const unborn = (agent.bornInEpisode - frame.episode || agent.bornAtStep - frame.step) > 0;
  const children = frame.agents.filter(
    other => other.parent === agent.number && other.population === agent.population,
  );
  const episode =
    world.frames.at(-1).episode > 1 ? ` of episode ${count(agent.bornInEpisode)}` : '';
  return sentences(
    row >= 0
      ? `Seat ${agent.seat}.`
      : !world.living
        ? 'It is in another world now.'
        : unborn
          ? 'It is not born yet.'
          : 'It has died.',
    agent.parent >= 0 &&
      `Born at step ${count(agent.bornAtStep)}${episode} to ${agent.parent}, in generation ${count(agent.generation)}.`,
    children.length &&
      `${count(children.length)} of its children ${children.length === 1 ? 'lives' : 'live'}.`,
  );
}

function stateList(world, frame, row, hasMind) {
  const own = ({ name }) => name !== 'population' && !(hasMind && /^(action$|belief )/.test(name));
  const pairs = world.ofAgents.filter(own).map(({ name }) => {
    const value = featureOf(world, frame, row, name);
    const { step } = frame.ofAgents[featureIn(world, 'ofAgents', name)];
    return [name, typeof value === 'number' && step !== 1 ? `≈ ${brief(value, 2)}` : value];
  });
  return pairList(
    'Is',
    '',
    pairs.filter(([, value]) => value != null),
  );
}

const observations = ({ observed, reward, surprise }) =>
  pairList('Observes', surprise != null && `surprise ${fixed(surprise)} nats`, [
    ...observed,
    ...(reward && !observed.some(([name]) => name === 'reward') ? [['reward', reward]] : []),
  ]);

const subheading = (text, aside) => html('h4', {}, text, html('small', {}, aside));

const pairList = (title, aside, pairs) =>
  pairs.length > 0 && [
    subheading(title, aside),
    html(
      'p',
      { class: 'pairs' },
      pairs.map(([name, value]) =>
        html(
          'span',
          {},
          html('small', {}, `${name} `),
          typeof value === 'number' ? brief(value) : value,
        ),
      ),
    ),
  ];

function bar(p) {
  const share = swatch(`linear-gradient(90deg, ${category(0)} ${100 * p}%, #dde1e6 0)`);
  return [fill(share, { class: 'share' }, []), fixed(p)];
}

function beliefBars({ name, states }, world, frame, row) {
  const w = featureIn(world, 'ofWorld', name);
  const truth =
    w < 0 ? featureOf(world, frame, row, name) : valueWords(world.ofWorld[w], frame.ofWorld[w]);
  const kept = new Set([...states].sort((a, b) => b[1] - a[1]).slice(0, MOST_STATES));
  return [
    subheading(
      `Believes about ${name}`,
      states.length > MOST_STATES && `the ${MOST_STATES} likeliest`,
    ),
    html(
      'table',
      { class: 'beliefs' },
      states
        .filter(state => kept.has(state))
        .map(([state, p]) => tableRow('td', [state, bar(p), state === truth && 'true'])),
    ),
  ];
}

function optionsTable(options, taken) {
  const plans = options.some(option => option.G != null);
  const parts = plans
    ? [
        'G',
        'risk',
        'ambiguity',
        ...['novelty', 'inductive'].filter(part => options.some(option => option[part])),
      ]
    : [];
  const sum = `G = risk + ambiguity${parts.includes('novelty') ? ' − novelty' : ''}${parts.includes('inductive') ? ' + inductive' : ''}`;
  const row = option =>
    fill(
      tableRow('td', [
        option.action === taken ? `${option.action} ◂` : option.action,
        bar(option.probability),
        ...parts.map(part => fixed(option[part])),
      ]),
      { class: option.action === taken ? 'taken' : '' },
      [],
    );
  return [
    subheading('Chooses', plans && `${sum}; lower is better`),
    html(
      'div',
      { class: 'scrolls' },
      html(
        'table',
        { class: 'options' },
        tableRow('th', ['action', 'probability', ...parts]),
        options.map(row),
      ),
    ),
  ];
}

/** Where there is no space, its steps so far are what there is to see. */
function recentSteps({ world, t, agent }) {
  const rows = world.frames
    .slice(Math.max(0, t + 1 - RECENT_STEPS), t + 1)
    .filter(frame => frame.episode === world.frames[t].episode && rowOf(frame, agent) >= 0)
    .map(frame => {
      const row = rowOf(frame, agent);
      const seen = readMind(world, frame, row)?.observed.map(([, outcome]) => outcome);
      return tableRow('td', [frame.step, seen?.join(', '), featureOf(world, frame, row, 'action')]);
    });
  return (
    rows.length > 1 && [
      subheading('Latest steps'),
      html(
        'div',
        { class: 'scrolls' },
        html('table', {}, tableRow('th', ['step', 'sees', 'does']), rows),
      ),
    ]
  );
}

function nearestWithMind({ world, t, agent }) {
  const frame = world.frames[t];
  const own = rowOf(frame, agent);
  const distances = frame.agents.map((_, row) =>
    frame.minds[row]
      ? Math.hypot(frame.xs[row] - frame.xs[own], frame.ys[row] - frame.ys[own])
      : Infinity,
  );
  return frame.agents[distances.indexOf(least(distances))];
}

/** All that the page holds of one agent, with a row for each number. */
function lifeTable({ world, agent }) {
  const rows = world.frames.flatMap(frame => {
    const row = rowOf(frame, agent);
    if (row < 0) return [];
    const { observed = [], beliefs = [], options = [] } = readMind(world, frame, row) ?? {};
    return [
      ...world.ofAgents.map(({ name }) => [
        'state',
        name,
        null,
        featureOf(world, frame, row, name),
      ]),
      ...observed.map(([name, outcome]) => ['observation', name, null, outcome]),
      ...beliefs.flatMap(({ name, states }) =>
        states.map(([state, p]) => ['belief', name, state, p]),
      ),
      ...options.flatMap(({ action, ...parts }) =>
        Object.entries(parts).map(([part, value]) => ['choice', part, action, value]),
      ),
    ].map(cells => [frame.episode, frame.step, ...cells]);
  });
  return { header: ['episode', 'step', 'kind', 'name', 'label', 'value'], rows };
}
