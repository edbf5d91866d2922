import { button, canvas, fill, input, make, percent, say } from "../dom.js";
import { drawArena } from "../drawing/arena.js";
import { drawHand, poseOf } from "../drawing/hand.js";
import { ask, server } from "../server.js";
import { goTo, needsAcknowledgement, needsBoard, needsModel } from "./way.js";

const [speed, deadBand] = [input("speed"), input("dead-band")];
const settleMs = 400;
/** The timer of a slider's change that the server has not taken yet. */
let pending = 0;
/** @type {import("../drawing/hand.js").Pose} */
let pose = {};

function showValues() {
  say("speed-value", `${speed.valueAsNumber.toFixed(2)} ×`);
  say("dead-band-value", percent(deadBand.valueAsNumber));
}

/** Each change sends the model anew, so a run of arrow keys or a drag becomes one. */
function shapeSoon() {
  showValues();
  clearTimeout(pending);
  const timer = pending = setTimeout(async () => {
    if (server.state?.busy) return shapeSoon();
    await ask("shape", { speed: speed.valueAsNumber, deadBand: deadBand.valueAsNumber });
    if (pending === timer) pending = 0;
  }, settleMs);
}
speed.oninput = deadBand.oninput = shapeSoon;
button("reach").onclick = () => ask("reach");

/** @param {State["model"]} model */
const hasTwoMotions = model => (model?.scores.length ?? 2) >= 2;

/** @type {Step} */
export const tryOut = {
  name: "try",
  isDone: ({ trying, reach, deployment }) => trying || Boolean(reach) || deployment.deployed,

  render({ model, trying, busy, reach }) {
    if (model && !pending && busy !== "shape") {
      speed.valueAsNumber = model.speed;
      deadBand.valueAsNumber = model.deadBand;
    }
    showValues();
    speed.disabled = deadBand.disabled = !model || busy === "reach";
    button("reach").disabled = !trying || Boolean(busy) || !hasTwoMotions(model);
    const figures = reach && busy !== "reach" ? [
      ["Completion rate", percent(reach.completionRate)], ["Throughput", `${reach.throughput.toFixed(2)} bit/s`],
      ["Path efficiency", percent(reach.pathEfficiency)], ["Overshoots per target", reach.overshoots.toFixed(2)],
    ] : [];
    fill("reach-result", figures, ([name, value]) => make("div", {}, make("dt", {}, name), make("dd", {}, value)));
  },

  next(state) {
    const tooOld = "This board's firmware is too old to try a model safely. Update it with emgforce flash, or go on.";
    return needsModel(state) ?? needsBoard(state) ?? needsAcknowledgement(state)
      ?? (state.trying ? goTo("deploy", "Go on when the hand feels right.") : state.board?.oldFirmware ? goTo("deploy", tooOld)
      : { label: "Switch the hand on", hint: "Relax the arm first. The limb may move.", run: () => ask("try") });
  },

  draw({ model }, { hand, reach }) {
    // A stopped limb stays where it is, and so does its drawing.
    if (hand) pose = poseOf(hand.map(({ dof, position }) => [dof, position]));
    drawHand(canvas("try-hand"), pose);
    drawArena(canvas("arena"), reach);
    say("reach-words", reach ? `Target ${reach.number} of ${reach.of}: ${Math.ceil(reach.secondsLeft)} s left.`
      : hasTwoMotions(model) ? "Steer the dot into each ring, and rest there." : "The test needs at least two motions.");
  },
};
