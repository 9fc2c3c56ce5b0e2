// The button, slider and counter that play a world.

/** `onShow` gets the frame to draw, from 0, and how far the way to the next one has been played. It
 * returns the counter's text. */
function player(onShow) {
  const speed = picker(
    'Frames a second',
    [1, 2, 5, 10, 30, 60].map(rate => [rate, String(rate)]),
    () => play(timer != null),
  );
  const slider = html('input', {
    type: 'range',
    min: 1,
    value: 1,
    'aria-label': 'Step',
    oninput: () => show(),
  });
  const toggle = button('Play', () => play(timer == null));
  const counter = html('output');
  const atEnd = () => slider.value === slider.max;
  const glides = !matchMedia('(prefers-reduced-motion)').matches;
  let timer, paced;

  function show(part = 0) {
    counter.textContent = onShow(slider.valueAsNumber - 1, part);
    slider.setAttribute('aria-valuetext', counter.textContent);
  }

  function play(playing) {
    cancelAnimationFrame(timer);
    timer = null;
    toggle.textContent = playing ? 'Pause' : 'Play';
    if (playing && atEnd()) slider.value = 1;
    show();
    if (playing) advance(performance.now());
  }

  /** `since` is when the present frame was first shown. */
  function advance(since) {
    timer = requestAnimationFrame(time => {
      const part = ((time - since) * speed.value) / 1000;
      if (part >= 1) slider.stepUp();
      if (atEnd()) return play(false);
      if (part >= 1) show();
      else if (glides && part > 0) show(part);
      advance(part < 1 ? since : time - (part < 2 ? ((part - 1) * 1000) / speed.value : 0));
    });
  }

  return {
    speed,
    show,
    atEnd,
    node: html('div', { class: 'controls player' }, toggle, slider, counter),

    /** Shows one of so many frames. The first speed suits episodes of so many. */
    load(frames, frame, ofEpisode) {
      if (!paced) speed.choose(ofEpisode > 150 ? 30 : ofEpisode > 30 ? 10 : ofEpisode > 10 ? 5 : 2);
      paced = true;
      slider.max = frames;
      slider.value = frame + 1;
      show();
    },
  };
}
