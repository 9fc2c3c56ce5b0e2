// Draws one world at one step on a canvas, with the key to its colours and its downloads.

const BELIEF = '230, 159, 0';
const MADE = '#009e73';
const CUT = '#d55e00';
const TRAIL = 30;
const LINK_WIDTHS = [0.4, 0.7, 1, 2];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** `onFollow` gets the world and the agent that is picked, by a click or by the arrow keys. */
function worldStage(onFollow) {
  const canvas = html('canvas', {
    tabindex: 0,
    role: 'img',
    onclick: ({ offsetX, offsetY }) => pick((x, y) => Math.hypot(x - offsetX, y - offsetY)),
    onkeydown,
  });
  const floor = html('canvas');
  const key = html('div', { class: 'key' });
  const heading = html('strong');
  const remark = html('span');
  const ofCells = button('Cells as CSV', () => saveCsv(cellsTable(scene), 'cells', scene.about));
  const ofLinks = button('Links as CSV', () => saveCsv(linksTable(scene), 'links', scene.about));
  const tools = html(
    'span',
    { class: 'tools' },
    button('Download PNG', () => savePng(canvas, entries, scene.about)),
    button('Download CSV', () => saveCsv(agentsTable(scene), 'agents', scene.about)),
    ofCells,
    ofLinks,
  );
  const caption = html('figcaption', {}, html('span', {}, heading, remark), tools);
  const node = html('figure', { 'data-name': 'world' }, canvas, key, caption);
  let scene, points, entries;

  /** Follows the agent with the lowest cost. */
  function pick(cost) {
    const costs = range(points.xs.length).map(row => cost(points.xs[row], points.ys[row], row));
    const lowest = least(costs);
    if (lowest < Infinity) onFollow(scene.world, scene.frame.agents[costs.indexOf(lowest)]);
  }

  function onkeydown(event) {
    const way = ARROWS[event.key];
    if (event.key === 'Escape') onFollow(scene.world, null);
    if (!way) return;
    event.preventDefault();
    const { row } = scene;
    const [x0, y0] =
      row < 0 ? [points.width / 2, points.height / 2] : [points.xs[row], points.ys[row]];
    pick((x, y) => {
      const along = (x - x0) * way[0] + (y - y0) * way[1];
      const across = Math.abs((x - x0) * way[1] - (y - y0) * way[0]);
      return row < 0 || along > 0.01 ? Math.abs(along) + 2 * across : Infinity;
    });
  }

  /**
   * `next` is { world, t, part, frame, row, agents, cells, about, text }: the frame with its position, the
   * followed agent's row or −1, the two colourings, and the caption.
   */
  function show(next) {
    scene = next;
    points = pointsOf(scene, node.clientWidth);
    const ratio = window.devicePixelRatio;
    const [width, height] = [points.width, points.height].map(side => Math.round(side * ratio));
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
      canvas.style.width = `${points.width}px`;
      canvas.style.height = `${points.height}px`;
    }
    const pen = canvas.getContext('2d');
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.fillStyle = '#ffffff';
    pen.fillRect(0, 0, points.width, points.height);
    const ground = drawCells(pen, floor, scene, points);
    drawPlaces(pen, scene, points);
    const changes = drawLinks(pen, scene, points);
    const tallies = drawAgents(pen, scene, points);
    const events = drawBirthsAndDeaths(pen, scene, points);
    drawFollowed(pen, scene, points);
    entries = [
      ...keyEntries(scene.agents, tallies),
      ...keyEntries(scene.cells, ground),
      ...events,
      ...changes,
    ];
    key.replaceChildren(...entries.map(keyNode));
    canvas.classList.toggle('framed', scene.world.arena.shape !== 'NETWORK');
    canvas.setAttribute(
      'aria-label',
      `${scene.about.join(', ')}. The arrow keys choose an agent to follow.`,
    );
    heading.textContent = `${scene.about.join(' · ')}. `;
    remark.textContent = scene.text;
    ofCells.hidden = !scene.world.ofCells.length;
    ofLinks.hidden = !scene.frame.links.length;
  }

  return { node, show };
}

