// The comparison of the models over the group, and the table of each participant's fits.

const decimals = (value, digits) =>
  finite(value) == null ? (value === '-Infinity' ? '−∞' : '–') : minus(value.toFixed(digits));

function comparisonSection() {
  const shares = results.comparison;
  const bars = figure('comparison');
  const heat = figure('attribution');
  const summary = table(
    'comparison',
    [],
    ['Model', 'Protected exceedance', 'Exceedance', 'Frequency', 'Best for', 'Log evidence'],
    shares,
    share => [
      [swatch(colourOfModel(share.population)), share.population],
      ...[share.protectedExceedance, share.exceedance, share.expectedFrequency].map(value =>
        decimals(value, 3),
      ),
      `${share.bestFor} of ${share.participants}`,
      decimals(findings.groupEvidence?.[shares.indexOf(share)] ?? share.summedLogEvidence, 1),
    ],
    () =>
      recordsTable(
        shares.map((share, k) => ({
          ...share,
          ...(findings.groupEvidence?.length && { groupLogEvidence: findings.groupEvidence[k] }),
        })),
      ),
  );
  const remark = sentences(
    'Exceedance is the probability that a model is the commonest in the group.',
    'The protected one allows for the chance that all are equally common,',
    `which is ${decimals(shares[0].omnibusRisk, 3)} here.`,
  );
  const body = [
    html('div', { class: 'panels' }, bars.node, heat.node),
    summary,
    html('p', { class: 'remark' }, remark),
  ];
  return section('comparison', 'Comparison', [], body, () => {
    plotExceedance(bars, shares);
    plotAttribution(heat);
  });
}

function plotExceedance(frame, shares) {
  const names = shares.map(share => share.population);
  const option = {
    grid: { left: Math.min(160, most(names.map(widthOf))) + 20, right: 44, top: 26, bottom: 54 },
    xAxis: axis('Protected exceedance probability', 32, { min: 0, max: 1 }),
    yAxis: labelAxis('', 0, names, { interval: 0, inverse: true }),
    series: {
      type: 'bar',
      barMaxWidth: 26,
      data: shares.map(share => ({
        value: share.protectedExceedance,
        itemStyle: { color: colourOfModel(share.population) },
      })),
      label: {
        show: true,
        position: 'right',
        color: INK,
        formatter: ({ value }) => decimals(value, 2),
      },
      markLine: referenceLine({ xAxis: 1 / shares.length }),
    },
  };
  const height = 80 + Math.min(420, Math.max(96, 40 * shares.length));
  frame.plot(option, height, {
    about: [
      'Protected exceedance',
      `${count(shares[0].participants)} of ${count(participants.length, 'participant')}`,
    ],
    text: 'The dashed line is what equally common models would get.',
    data: () => recordsTable(shares),
  });
}

function plotAttribution(frame) {
  const names = models.map(model => model.name);
  const cells = results.fits
    .map((fit, i) => [Math.floor(i / names.length), i % names.length, finite(fit.attribution)])
    .filter(cell => cell[2] != null);
  const heat = {
    x: { name: 'Participant', labels: participants },
    y: { name: '', labels: names },
    cells,
    scale: { name: 'probability', ramp: BLUES, min: 0, max: 1 },
    describe: ([n, k, value]) => [participants[n], `${names[k]}: ${decimals(value, 3)}`],
  };
  plotHeat(frame, heat, { about: ['The probability that each participant follows each model'] });
}

function fitsSection() {
  const body = html('div');
  const ends = extentOf(results.fits.map(fit => finite(fit.chance)));
  const chances = distinct(ends.map(value => brief(value, 2)));

  function row(n) {
    const fits = results.fits.slice(n * models.length, (n + 1) * models.length);
    const highest = most(fits.map(fit => finite(fit.logEvidence) ?? -Infinity));
    const cell = fit =>
      html(
        fits.length > 1 && fit.logEvidence === highest ? 'b' : 'span',
        { title: fit.problem },
        decimals(fit.logEvidence, 1),
        html('small', {}, ` ${decimals(fit.meanProbability, 2)}`),
      );
    return [participants[n], count(fits[0].choices), count(fits[0].missed), ...fits.map(cell)];
  }

  function update() {
    const header = ['Participant', 'Choices', 'Missed', ...models.map(model => model.name)];
    const remark = sentences(
      'Each cell has the log evidence, and in small print the typical probability of a choice,',
      'exp(log likelihood / choices).',
      ends.every(Number.isFinite) && `Chance is ${chances.join(' to ')}.`,
    );
    body.replaceChildren(
      table('fits', [], header, range(participants.length), row, () => recordsTable(results.fits)),
      html('p', { class: 'remark' }, remark),
      // The folder of an earlier release does not say how its data were read.
      html('p', { class: 'remark' }, (data.reading ?? []).join(' ')),
    );
  }
  return section('participants', 'Participants', [], body, update);
}
