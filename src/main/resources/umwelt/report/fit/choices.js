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
    const names = models.map(model => model.name);
    const points = source =>
      who.value[source][action.value].map((share, bin) => [
        bin * binWidth + (binWidth + 1) / 2,
        finite(share),
      ]);
    const name = actions[action.value];
    const fitted = models.map((_, k) =>
      line(String(k), { colour: category(k), dash: DASHES[k % DASHES.length] }, points(k), {
        connectNulls: true,
        symbol: 'none',
      }),
    );
    const option = besideRecorded(frame, names, points(models.length), name);
    option.series = [...fitted, ...option.series];
    frame.plot(option, 380, {
      about: [
        `Share of ${name}`,
        who.value === group
          ? 'all participants'
          : `participant ${individuals.find(([, own]) => own === who.value)[0]}`,
      ],
      text: sentences(
        'Each line is the probability that a fitted model gave, knowing all that the participant had seen and done before.',
        binWidth > 1 && `Each point covers ${count(binWidth, unit)}.`,
        individuals.length < participants.length &&
          `The menu has the first ${count(individuals.length, 'participant')}; trials.csv has them all.`,
      ),
      data: () => ({
        header: [unit, ...names, 'recorded'],
        rows: points(0).map(([x], bin) => [x, ...option.series.map(series => series.data[bin][1])]),
      }),
    });
  }

  return section('choices', 'Choices', [who, action], frame.node, update);
}

/** An option with the recorded shares of an action. Put a line for each model before them. */
function besideRecorded(frame, names, points, action) {
  const { unit, binWidth } = data.choices;
  const labels = [...names, 'recorded'];
  const name = String(names.length);
  const option = {
    ...framed(labels, frame.width()),
    xAxis: timeAxis(
      unit[0].toUpperCase() + unit.slice(1),
      Math.ceil(points.at(-1)[0] + (binWidth - 1) / 2),
    ),
    yAxis: valueAxis(`Share of ${action}`, { min: 0, max: 1 }),
    tooltip: tooltip('axis', at => [
      `${unit} ${brief(at[0].value[0], 6)}`,
      ...at.map(({ seriesIndex, value }) => `${labels[seriesIndex]}: ${brief(value[1])}`),
    ]),
    series: [
      {
        type: 'scatter',
        name,
        data: points,
        symbolSize: 6,
        itemStyle: { color: INK, opacity: 0.7 },
      },
    ],
  };
  option.legend.data[names.length] = { name, itemStyle: { opacity: 0.7 } };
  return option;
}