/** Where everything lies on the canvas. Agents in one cell stand apart, so that none is hidden. */
function pointsOf({ world, frame, t, part }, room) {
  const { shape, width: across, height: up } = world.arena;
  const margin = shape === 'NETWORK' ? 1.5 * world.radius + 8 : 0;
  const few = shape === 'NETWORK' && world.frames[0].agents.length <= 12;
  const tallest = Math.min(few ? 300 : 640, Math.max(260, window.innerHeight - 260));
  const scale = Math.min(150, (room - 2) / (across + 2 * margin), tallest / (up + 2 * margin));
  const inset = shape === 'GRID' ? 0.5 : margin;
  const [width, height] = [across, up].map(side => Math.max(1, (side + 2 * margin) * scale));
  const x = at => (at + inset) * scale;
  const y = at => height - (at + inset) * scale;
  const [xs, ys] = [Float32Array.from(frame.xs, x), Float32Array.from(frame.ys, y)];
  const next = world.frames[t + 1];
  if (part && next.episode === frame.episode) glide(xs, ys, frame, next, part * scale, world);
  const crowds = new Map();
  for (let row = 0; shape === 'GRID' && scale >= 4 && row < xs.length; row++) {
    const cell = frame.ys[row] * across + frame.xs[row];
    const before = crowds.get(cell) ?? 0;
    crowds.set(cell, before + 1);
    xs[row] += before && 0.22 * scale * Math.sin(2.4 * before);
    ys[row] -= before && 0.22 * scale * Math.cos(2.4 * before);
  }
  const radius = Math.max(0.8, Math.min(16, world.radius * scale * (few ? 2 : 1)));
  return { width, height, scale, x, y, xs, ys, radius };
}

/** While it plays, agents move evenly to their next places, unless they jump or wrap round. */
function glide(xs, ys, frame, next, share, { arena }) {
  const furthest = Math.max(1.5, Math.max(arena.width, arena.height) / 6);
  next.from.forEach((row, later) => {
    const [dx, dy] = [next.xs[later] - frame.xs[row], next.ys[later] - frame.ys[row]];
    if (row >= 0 && Math.abs(dx) < furthest && Math.abs(dy) < furthest) {
      xs[row] += share * dx;
      ys[row] -= share * dy;
    }
  });
}

/** Returns how many cells have each colour. */
function drawCells(pen, floor, { world, frame, cells }, points) {
  const f = cells ? featureIn(world, 'ofCells', cells.name) : -1;
  const map = frame.ofCells[world.mapLayer];
  if (f < 0 && !map) return [];
  const { width, height } = world.arena;
  const pixel = colour => {
    const [red, green, blue] = echarts.color.parse(colour);
    return new Uint32Array(Uint8Array.of(red, green, blue, 255).buffer)[0];
  };
  const pixels = f < 0 ? [] : cells.colours.map(pixel);
  const colours = f < 0 ? null : colourTable(cells, world.ofCells[f], frame.ofCells[f]);
  const [wall, white] = [OF_MAP[1], '#ffffff'].map(pixel);
  const tallies = new Int32Array(pixels.length);
  const image = new ImageData(width, height);
  const out = new Uint32Array(image.data.buffer);
  for (let cell = 0; cell < out.length; cell++) {
    const colour = colours ? colours[frame.ofCells[f].levels[cell]] : -1;
    const at = (height - 1 - Math.floor(cell / width)) * width + (cell % width);
    out[at] = map && valueAt(map, cell) === 1 ? wall : colour < 0 ? white : pixels[colour];
    if (colour >= 0) tallies[colour]++;
  }
  Object.assign(floor, { width, height }).getContext('2d').putImageData(image, 0, 0);
  pen.imageSmoothingEnabled = points.scale < 1;
  pen.drawImage(floor, 0, 0, points.width, points.height);
  return tallies;
}

