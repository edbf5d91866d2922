import { colours, dot, label, line, surface } from "./surface.js";

/** @type {Reach} */
const example = { number: 0, of: 0, dofs: [], cursor: [0, 0], target: [0.6, 0.5], radius: 0.2, dwell: 0, secondsLeft: 0 };

/** Without a test, it shows what one looks like. @param {HTMLCanvasElement} canvas @param {Reach | null | undefined} reach */
export function drawArena(canvas, reach) {
  const { dofs, cursor, target, radius, dwell } = reach ?? example;
  const { pen, width, height } = surface(canvas);
  const half = Math.min(width, height) / 2 - 12;
  const place = (/** @type {number[]} */ [across, up = 0]) => [width / 2 + half * across, height / 2 - half * up];
  pen.globalAlpha = reach ? 1 : 0.55;
  line(pen, [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]].map(place), colours.soft);
  line(pen, [[-1, 0], [1, 0]].map(place), colours.rule);
  line(pen, [[0, -1], [0, 1]].map(place), colours.rule);
  if (dofs[0]) label(pen, `${dofs[0]} →`, width / 2 + half - 4, height / 2 + 12, "right");
  if (dofs[1]) label(pen, `${dofs[1]} ↑`, width / 2 + 6, height / 2 - half + 12);

  if (target) {
    const [x, y] = place(target);
    pen.beginPath();
    pen.arc(x, y, radius * half, 0, 2 * Math.PI);
    Object.assign(pen, { fillStyle: colours.wash, strokeStyle: colours.accent, lineWidth: 2 }).fill();
    pen.stroke();
    pen.beginPath();
    pen.arc(x, y, radius * half + 4, -Math.PI / 2, 2 * Math.PI * (dwell - 0.25));
    Object.assign(pen, { lineWidth: 6 }).stroke();
  }
  const [across, down] = place(cursor);
  dot(pen, across, down, 6);
}
