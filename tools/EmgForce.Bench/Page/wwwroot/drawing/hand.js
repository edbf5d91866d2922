// A jointed hand, thumb up, palm to the eye. x runs along the forearm, y to the thumb and z out of the palm.
import { colours, line, surface } from "./surface.js";

/** @typedef {{flexion?: number, rotation?: number, grasp?: number}} Pose Each from -1 to 1. */
/** @typedef {{points: number[][], thickness: number, colour: string, solid?: boolean}} Piece */

const skin = "#f4f7f7";
const fingers = [{ y: 27, x: 74, size: 1 }, { y: 9, x: 78, size: 1.08 }, { y: -9, x: 75, size: 1 }, { y: -26, x: 68, size: 0.8 }];

/** @param {number[]} point @param {number} from @param {number} to The axes whose plane it turns in. @param {number} angle */
function turn(point, from, to, angle) {
  const turned = [...point];
  turned[from] = point[from] * Math.cos(angle) - point[to] * Math.sin(angle);
  turned[to] = point[from] * Math.sin(angle) + point[to] * Math.cos(angle);
  return turned;
}

/** @param {number} grasp @returns {Piece[]} */
function handPieces(grasp) {
  const [closed, open] = [Math.max(0, grasp), Math.max(0, -grasp)];
  const curl = 0.3 + 1.1 * closed - 0.33 * open;
  const digits = fingers.map(({ x, y, size }) => {
    const points = [[x, y, 0]];
    [32, 22, 17].forEach((bone, joint) => {
      const step = turn([bone * size, bone * size * open * y / 90, 0], 0, 2, curl * (joint + 1));
      points.push(points[joint].map((value, axis) => value + step[axis]));
    });
    return { points, thickness: 15, colour: skin };
  });
  const thumb = [[16, 18, 6], [36, 43 - 6 * closed, 12 + 8 * closed],
    [54 - 10 * open, 58 - 26 * closed + 10 * open, 16 + 26 * closed],
    [72 - 20 * open - 8 * closed, 64 - 52 * closed + 24 * open, 18 + 32 * closed]];
  const palm = [[6, -14, 0], [6, 14, 0], [32, 24, 0], [68, 24, 0], [71, 5, 0], [63, -23, 0], [28, -23, 0], [6, -14, 0]];
  return [{ points: palm, thickness: 22, colour: skin, solid: true }, ...digits, { points: thumb, thickness: 18, colour: skin }];
}

/** @param {CanvasRenderingContext2D} pen @param {(along: number) => number[]} curve From -1 to 1. @param {number} way */
function arrow(pen, curve, way) {
  if (!way) return;
  const points = Array.from({ length: 21 }, (_, index) => curve(Math.sign(way) * (index / 10 - 1)));
  const [[fromX, fromY], [x, y]] = points.slice(-2);
  const heading = Math.atan2(y - fromY, x - fromX);
  const barb = (/** @type {number} */ side) => [x - 16 * Math.cos(heading + side), y - 16 * Math.sin(heading + side)];
  for (const [colour, thickness] of /** @type {const} */ ([["white", 11], [colours.ink, 5]])) {
    line(pen, points, colour, thickness);
    line(pen, [barb(0.6), [x, y], barb(-0.6)], colour, thickness);
  }
}

/** @param {HTMLCanvasElement} canvas @param {Pose} pose @param {Pose} arrows Which way the wrist is to move. */
export function drawHand(canvas, { flexion = 0, rotation = 0, grasp = 0 }, arrows = {}) {
  const { pen, width, height } = surface(canvas);
  const scale = Math.min(width / 300, height / 250);
  pen.translate(width / 2 - 20 * scale, height / 2);
  pen.scale(scale, scale);
  pen.lineCap = "round";

  // The eye is above the hand and beyond it, so that bending, turning and closing all change the outline.
  const view = (/** @type {number[]} */ point) => turn(turn(turn(point, 1, 2, -1.2 * rotation), 1, 2, 0.6), 0, 2, -0.2);
  const hand = handPieces(grasp)
    .map(piece => ({ ...piece, points: piece.points.map(at => view(turn(at, 0, 2, 1.05 * flexion))) }));
  const depth = (/** @type {Piece} */ piece) => piece.points.reduce((sum, point) => sum + point[2], 0) / piece.points.length;
  /** @type {Piece} */
  const arm = { points: [[-92, 0, 0], [-22, 0, 0]].map(view), thickness: 54, colour: colours.accent };
  for (const piece of [arm, ...hand.sort((a, b) => depth(a) - depth(b))]) {
    const flat = piece.points.map(([x, y]) => [x, -y]);
    line(pen, flat, colours.ink, piece.thickness + 3.5);
    line(pen, flat, piece.colour, piece.thickness);
    if (piece.solid) Object.assign(pen, { fillStyle: piece.colour }).fill();
  }
  arrow(pen, along => [152 * Math.cos(0.4 * along), 152 * Math.sin(0.4 * along)], arrows.flexion ?? 0);
  arrow(pen, along => [-66 + 24 * Math.cos(1.2 * along), -60 * Math.sin(1.2 * along)], arrows.rotation ?? 0);
}

/** @type {Map<string, keyof Pose>} */
const joints = new Map([["grasp", "grasp"], ["grip", "grasp"], ["flexion", "flexion"], ["rotation", "rotation"]]);

/** A DoF that the drawing does not have, such as one finger, is shown as a grasp. @param {[string, number][]} levels */
export function poseOf(levels) {
  /** @type {Pose} */
  const pose = {};
  for (const [dof, level] of levels) {
    const joint = joints.get(dof.toLowerCase()) ?? "grasp";
    if (Math.abs(level) > Math.abs(pose[joint] ?? 0)) pose[joint] = level;
  }
  return pose;
}
