// A figure with its caption, its data and its downloads.
//
// Whatever is drawn comes with { about, text, data }. `about` lists the phrases that say what was
// selected: it opens the caption, heads the saved figure and names the files. `data` gives the
// numbers that are drawn, as { header, rows }.

function figure(name) {
  const drawing = html('div', { class: 'drawing' });
  const caption = html('span');
  const listing = html('div');
  const details = html('details', { ontoggle: list }, html('summary', {}, 'Data'), listing);
  const tools = html(
    'span',
    { class: 'tools' },
    button('Download SVG', () => saveSvg(drawing.querySelector('svg'), name, about())),
    button('Download CSV', () => saveCsv(told.data(), name, about())),
  );
  const node = html(
    'figure',
    { 'data-name': name },
    drawing,
    html('figcaption', {}, caption, tools),
    details,
  );
  /** By their labels, so that they stay hidden when the figure is drawn again. */
  const hidden = new Set();
  let labels = [];
  let chart, told;

  function about() {
    const off = labels.filter(label => hidden.has(label));
    return [...told.about, off.length && `without ${off.join('; ')}`].filter(Boolean);
  }

  function tell(description = told) {
    told = description;
    caption.replaceChildren(
      html('strong', {}, about().length ? `${about().join(' · ')}. ` : ''),
      told.text ?? '',
    );
    tools.hidden = details.hidden = !told.data;
  }

  /** The values and the legend, for a keyboard or a screen reader. */
  function list() {
    if (!details.open || !told.data) return;
    const { header, rows } = told.data();
    const switches = labels.map((label, i) => {
      const box = html('input', {
        type: 'checkbox',
        onchange: () => chart.dispatchAction({ type: 'legendToggleSelect', name: String(i) }),
      });
      box.checked = !hidden.has(label);
      return html('label', {}, box, label);
    });
    const cells = row => row.map(cell => (typeof cell === 'number' ? brief(cell, 6) : cell));
    listing.replaceChildren(
      html('div', { class: 'controls' }, switches),
      pagedTable(header, rows, cells),
    );
  }

  function newChart() {
    const made = echarts.init(drawing, null, { renderer: 'svg' });
    made.on('legendselectchanged', ({ name: i, selected }) => {
      hidden[selected[i] ? 'delete' : 'add'](labels[i]);
      const box = listing.querySelectorAll('input')[i];
      if (box) box.checked = selected[i];
      tell();
    });
    return made;
  }

  return {
    node,
    width: () => drawing.clientWidth,
    chart: () => chart,

    /** Shows an ECharts option. Its `labels` name the series of its legend. */
    plot({ labels: named = [], ...option }, height, description) {
      labels = named;
      drawing.style.height = `${height}px`;
      chart ??= newChart();
      if (chart.getHeight() !== height || chart.getWidth() !== drawing.clientWidth) chart.resize();
      if (option.legend)
        option.legend.selected = Object.fromEntries(
          labels.map((text, i) => [i, !hidden.has(text)]),
        );
      const textStyle = { fontFamily: FONT, fontSize: 13, color: INK };
      chart.setOption({ animation: false, backgroundColor: '#ffffff', textStyle, ...option }, true);
      tell(description);
      list();
    },

    /** Says why there is nothing to draw. */
    explain(text) {
      this.plot({}, 20, { about: [], text });
    },

    /** Shows SVG elements. */
    draw(width, height, children, description) {
      const style = { 'font-family': FONT, 'font-size': 13, fill: INK };
      const paper = svg('rect', { width, height, fill: '#ffffff' });
      drawing.replaceChildren(
        svg('svg', { width, height, viewBox: `0 0 ${width} ${height}`, ...style }, paper, children),
      );
      tell(description);
    },
  };
}
