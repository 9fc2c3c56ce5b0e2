// Which measure and which series the toolbar has chosen, and how each series is named and drawn.

const MOST_AT_FIRST = 8;
const MOST_AT_ONCE = 16;

const sameSeries = (a, b) => a.condition === b.condition && a.population === b.population;

/** The entry of one of the data's lists that belongs to a series. */
const entryOf = (entries, series) => entries?.find(entry => sameSeries(entry, series));

function createView(run, onChange) {
  const facets = [
    { name: 'Population', of: series => series.population, word: value => value },
    ...run.facets.map(({ title, before, after }, k) => ({
      name: title,
      of: series => series.values[k],
      word: value => before + value + after,
    })),
  ];
  const all = inOrderOfValues(run.series, facets.slice(1));
  const measure = picker('Measure', measureOptions(run.measures), onChange, run.focus.measure);
  const filters = all.length > MOST_AT_FIRST ? filtersFor(facets, all, onChange) : [];
  const chosen = () =>
    all.filter(s => filters.every((f, i) => f.value === null || f.value === facets[i].of(s)));
  const varying = among => facets.filter(facet => distinct(among.map(facet.of)).length > 1);
  const words = (some, series) => some.map(facet => facet.word(facet.of(series))).join(', ');
  const several = varying(all).includes(facets[0]) || facets.length === 1;
  return {
    keys: facets.slice(1),
    pickers: [measure, ...filters],
    get measure() {
      return measure.value;
    },
    get measureIndex() {
      return run.measures.indexOf(measure.value);
    },
    get measureTitle() {
      return run.titles[this.measureIndex];
    },
    fullName: series => words(several ? facets : facets.slice(1), series),

    /** The chosen series, each with a label, a colour and a dash. */
    visible() {
      const shown = chosen().slice(0, MOST_AT_ONCE);
      const differing = varying(shown);
      const look = looks(
        shown,
        differing.filter(facet => facet !== facets[0]),
      );
      return shown.map(series => ({
        ...series,
        ...look(series),
        label: words(differing, series) || series.population,
      }));
    },

    /**
     * What a figure of these series holds fixed, and how many others it leaves out, by the rule of
     * Facets.java. Pass the very series that are drawn.
     */
    selection(drawn, among = all) {
      const held = varying(among).filter(facet => distinct(drawn.map(facet.of)).length === 1);
      const alike = among.filter(series =>
        held.every(facet => facet.of(series) === facet.of(drawn[0])),
      );
      const total = held.length ? alike.length : run.allSeries;
      const part = drawn.length < total && `${count(drawn.length)} of ${count(total)} series`;
      return [words(held, drawn[0]), part].filter(Boolean).join(', ');
    },

    /** The columns that say which series a row of data belongs to. */
    header: facets.map(facet => facet.name.toLowerCase()),
    cells: series => facets.map(facet => facet.of(series)),
  };
}

const NO_SERIES = 'No series with these choices has anything to draw here.';

/** A sweep of numbers is shown in their order, however it was typed. */
function inOrderOfValues(series, keys) {
  const ranks = keys.map(key => inOrder(distinct(series.map(key.of))));
  const gap = (a, b) =>
    keys.map((key, k) => ranks[k].indexOf(key.of(a)) - ranks[k].indexOf(key.of(b)));
  return [...series].sort((a, b) => gap(a, b).find(Boolean) ?? 0);
}

/** A menu for each facet. As many as needed start on one value, leaving the first key free. */
function filtersFor(facets, series, onChange) {
  const levels = facets.map(facet => distinct(series.map(facet.of)));
  const fixed = new Set();
  const left = () =>
    levels.reduce((product, values, i) => product * (fixed.has(i) ? 1 : values.length), 1);
  for (const i of [...range(facets.length).slice(2).reverse(), 0]) {
    if (left() > MOST_AT_FIRST && left() > levels[i].length) fixed.add(i);
  }
  return facets.map((facet, i) => {
    const options =
      levels[i].length > 1 ? [[null, 'all'], ...asOptions(levels[i])] : [[null, 'all']];
    return picker(facet.name, options, onChange, fixed.has(i) ? levels[i][0] : null);
  });
}

/** Colour tells conditions apart and dashes populations; with one condition, colour does that. */
function looks(shown, varyingKeys) {
  const populations = distinct(shown.map(series => series.population));
  const conditions = distinct(shown.map(series => series.condition));
  const ordered =
    varyingKeys.length === 1 && conditions.length > 2 && !shown.map(varyingKeys[0].of).some(isNaN);
  return series => {
    const p = populations.indexOf(series.population);
    const c = conditions.indexOf(series.condition);
    if (conditions.length === 1)
      return { colour: category(p), dash: DASHES[Math.floor(p / CATEGORIES.length)] };
    const ramped = ordered || conditions.length > CATEGORIES.length;
    const colour = ramped ? shade(VIRIDIS, (0.82 * c) / (conditions.length - 1)) : category(c);
    return { colour, dash: DASHES[p % DASHES.length] };
  };
}
