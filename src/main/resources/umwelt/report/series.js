// Which measure and which series the toolbar has chosen, and how each series is named and drawn.

const MOST_AT_FIRST = 8;
const MOST_AT_ONCE = 16;

const sameSeries = (a, b) => a.condition === b.condition && a.population === b.population;

/** The entry of one of the data's lists that belongs to a series. */
const entryOf = (entries, series) => entries?.find(entry => sameSeries(entry, series));

function createView(run, onChange) {
  const keys = shortKeys(run.keys);
  const facets = [
    { name: 'Population', of: series => series.population, word: value => value },
    ...keys.map((name, k) => ({
      name,
      of: series => series.values[k],
      word: value => `${name} = ${value}`,
    })),
  ];
  const measure = picker('Measure', measureOptions(run.measures), onChange, run.focus.measure);
  const filters = run.series.length > MOST_AT_FIRST ? filtersFor(facets, run.series, onChange) : [];
  const chosen = () =>
    run.series.filter(s =>
      filters.every((f, i) => f.value === null || f.value === facets[i].of(s)),
    );
  const varying = among => facets.filter(facet => distinct(among.map(facet.of)).length > 1);
  const words = (some, series) => some.map(facet => facet.word(facet.of(series))).join(', ');
  const several = varying(run.series).includes(facets[0]) || !keys.length;

  return {
    keys,
    pickers: [measure, ...filters],
    get measure() {
      return measure.value;
    },
    get measureIndex() {
      return run.measures.indexOf(measure.value);
    },
    conditionName: series => words(facets.slice(1), series),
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
    /** What a caption must add about the series that are not drawn. */
    remark() {
      const fixed = facets.filter((_, i) => filters[i]?.value != null);
      const all = chosen();
      return sentences(
        fixed.length && all.length && `Shown: ${words(fixed, all[0])}.`,
        all.length > MOST_AT_ONCE &&
          `Only the first ${MOST_AT_ONCE} of these ${all.length} series are drawn.`,
      );
    },
  };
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
