// Tables, which show some rows at a time and offer all their numbers as CSV.

const ROWS_PER_PAGE = 30;

const tableRow = (tag, cells) =>
  html(
    'tr',
    {},
    cells.map(cell => html(tag, {}, cell)),
  );

/** `cellsOf` gives what a row shows. "Show more" keeps its place, and so the focus. */
function pagedTable(header, rows, cellsOf, ...tools) {
  const body = html('tbody');
  const status = html('span');
  const more = button('Show more', () => {
    if (body.rows.length < rows.length) extend(3 * body.rows.length);
  });
  function extend(by) {
    const from = body.rows.length;
    for (const row of rows.slice(from, from + by)) body.append(tableRow('td', cellsOf(row)));
    status.textContent = `${count(body.rows.length)} of ${count(rows.length, 'row')}.`;
    more.setAttribute('aria-disabled', body.rows.length === rows.length);
  }
  extend(ROWS_PER_PAGE);
  const table = html('table', {}, html('thead', {}, tableRow('th', header)), body);
  return html(
    'div',
    {},
    html('div', { class: 'scrolls', tabindex: 0 }, table),
    html('p', { class: 'tools' }, rows.length > ROWS_PER_PAGE && [status, more], tools),
  );
}

/** `csv` gives the numbers behind it, as { header, rows }. */
function table(name, about, header, rows, cellsOf, csv) {
  const download = button('Download CSV', () => saveCsv(csv(), name, about));
  return fill(pagedTable(header, rows, cellsOf, download), { 'data-table': name }, []);
}

/** Records as { header, rows }, with a column for each field and for each field within one. */
function recordsTable(records) {
  const flat = record =>
    Object.entries(record).flatMap(([name, value]) =>
      value && typeof value === 'object' ? flat(value) : [[name, value === 'NaN' ? null : value]],
    );
  const column = ([name]) => name.replace(/[A-Z]/g, letter => `_${letter.toLowerCase()}`);
  return {
    header: flat(records[0] ?? {}).map(column),
    rows: records.map(record => flat(record).map(([, value]) => value)),
  };
}
