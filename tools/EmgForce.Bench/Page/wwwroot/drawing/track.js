import { colours, dot, label, line, surface } from "./surface.js";

/** The trapezoid slides under a dot at "now". @param {HTMLCanvasElement} canvas @param {Cue} cue @param {number} peak */
export function drawTrack(canvas, { timeS, onsetS, rampS, holdS, level, force }, peak) {
  const { pen, width, height } = surface(canvas);
  const [now, left] = [width * 0.35, 56];
  const x = (/** @type {number} */ seconds) => now + (seconds - timeS) * width / 6;
  const y = (/** @type {number} */ effort) => 20 + (height - 50) * (1 - Math.min(1, Math.abs(effort)));
  const corners = [[onsetS, 0], [onsetS + rampS, peak], [onsetS + rampS + holdS, peak], [onsetS + 2 * rampS + holdS, 0]];
  const path = [[-width, y(0)], ...corners.map(([seconds, effort]) => [x(seconds), y(effort)]), [3 * width, y(0)]];
  line(pen, path, colours.accent, 4);
  Object.assign(pen, { fillStyle: colours.wash }).fill();
  pen.stroke();
  pen.clearRect(0, 0, left, height);
  ["Rest", "Half", "Full"].forEach((name, index) => {
    label(pen, name, 0, y(index / 2));
    if (index) line(pen, [[left, y(index / 2)], [width, y(index / 2)]], colours.rule);
  });
  line(pen, [[now, y(1)], [now, y(0)]], colours.soft);
  label(pen, force === null ? "Now" : `Now · the gauge reads ${force.toFixed(1)} N`, now, height - 8, "center");
  dot(pen, now, y(level));
}
