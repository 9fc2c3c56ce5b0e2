// The button, slider and counter that play an episode.

/** `onShow` gets the frame to draw, from 0, and returns the counter's text. */
function player(onShow, longest) {
  const speed = picker(
    'Steps a second',
    [1, 2, 5, 20].map(rate => [rate, String(rate)]),
    () => play(timer != null),
    longest > 10 ? 5 : 1,
  );
  const slider = html('input', {
    type: 'range',
    min: 1,
    value: 1,
    'aria-label': 'Step',
    oninput: show,
  });
  const button = html('button', { onclick: () => play(timer == null) }, 'Play');
  const counter = html('output');
  let timer;

  function show() {
    counter.textContent = onShow(slider.valueAsNumber - 1);
  }

  function play(playing) {
    const atEnd = () => slider.value === slider.max;
    clearInterval(timer);
    timer = null;
    button.textContent = playing ? 'Pause' : 'Play';
    if (!playing) return;
    if (atEnd()) slider.value = 1;
    show();
    timer = setInterval(() => {
      slider.stepUp();
      show();
      if (atEnd()) play(false);
    }, 1000 / speed.value);
  }

  return {
    speed,
    show,
    node: html('div', { class: 'controls player' }, button, slider, counter),
    /** Stops, and shows one frame of a new episode. */
    load(frames, frame = 0) {
      slider.max = frames;
      slider.value = frame + 1;
      play(false);
      show();
    },
  };
}
