// Draws what the server sends, in millimeters with Y down. Zooming moves the view box, so arcs stay arcs.
import { byId, shape } from "./dom.js";

const FAR = 1e4;
const MARGIN = 1.16;
const LEAST_VIEW = 0.005; // mm across
const SECONDS_A_TOOTH = 2.5;

function contourPath({ stretches }) {
  const words = [];
  for (const { arcs, copies } of stretches) {
    for (const [a, b, c, d, e, f] of copies) {
      const placed = (x, y) => `${a * x + c * y + e} ${b * x + d * y + f}`;
      for (const [x0, y0, x1, y1, sweep] of arcs) {
        if (!words.length) words.push(`M${placed(x0, y0)}`);
        const radius = Math.hypot(x1 - x0, y1 - y0) / (2 * Math.sin(Math.abs(sweep) / 2));
        words.push(Math.abs(sweep) < 1e-5 ? `L${placed(x1, y1)}` : `A${radius} ${radius} 0 0 ${+(sweep > 0)} ${placed(x1, y1)}`);
      }
    }
  }
  return `${words.join("")}Z`;
}

function solid({ contours, isOpen }, kind, reach) {
  const around = isOpen ? `M${-reach} 0A${reach} ${reach} 0 0 0 ${reach} 0A${reach} ${reach} 0 0 0 ${-reach} 0Z` : "";
  return shape("path", { class: kind, d: around + contours.map(contourPath).join("") });
}

function unreached({ stretches, unreached: d }) {
  const copies = d ? stretches[Math.floor(stretches.length / 2)].copies : [];
  return copies.map((matrix) => shape("path", { class: "unreached", d, transform: `matrix(${matrix})` }));
}

function boxOf({ box: [left, bottom, right, top], mate }) {
  if (!mate) return [left, -top, right - left, top - bottom];
  const [low, high] = [Math.min(left, mate.center - mate.radius), Math.max(right, mate.center + mate.radius)];
  const half = Math.max(top, mate.radius);
  return [low, -half, high - low, 2 * half];
}

function scene(preview, isDetailed) {
  const { mate, cutter, contours } = preview;
  const [x, y, width, height] = boxOf(preview);
  const gear = shape("g", {}, solid(preview, "part", mate ? 0.6 * height : FAR), isDetailed && contours.flatMap(unreached));
  const other = mate && shape("g", {}, solid(mate, "part mate", 1.15 * mate.radius));
  const turn = (angle) => {
    gear.setAttribute("transform", `rotate(${((mate.angles[0] + angle) * 180) / Math.PI})`);
    other.setAttribute("transform", `translate(${mate.center}) rotate(${((mate.angles[1] + angle * mate.ratio) * 180) / Math.PI})`);
  };
  if (mate) turn(0);
  const tool = isDetailed && cutter && !mate && shape("circle", { class: "cutter", cx: cutter[0], cy: cutter[1], r: cutter[2] });
  const stock = preview.hasStock && shape("rect", { class: "stock", x, y, width, height });
  return { nodes: [stock, other, gear, tool].filter(Boolean), turn: mate && ((seconds) => turn((seconds / SECONDS_A_TOOTH) * mate.pitch)) };
}

export function thumbnail(preview) {
  const [x, y, width, height] = boxOf(preview);
  return shape("svg", { viewBox: `${x - 1} ${y - 1} ${width + 2} ${height + 2}`, "aria-hidden": "true" }, scene(preview, false).nodes);
}

const svg = byId("drawing");
let whole = [-50, -50, 100, 100];
let view = null; // null while it follows the part
let turning = null;
let unit = 1;

function current() {
  const [x, y, width, height] = whole;
  const size = Math.max(width / (svg.clientWidth || 1), height / (svg.clientHeight || 1)) * MARGIN;
  return view ?? { x: x + width / 2, y: y + height / 2, size }; // size is millimeters a pixel
}

function look(next) {
  view = next;
  const { x, y, size } = current();
  const [width, height] = [size * (svg.clientWidth || 1), size * (svg.clientHeight || 1)];
  svg.setAttribute("viewBox", `${x - width / 2} ${y - height / 2} ${width} ${height}`);
  for (const mark of svg.querySelectorAll(".place")) mark.setAttribute("r", 11 * size);
  byId("scale").textContent = `${(width / unit).toPrecision(3)} ${unit === 1 ? "mm" : "inch"} across`;
}

function zoom(factor, dx = 0, dy = 0) {
  const { x, y, size } = current();
  const next = Math.min(Math.max(size * factor, LEAST_VIEW / svg.clientWidth), FAR / svg.clientWidth);
  look({ x: x + dx * (size - next), y: y + dy * (size - next), size: next });
}

function move(dx, dy) {
  const { x, y, size } = current();
  look({ x: x + dx * size, y: y + dy * size, size });
}

export const fit = () => look(null);

export function draw(preview, scale) {
  svg.classList.toggle("stale", !preview.contours && !preview.refused);
  if (!preview.contours && !preview.refused) return;
  const { nodes, turn } = preview.contours ? scene(preview, true) : { nodes: [shape("path", { class: "refused", d: preview.refused })] };
  const places = preview.findings.filter(({ place }) => place && (place[0] || place[1]));
  svg.replaceChildren(...nodes, ...places.map(({ place }) => shape("circle", { class: "place", cx: place[0] * scale, cy: -place[1] * scale })));
  const drawn = nodes[0].getBBox();
  whole = preview.contours ? boxOf(preview) : [drawn.x, drawn.y, drawn.width, drawn.height];
  [turning, unit] = [turn, scale];
  byId("legend").textContent = svg.querySelector(".unreached") ? "Orange: where the cutter leaves stock" : "";
  look(view);
}

const KEYS = {
  "+": () => zoom(0.7), "=": () => zoom(0.7), "-": () => zoom(1.4), 0: fit,
  ArrowLeft: () => move(-60, 0), ArrowRight: () => move(60, 0), ArrowUp: () => move(0, -60), ArrowDown: () => move(0, 60),
};
svg.addEventListener("keydown", (event) => KEYS[event.key]?.());
svg.addEventListener("pointermove", (event) => event.buttons && move(-event.movementX, -event.movementY));
svg.addEventListener("wheel", (event) => {
  event.preventDefault();
  const { left, top, width, height } = svg.getBoundingClientRect();
  zoom(Math.exp(event.deltaY / 400), event.clientX - left - width / 2, event.clientY - top - height / 2);
}, { passive: false });
byId("fit").addEventListener("click", fit);
new ResizeObserver(() => look(view)).observe(svg);

function animate(time) {
  if (svg.clientWidth) turning?.(time / 1000);
  requestAnimationFrame(animate);
}
if (!matchMedia("(prefers-reduced-motion: reduce)").matches) requestAnimationFrame(animate);
