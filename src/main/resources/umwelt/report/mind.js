// The replay's right half: what the chosen agent saw, believed and weighed at one step.

const MIND = {
  width: 440,
  row: 21,
  labelWidth: 150,
  barWidth: 150,
  states: 5,
  factors: 4,
  actions: 8,
  senses: 5,
};

function mindPanel(step, colour) {
  const nodes = [];
  let y = -6;
  const heading = (text, right) => {
    y += MIND.row + 8;
    nodes.push(
      svgText(0, y, text, 260, { 'font-weight': 'bold' }),
      right && svg('text', { x: MIND.width, y, 'text-anchor': 'end', fill: FAINT }, right),
    );
    nodes.push(svg('path', { d: `M0,${y + 5}h${MIND.width}`, stroke: RULE }));
  };
  const row = (label, marked, ...rest) => {
    y += MIND.row;
    const text = svgText(0, 0, label, MIND.labelWidth - 8, {
      'font-weight': marked ? 'bold' : 'normal',
    });
    nodes.push(svg('g', { transform: `translate(0 ${y})` }, text, rest));
  };
  const bar = (p, fill) =>
    p != null && [
      svg('rect', {
        x: MIND.labelWidth,
        y: -11,
        width: MIND.barWidth,
        height: 13,
        fill: '#f0f2f5',
      }),
      svg('rect', { x: MIND.labelWidth, y: -11, width: MIND.barWidth * p, height: 13, fill }),
      svg('text', { x: MIND.labelWidth + MIND.barWidth + 8 }, p.toFixed(2)),
    ];
  const aside = text => svg('text', { x: MIND.width, 'text-anchor': 'end' }, text);

  heading('Observes', step.surprise != null && `surprise ${step.surprise.toFixed(2)} nats`);
  for (const [name, outcome] of step.observed.slice(0, MIND.senses)) {
    row(name, false, svgText(MIND.labelWidth, 0, outcome, MIND.width - MIND.labelWidth));
  }
  for (const [factor, belief] of Object.entries(step.belief).slice(0, MIND.factors)) {
    const states = Object.entries(belief);
    const truth = new Map(step.state).get(factor);
    heading(`Believes about ${factor}`, states.length > MIND.states && `${MIND.states} likeliest`);
    for (const [state, p] of largest(states, MIND.states))
      row(state, false, bar(p, BELIEF), state === truth && aside('true'));
  }
  if (step.action) {
    const options = step.options.filter(([, p]) => p != null);
    heading(
      'Chooses, with probability',
      options.some(([, , score]) => score != null) && 'expected free energy',
    );
    for (const [action, p, score] of options.length
      ? largest(options, MIND.actions, step.action)
      : [[step.action]]) {
      const taken = action === step.action;
      row(
        taken ? `${action} ◂` : action,
        taken,
        bar(p, taken ? colour : '#aab2bb'),
        score != null && aside(minus(score.toFixed(2))),
      );
    }
  }
  return nodes;
}

/** The most that `mindPanel` takes for a step. */
function mindHeight(step) {
  const groups = [
    Math.min(MIND.senses, step.observed.length),
    ...Object.values(step.belief)
      .slice(0, MIND.factors)
      .map(belief => Math.min(MIND.states, Object.keys(belief).length)),
    Math.min(MIND.actions, step.options.length),
  ];
  return groups.reduce((height, rows) => height + MIND.row * (rows + 1) + 8, 6);
}

/** The most probable [name, probability] entries, and the one to keep, in their own order. */
function largest(entries, limit, keep) {
  const rank = ([name, p]) => (name === keep ? 2 : p);
  const kept = new Set([...entries].sort((a, b) => rank(b) - rank(a)).slice(0, limit));
  return entries.filter(entry => kept.has(entry));
}
