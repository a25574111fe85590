"use strict";
// The backplot. Y is flipped everywhere, as in the part's SVG path. Text reaches the page by textContent alone.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const [CUT, RAPID, BLIND] = [0, 1, 2];
const ROW_HEIGHT = 18;
const moves = data.moves.map(([line, kind, x0, y0, x, y, z, radius, cx, cy, sweep]) => (
  { line, kind, x0, y0: -y0, x, y: -y, z, radius, cx, cy: -cy, sweep: -sweep || 0 }
));
const canvas = byId("plot"), pen = canvas.getContext("2d"), code = byId("code"), slider = byId("slider");
const part = new Path2D((data.isRing ? "M-1e5 -1e5H1e5V1e5H-1e5Z" : "") + data.part);
const view = { x: 0, y: 0, scale: 1, isWhole: true };
const cuts = pathOf(moves, CUT), rapids = pathOf(moves, RAPID);
let current = 0, currentLine = 0, playing = null;

function pointAt(move, share) {
  if (!move.sweep) return [move.x0 + share * (move.x - move.x0), move.y0 + share * (move.y - move.y0)];
  const [dx, dy] = [move.x0 - move.cx, move.y0 - move.cy], angle = Math.atan2(dy, dx) + share * move.sweep;
  return [move.cx + Math.hypot(dx, dy) * Math.cos(angle), move.cy + Math.hypot(dx, dy) * Math.sin(angle)];
}

function pathOf(some, kind) {
  const path = new Path2D(), seen = new Set();
  for (const move of some) {
    const key = [move.x0, move.y0, move.x, move.y, move.sweep].join(); // depth passes repeat their moves
    if (move.kind !== kind || seen.has(key)) continue;
    seen.add(key);
    path.moveTo(move.x0, move.y0);
    const count = Math.ceil(Math.abs(move.sweep) * 40) || 1;
    for (let i = 1; i <= count; i++) path.lineTo(...pointAt(move, i / count));
  }
  return path;
}

function fit() {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const move of moves.filter((move) => move.kind !== BLIND)) {
    for (const [x, y] of [0, 0.25, 0.5, 0.75, 1].map((share) => pointAt(move, share))) {
      [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x), Math.min(top, y), Math.max(bottom, y)];
    }
  }
  if (left > right) [left, right, top, bottom] = [-1, 1, -1, 1];
  const scale = Math.min(canvas.clientWidth / (right - left + 0.01), canvas.clientHeight / (bottom - top + 0.01));
  Object.assign(view, { x: (left + right) / 2, y: (top + bottom) / 2, scale: 0.9 * scale, isWhole: true });
  draw();
}

function stroke(path, color, pixels, dashes = []) {
  Object.assign(pen, { strokeStyle: color, lineWidth: pixels / view.scale, lineCap: "round", lineJoin: "round" });
  pen.setLineDash(dashes.map((dash) => dash / view.scale));
  pen.stroke(path);
}

function draw() {
  const density = Math.max(devicePixelRatio, 2), scale = view.scale * density; // fine enough to print
  [canvas.width, canvas.height] = [canvas.clientWidth * density, canvas.clientHeight * density];
  pen.setTransform(scale, 0, 0, scale, canvas.width / 2 - view.x * scale, canvas.height / 2 - view.y * scale);
  pen.fillStyle = "#d5dde5";
  pen.fill(part, "evenodd");
  stroke(part, "#8a949e", 0.7);
  const arm = 28 / view.scale;
  stroke(new Path2D(`M${arm} 0H0V${-arm}`), "#26323d", 1.5);
  stroke(rapids, "#e69f00", 1, [5, 4]);
  stroke(cuts, "#0072b2", 1.1);
  for (const [x, y, reach] of data.tabs) {
    const ring = new Path2D();
    ring.arc(x, -y, Math.max(reach, 6 / view.scale), 0, 2 * Math.PI);
    stroke(ring, "#009e73", 2);
  }
  const move = moves[current];
  if (move) {
    const cutter = new Path2D();
    cutter.arc(move.x, move.y, Math.max(move.radius, 4 / view.scale), 0, 2 * Math.PI);
    pen.fillStyle = "#d55e0055";
    pen.fill(cutter);
    stroke(cutter, "#d55e00", 1);
    if (move.kind !== BLIND) stroke(pathOf([move], move.kind), "#d55e00", 3);
  }
  pen.setTransform(density, 0, 0, density, canvas.width / 2 - view.x * scale, canvas.height / 2 - view.y * scale);
  Object.assign(pen, { fillStyle: "#26323d", font: "12px sans-serif" });
  pen.fillText("X", 31, 4);
  pen.fillText("Y", -4, -32);
}

