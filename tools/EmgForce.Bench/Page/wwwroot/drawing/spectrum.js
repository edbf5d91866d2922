import { colours, label, line, surface } from "./surface.js";

const [floorDb, ceilingDb] = [-30, 30];

/** @param {HTMLCanvasElement} canvas @param {NonNullable<Live["spectrum"]>} spectrum @param {number} chosen A channel. */
export function drawSpectrum(canvas, { binHz, db }, chosen) {
  const { pen, width, height } = surface(canvas);
  if (!db[chosen]) return;
  const topHz = binHz * (db[chosen].length - 1);
  const x = (/** @type {number} */ hz) => 50 + (width - 74) * hz / topHz;
  const y = (/** @type {number} */ level) =>
    8 + (height - 34) * Math.max(0, Math.min(1, (ceilingDb - level) / (ceilingDb - floorDb)));
  for (let level = floorDb; level <= ceilingDb; level += 30) {
    line(pen, [[x(0), y(level)], [x(topHz), y(level)]], colours.rule);
    label(pen, level === ceilingDb ? `${level} dB` : `${level}`, x(0) - 6, y(level), "right");
  }
  const stepHz = [50, 100, 250, 500].find(step => topHz / step <= 5) ?? 2000;
  for (let hz = 0; hz <= topHz; hz += stepHz) label(pen, `${hz} Hz`, x(hz), height - 12, "center");
  const curve = (/** @type {number[]} */ levels) => levels.map((level, bin) => [x(bin * binHz), y(level)]);
  for (const levels of db) line(pen, curve(levels), colours.rule);
  line(pen, curve(db[chosen]), colours.accent, 2);
}