/** Lines between large cells, the names of places, and where the followed agent believes it is. */
function drawPlaces(pen, { world, frame, row }, { scale, x, y, width, height }) {
  const { shape, places, width: across, height: up } = world.arena;
  if (shape !== 'GRID') return;
  const place =
    row >= 0 &&
    readMind(world, frame, row)?.beliefs.find(({ name }) => name === world.ofAgents[0].name);
  const believed = new Map(place?.states ?? []);
  pen.font = `bold 13px ${FONT}`;
  pen.textAlign = 'left';
  for (const [cell, name] of Object.entries(places)) {
    const [left, top] = [x((cell % across) - 0.5), y(Math.floor(cell / across) + 0.5)];
    pen.fillStyle = `rgba(${BELIEF}, ${0.5 * (believed.get(name) ?? 0)})`;
    pen.fillRect(left, top, scale, scale);
    pen.fillStyle = INK;
    // A grid's places are named by row and column, which says nothing.
    if (scale >= 56 && !/^r\d+c\d+$/.test(name)) pen.fillText(name, left + 5, top + 15, scale - 10);
  }
  if (scale < 14) return;
  pen.fillStyle = 'rgba(120, 130, 140, 0.25)';
  for (const column of range(across).slice(1)) pen.fillRect(column * scale - 0.5, 0, 1, height);
  for (const line of range(up).slice(1)) pen.fillRect(0, line * scale - 0.5, width, 1);
}

/** Returns the key's entries for the links that have just been made or cut. */
function drawLinks(pen, { world, frame }, { xs, ys, radius, width, height }) {
  if (!frame.links.length && !frame.cut.length) return [];
  const rows = new Map(frame.agents.map((agent, row) => [agent.seat, row]));
  const fromMiddle = row => Math.hypot(xs[row] - width / 2, ys[row] - height / 2);
  const round =
    world.arena.shape === 'NETWORK' &&
    xs.length > 12 &&
    range(xs.length).every(row => Math.abs(fromMiddle(row) - fromMiddle(0)) < 2);
  function stroke(links, colour, opacity, lineWidth) {
    pen.beginPath();
    for (const link of links) {
      const [a, b] = [rows.get(link.from), rows.get(link.to)];
      if (a == null || b == null) continue;
      // On a circle, a short straight link would be hidden by the seats between its ends.
      const bend = round
        ? Math.min(0.5, (2 * Math.hypot(xs[a] - xs[b], ys[a] - ys[b])) / width)
        : 0;
      const x = ((1 - bend) * (xs[a] + xs[b]) + bend * width) / 2;
      const y = ((1 - bend) * (ys[a] + ys[b]) + bend * height) / 2;
      pen.moveTo(xs[a], ys[a]);
      if (round) pen.quadraticCurveTo(x, y, xs[b], ys[b]);
      else pen.lineTo(xs[b], ys[b]);
      if (link.oneWay && radius >= 3)
        arrowhead(pen, xs[b], ys[b], Math.atan2(ys[b] - y, xs[b] - x), radius);
    }
    Object.assign(pen, { strokeStyle: colour, globalAlpha: opacity, lineWidth }).stroke();
    pen.globalAlpha = 1;
  }
  const opacity = Math.max(0.12, Math.min(0.7, 14 / Math.sqrt(frame.links.length + 1)));
  LINK_WIDTHS.forEach((lineWidth, w) =>
    stroke(
      frame.links.filter(link => link.width === w),
      FAINT,
      opacity,
      lineWidth,
    ),
  );
  stroke(frame.cut, CUT, Math.min(0.8, 2 * opacity), 1);
  stroke(frame.made, MADE, Math.min(1, 3 * opacity), 1);
  const changes = world.frames.some(each => each.made.length || each.cut.length);
  return [
    { mark: '—', ink: FAINT, text: count(frame.links.length, 'link') },
    changes && { mark: '—', ink: MADE, text: `${count(frame.made.length)} made` },
    changes && { mark: '—', ink: CUT, text: `${count(frame.cut.length)} cut` },
  ].filter(Boolean);
}