function listCode() {
  const first = Math.floor(code.scrollTop / ROW_HEIGHT), count = Math.ceil(code.clientHeight / ROW_HEIGHT) + 1;
  byId("rows").replaceChildren(...data.lines.slice(first, first + count).map((text, index) => {
    const row = document.createElement("div"), line = first + index + 1;
    Object.assign(row, { textContent: text, className: line === currentLine ? "current" : data.faults[line] || "" });
    row.dataset.line = line;
    row.style.top = `${(line - 1) * ROW_HEIGHT}px`;
    return row;
  }));
}

function show(index, line) {
  slider.value = current = Math.max(0, Math.min(index, moves.length - 1));
  const move = moves[current], size = (mm) => (mm / data.unit.mm).toFixed(data.unit.decimals);
  currentLine = line || (move ? move.line : 1);
  if (move) {
    const place = `X${size(move.x)} Y${size(-move.y)}${data.hasZ ? ` Z${size(move.z)}` : ""} ${data.unit.name}`;
    byId("readout").textContent = `line ${currentLine}   cutter's center ${place}   ${["cut", "rapid", "positioning"][move.kind]}`;
  }
  const top = (currentLine - 1) * ROW_HEIGHT;
  if (top < code.scrollTop || top > code.scrollTop + code.clientHeight - ROW_HEIGHT) code.scrollTop = top - code.clientHeight / 2;
  listCode();
  draw();
}

function showLine(line) {
  const own = moves.findIndex((move) => move.line === line);
  const next = moves.findIndex((move) => move.line > line);
  show(own >= 0 ? own : (next >= 0 ? next : moves.length) - 1, line);
}

function togglePlay() {
  clearInterval(playing);
  if (!playing && current === moves.length - 1) show(0);
  let due = 0;
  playing = playing ? null : setInterval(() => {
    due += byId("speed").value / 30;
    if (due >= 1) show(current + Math.floor(due));
    due %= 1;
    if (current >= moves.length - 1) togglePlay();
  }, 1000 / 30);
  byId("play").textContent = playing ? "Pause" : "Play";
}

function placeOf(event) {
  const [dx, dy] = [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2];
  return [view.x + dx / view.scale, view.y + dy / view.scale];
}

function zoom(factor, [x, y]) {
  Object.assign(view, { x: x + (view.x - x) / factor, y: y + (view.y - y) / factor, scale: view.scale * factor, isWhole: false });
  draw();
}

function pick([x, y]) {
  let [nearest, least] = [-1, 25 / view.scale];
  moves.forEach((move, index) => {
    for (let i = 1; i < 16 && move.kind !== BLIND; i++) {
      const [px, py] = pointAt(move, i / 16), away = Math.hypot(px - x, py - y);
      if (away < least) [nearest, least] = [index, away];
    }
  });
  if (nearest >= 0) show(nearest);
}

let drag = null;
canvas.onpointerdown = (event) => {
  drag = { held: placeOf(event), x: event.clientX, y: event.clientY };
  canvas.setPointerCapture(event.pointerId);
};
canvas.onpointermove = (event) => {
  if (!drag) return;
  const [x, y] = placeOf(event);
  Object.assign(view, { x: view.x + drag.held[0] - x, y: view.y + drag.held[1] - y, isWhole: false });
  draw();
};
canvas.onpointerup = (event) => {
  if (drag && Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < 4) pick(placeOf(event));
  drag = null;
};
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(event.deltaY < 0 ? 1.25 : 0.8, placeOf(event));
}, { passive: false });
document.onclick = (event) => {
  const linked = event.target.closest("[data-line]");
  if (linked) showLine(Number(linked.dataset.line));
};
code.onscroll = listCode;
new ResizeObserver(listCode).observe(code);
code.onkeydown = (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) showLine(Math.max(1, Math.min(currentLine + step, data.lines.length)));
  return !step;
};
const cutterPlace = () => (moves[current] ? [moves[current].x, moves[current].y] : [view.x, view.y]);
byId("in").onclick = () => zoom(2, cutterPlace());
byId("out").onclick = () => zoom(0.5, cutterPlace());
byId("back").onclick = () => show(current - 1);
byId("next").onclick = () => show(current + 1);
byId("play").onclick = togglePlay;
byId("fit").onclick = fit;
slider.oninput = () => show(Number(slider.value));
window.onresize = () => (view.isWhole ? fit() : draw());
window.onbeforeprint = fit;

slider.max = Math.max(moves.length - 1, 0);
byId("rows").style.height = `${data.lines.length * ROW_HEIGHT}px`;
fit();
show(0, 1);
