// The recorded choices beside the probabilities that the fitted models gave them.

function choicesSection() {
  const { unit, binWidth, actions, group, individuals } = data.choices;
  const frame = figure('choices');
  const who = picker(
    'Participant',
    [[group, 'all'], ...individuals.map(([name, own]) => [own, name])],
    update,
  );
  const action = picker(
    'Action',
    actions.map((name, i) => [i, name]),
    update,
  );

  function update() {
    const labels = [...models.map(model => model.name), 'recorded'];
    const points = source =>
      who.value[source][action.value].map((share, bin) => [
        bin * binWidth + (binWidth + 1) / 2,
        finite(share),
      ]);
    const name = actions[action.value];
    const recorded = {
      type: 'scatter',
      name: String(models.length),
      data: points(models.length),
      symbolSize: 6,
      itemStyle: { color: INK, opacity: 0.7 },
    };
    const fitted = models.map((_, k) =>
      line(String(k), { colour: category(k), dash: DASHES[k % DASHES.length] }, points(k), {
        connectNulls: true,
        symbol: 'none',
      }),
    );
    const { grid, legend } = framed(labels, frame.width());
    legend.data[models.length] = { name: recorded.name, itemStyle: { opacity: 0.7 } };
    const option = {
      grid,
      legend,
      xAxis: timeAxis(unit[0].toUpperCase() + unit.slice(1), recorded.data.length * binWidth),
      yAxis: valueAxis(`Share of ${name}`, { min: 0, max: 1 }),
      tooltip: tooltip('axis', at => [
        `${unit} ${brief(at[0].value[0], 6)}`,
        ...at.map(({ seriesIndex, value }) => `${labels[seriesIndex]}: ${brief(value[1])}`),
      ]),
      series: [...fitted, recorded],
    };
    const caption = sentences(
      'Each line is the probability that a fitted model gave, knowing all that the participant had seen and done before.',
      binWidth > 1 && `Each point covers ${count(binWidth, unit)}.`,
      individuals.length < participants.length &&
        `The menu has the first ${count(individuals.length, 'participant')}; trials.csv has them all.`,
    );
    frame.plot(option, 380, caption);
  }
  return section('choices', 'Choices', [who, action], frame.node, update);
}
