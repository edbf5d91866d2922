import { button, canvas, capital, fill, input, make, part, percent, say, show, verdict } from "../dom.js";
import { drawHand, poseOf } from "../drawing/hand.js";
import { drawTrack } from "../drawing/track.js";
import { ask, changed } from "../server.js";
import { goTo, needsBoard } from "./way.js";

const phaseWords = { rise: "Tense", hold: "Hold", fall: "Let go", rest: "Rest" };
let choosingAgain = false;

/** @param {boolean} again */
function choose(again) {
  choosingAgain = again;
  changed();
}
button("new-session").onclick = () => choose(true);
button("keep-session").onclick = () => choose(false);
button("record-still").onclick = () => ask("still");
button("train-anyway").onclick = () => location.hash = "train";

/** @param {string} id */
const ticked = id => [...part(id).querySelectorAll("input")].filter(box => box.checked).map(box => box.value);
/** @param {State} state @param {Repetition["status"]} status */
const those = ({ session }, status) => session?.repetitions.filter(repetition => repetition.status === status) ?? [];
/** A gauge that never worked leads back to its field. @param {State} state */
const isChoosing = ({ session, error }) => !session || choosingAgain
  || Boolean(error && session.forcePort && session.repetitions.every(({ status }) => status === "waiting"));
/** @param {Repetition} repetition */
const nameOf = ({ label, posture, round }) => `${label}, ${posture ? `${posture}, ` : ""}round ${round}`;
/** @param {Repetition} repetition */
const redo = ({ id }) => ask("record", { repetition: id });

/** @param {HTMLCanvasElement} picture @param {string} motion @param {number} direction @param {number} share */
function drawMotion(picture, motion, direction, share = 1) {
  drawHand(picture, poseOf([[motion, direction * share]]), poseOf([[motion, direction]]));
}

/** @param {string} value @param {boolean} checked @param {Node[]} pictures */
function choice(value, checked, ...pictures) {
  return make("label", { className: pictures.length ? "choice motion" : "choice" },
    make("input", { type: "checkbox", value, checked, onchange: changed }), make("span", {}, capital(value)), ...pictures);
}

/** @param {Repetition} repetition */
function item(repetition) {
  const { label, posture, status } = repetition;
  const words = [label, make("small", {}, posture ?? "")];
  if (status !== "good" && status !== "poor") return verdict("waiting", ...words);
  const line = verdict(status === "good" ? "good" : "warn", ...words);
  line.append(make("button", { ariaLabel: `Redo: ${nameOf(repetition)}`, onclick: () => redo(repetition) }, "Redo"));
  return line;
}

/** @param {State} state @param {Repetition[]} all */
function review(state, all) {
  const poor = those(state, "poor");
  const recorded = poor.length + those(state, "good").length;
  say("review-summary", `${recorded} of ${all.length} repetitions recorded${poor.length ? `, ${poor.length} poor` : ""}`);
  fill("poor", poor, each => verdict("warn", nameOf(each), make("small", {}, each.problem ?? "")));
  const rounds = [...new Set(all.map(({ round }) => round))].map(round => all.filter(each => each.round === round));
  fill("rounds", rounds, round =>
    make("div", {}, make("small", {}, `Round ${round[0].round}`), make("ul", {}, ...round.map(item))));
  show("train-anyway", poor.length && state.session?.canTrain);
  for (const id of ["still", "record-still"]) show(id, recorded === all.length);
  say("still-instruction", state.still?.instruction ?? "");
  say("record-still", state.still?.status === "recorded" ? "Redo the daily activity" : "Record 30 s of daily activity");
}

async function start() {
  const plan = { motions: ticked("motions"), postures: ticked("postures"), forcePort: input("force-port").value.trim() || null };
  if (!await ask("plan", plan)) return;
  choosingAgain = false;
  await ask("record");
}

/** @type {Step} */
export const record = {
  name: "record",
  isDone: state => Boolean(state.session?.canTrain) && !those(state, "waiting").length,

  render(state) {
    const { session, choices, busy } = state;
    const view = busy === "record" ? "cue" : isChoosing(state) ? "choose" : "review";
    for (const id of ["choose", "cue", "review"]) show(id, id === view);
    show("keep-session", session && choosingAgain);
    fill("motions", choices.motions, motion => choice(motion, true, make("canvas"), make("canvas")));
    fill("postures", choices.postures, posture => choice(posture, false));
    if (session) review(state, session.repetitions);
    if (view !== "choose") return;
    part("motions").querySelectorAll("canvas")
      .forEach((picture, index) => drawMotion(picture, choices.motions[index >> 1], index % 2 ? -1 : 1));
  },

  next(state) {
    const [poor] = those(state, "poor");
    const blocked = needsBoard(state);
    if (!state.session || isChoosing(state)) {
      return blocked ?? { label: "Start recording", hint: "Each motion is recorded both ways, with rests between.", run: start };
    }
    if (those(state, "waiting").length) {
      const hint = `About ${Math.ceil(state.session.secondsLeft)} s to go.`;
      return blocked ?? { label: "Continue recording", hint, run: () => ask("record") };
    }
    return poor ? blocked ?? { label: "Redo the poor one", hint: `${nameOf(poor)}.`, run: () => redo(poor) }
      : goTo("train", "Every repetition is good.");
  },

  draw({ session, still, busy, progress }, { cue }) {
    const repetition = session?.repetitions.find(({ id }) => id === cue?.repetition);
    if (busy !== "record") return;
    part("cue").classList.toggle("between", !cue);
    if (!cue || !repetition) {
      say("cue-words", progress?.text ?? "Get ready");
      say("cue-count", "");
      say("cue-detail", still?.status === "recording" ? still.instruction : "Relax the arm");
      return;
    }
    const { label, motion, direction, peak, posture, round } = repetition;
    const countdown = cue.phase === "countdown";
    say("cue-words", cue.phase === "rest" ? "Relax" : posture ? `${capital(posture)}. ${label}` : label);
    const secondsLeft = Math.max(1, Math.ceil(cue.onsetS - cue.timeS));
    say("cue-count", cue.phase === "countdown" ? `Start in ${secondsLeft}` : phaseWords[cue.phase]);
    say("cue-detail", `${percent(peak)} effort · round ${round}`);
    // The countdown previews the motion faintly; then the picture moves with the cue.
    canvas("cue-hand").classList.toggle("preview", countdown);
    drawMotion(canvas("cue-hand"), motion, direction, countdown ? 1 : Math.abs(cue.level / peak));
    drawTrack(canvas("cue-track"), cue, peak);
  },
};