function arrowhead(pen, x, y, angle, radius) {
  const back = (length, turn) => [
    x - radius * Math.cos(angle) - length * Math.cos(angle + turn),
    y - radius * Math.sin(angle) - length * Math.sin(angle + turn),
  ];
  const barb = Math.min(9, radius + 2);
  pen.moveTo(...back(barb, 0.4));
  pen.lineTo(...back(0, 0));
  pen.lineTo(...back(barb, -0.4));
}

/** Returns how many agents have each colour, and last how many have no value. */
function drawAgents(pen, { world, frame, agents }, { xs, ys, radius }) {
  const f = featureIn(world, 'ofAgents', agents.name);
  const colours = f < 0 ? null : colourTable(agents, world.ofAgents[f], frame.ofAgents[f]);
  const groups = [...agents.colours, NO_VALUE].map(() => []);
  frame.agents.forEach((agent, row) =>
    groups
      .at(colours ? colours[frame.ofAgents[f].levels[row]] : (agents.ofAgent?.(agent) ?? -1))
      .push(row),
  );
  groups.forEach((rows, g) => {
    pen.fillStyle = agents.colours[g] ?? NO_VALUE;
    for (const row of rows) {
      if (radius < 2.5) pen.fillRect(xs[row] - radius, ys[row] - radius, 2 * radius, 2 * radius);
      else circle(pen, xs[row], ys[row], radius).fill();
    }
  });
  return groups.map(rows => rows.length);
}

function circle(pen, x, y, radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  return pen;
}

/** Since the frame before. Returns their entries for the key. */
function drawBirthsAndDeaths(pen, { world, frame, t }, { xs, ys, x, y, radius }) {
  const before = world.frames[t - 1];
  if (!world.living) return [];
  const stayed = new Set(frame.from);
  const born = before ? range(xs.length).filter(row => frame.from[row] < 0) : [];
  const dead = range(before?.agents.length ?? 0).filter(row => !stayed.has(row));
  // Among very small agents, so many marks would hide the world.
  const marked = radius >= 2.5 || born.length + dead.length <= 300;
  const arm = Math.max(2, 0.7 * radius);
  Object.assign(pen, { strokeStyle: INK, lineWidth: 1 }).beginPath();
  for (const row of marked ? dead : [])
    for (const side of [-arm, arm]) {
      pen.moveTo(x(before.xs[row]) - arm, y(before.ys[row]) - side);
      pen.lineTo(x(before.xs[row]) + arm, y(before.ys[row]) + side);
    }
  pen.stroke();
  for (const row of marked ? born : [])
    circle(pen, xs[row], ys[row], Math.max(2.5, radius + 0.5)).stroke();
  return [
    { mark: marked ? '○' : '', ink: INK, text: `${count(born.length)} born` },
    { mark: marked ? '×' : '', ink: INK, text: `${count(dead.length)} died` },
  ];
}

/** A ring, and the way that it has come in this episode. */
function drawFollowed(pen, { world, frame, t, row }, { xs, ys, x, y, radius }) {
  if (row < 0) return;
  const { wraps, width, height } = world.arena;
  Object.assign(pen, { strokeStyle: INK, lineWidth: 1.5, lineJoin: 'round' }).beginPath();
  pen.moveTo(xs[row], ys[row]);
  for (let s = t, at = row; s > Math.max(0, t - TRAIL) && world.frames[s].from[at] >= 0; s--) {
    const [later, earlier] = [world.frames[s], world.frames[s - 1]];
    const old = later.from[at];
    if (earlier.episode !== frame.episode) break;
    const round =
      Math.abs(later.xs[at] - earlier.xs[old]) > width / 2 ||
      Math.abs(later.ys[at] - earlier.ys[old]) > height / 2;
    pen[wraps && round ? 'moveTo' : 'lineTo'](x(earlier.xs[old]), y(earlier.ys[old]));
    at = old;
  }
  pen.stroke();
  for (const [strokeStyle, lineWidth] of [
    ['#ffffff', 5],
    [INK, 2.5],
  ])
    circle(Object.assign(pen, { strokeStyle, lineWidth }), xs[row], ys[row], radius + 4).stroke();
}
