// The mean learned tables, beside the world's own.

/** A table with more columns than this is shown one value of its last axes at a time. */
const MOST_COLUMNS = 16;

function tablesSection({ learned, run }, view) {
  const [own, truth] = ['learned', 'true'].map(figure);
  const nameOf = table => {
    const series = entryOf(run.series, table);
    return series ? view.fullName(series) : `${table.population}, condition ${table.condition}`;
  };
  const whose = picker('Learned by', asOptions(distinct(learned.map(nameOf))), choose);
  const which = picker('Table', [], choose);
  const slicing = html('div', { class: 'controls' });
  const chosen = () =>
    learned.find(table => nameOf(table) === whose.value && table.table === which.value);
  let slices = [];

  function choose() {
    which.offer(
      asOptions(learned.filter(table => nameOf(table) === whose.value).map(table => table.table)),
    );
    const axes = chosen().axes ?? [];
    let free = axes.length;
    while (free > 1 && columnCount(axes.slice(0, free)) > MOST_COLUMNS) free--;
    slices = axes.slice(free).map((a, i) =>
      picker(
        a.name,
        a.values.map((text, v) => [v, text]),
        draw,
        slices[i]?.value,
      ),
    );
    slicing.replaceChildren(...slices.map(slice => slice.node));
    draw();
  }

  function draw() {
    const table = chosen();
    const held = slices.map(slice => slice.value);
    truth.node.hidden = !table.truth;
    if (!table.learned) {
      own.explain(`${table.table} is too large for this page. umwelt export writes it out.`);
      return;
    }
    plotTable(own, table, table.learned, held, 'Learned', {
      about: [
        nameOf(table),
        `the mean of ${count(table.agents, 'agent')} at the end of replicate 0`,
      ],
      text: table.truth ? '' : 'The world has no exact table to set beside it.',
    });
    if (table.truth)
      plotTable(truth, table, table.truth, held, 'True', {
        about: [nameOf(table), 'the world’s table in the last episode'],
        text: 'Each column sums to 1.',
      });
  }

  const panels = html('div', { class: 'panels' }, own.node, truth.node);
  return section('tables', 'Learned tables', [whose, which, { node: slicing }], panels, choose);
}

const columnCount = axes => axes.reduce((product, { values }) => product * values.length, 1);

/** Columns are numbered with the last axis changing fastest; `held` fixes the last axes. */
function plotTable(frame, { table, rows, axes }, columns, held, title, { about, text }) {
  const free = axes.slice(0, axes.length - held.length);
  const fixed = axes.slice(free.length);
  const offset = fixed.reduce((sum, { values }, i) => sum * values.length + held[i], 0);
  const labels = free
    .reduce(
      (heads, { values }) => heads.flatMap(head => values.map(value => [...head, value])),
      [[]],
    )
    .map(parts => parts.join(', '));
  const all = labels.flatMap((_, c) =>
    columns[c * columnCount(fixed) + offset].map((p, r) => [c, r, p]),
  );
  const where = fixed.map(({ name, values }, i) => `, ${name} = ${values[held[i]]}`).join('');
  plotHeat(
    frame,
    {
      title: `${title} ${table}${where}`,
      x: { name: free.length ? `given ${free.map(({ name }) => name).join(', ')}` : '', labels },
      y: { name: table.startsWith('B') ? `next ${rows.name}` : rows.name, labels: rows.values },
      // In a large table, cells too faint to see would only slow the page.
      cells: all.length > MOST_NUMBERED_CELLS ? all.filter(cell => cell[2] >= 0.005) : all,
      scale: { name: 'probability', ramp: BLUES, min: 0, max: 1 },
      write: p => p.toFixed(2),
      describe: ([c, r, p]) => [`P(${rows.values[r]}${labels[c] && ` | ${labels[c]}`}) = ${p}`],
    },
    { about: [`${title} ${table}${where}`, ...about], text },
  );
}
