import { button, capital, find, part, say, show } from "./dom.js";
import { renderHolds } from "./holds.js";
import { ask, listen, server, stop } from "./server.js";
import { connect } from "./steps/connect.js";
import { signals } from "./steps/signals.js";
import { record } from "./steps/record.js";
import { train } from "./steps/train.js";
import { tryOut } from "./steps/try.js";
import { deploy } from "./steps/deploy.js";

const steps = [connect, signals, record, train, tryOut, deploy];
let shown = connect;
/** @type {Live} */
let live = {};
let drawing = false;
let acting = false;

function drawSoon() {
  if (drawing) return;
  drawing = true;
  requestAnimationFrame(() => {
    drawing = false;
    if (server.state) shown.draw?.(server.state, live);
  });
}

/** @param {State} state */
function trouble({ board, electrodes, busy }) {
  const lifted = shown === record || shown === tryOut ? electrodes.filter(electrode => !electrode.good) : [];
  const latched = (/** @type {string} */ text) => board?.latches.some(latch => text.startsWith(`Fault ${latch.number}:`));
  const faults = (shown === tryOut || shown === deploy) && !busy ? board?.troubles.filter(text => !latched(text)) ?? [] : [];
  const pause = board?.pause && `${capital(board.pause)}. ${board.pauseCure ?? ""} The limb goes on by itself.`;
  const lapse = board?.stoppedBy === "lapsedTrial"
    && "A trial ended because the link fell silent or the board restarted. The limb is stopped, and the trial model is gone.";
  return [...lifted.map(({ text, cure }) => `${text}. ${cure}`), ...faults, pause, lapse].filter(Boolean).join(" ");
}

/** @param {string} id @param {string} text */
function notify(id, text) {
  const fresh = text && part(id).hidden;
  say(id, text);
  show(id, text);
  if (fresh && id === "error") scrollTo(0, 0);
}

/** @param {State} state */
function renderFooter(state) {
  const next = shown.next(state);
  const fraction = state.progress?.fraction ?? null;
  say("next", state.busy ? "Please wait…" : next.label);
  say("hint", state.busy ? state.progress?.text ?? "" : next.hint);
  // Not disabled, which would take the keyboard's focus away.
  button("next").ariaDisabled = String(Boolean(state.busy) || acting);
  show("progress", state.busy);
  show("cancel", ["record", "train", "reach"].includes(state.busy ?? ""));
  if (fraction === null) part("progress").removeAttribute("value");
  else find("progress", HTMLProgressElement).value = fraction;
}

function render() {
  const { state, reachable, refusal, stopUnanswered } = server;
  const silence = "The tool does not answer, so Stop cannot reach the limb. Start emgforce ui again; your work is saved.";
  const unanswered = "The tool has not confirmed the stop. Use the limb's own stop switch, or switch it off.";
  notify("alarm", (reachable && state?.stopWarning) || (stopUnanswered ? unanswered : ""));
  const failure = refusal || (state?.stopWarning ? "" : state?.error ?? "");
  const loss = `${failure || "The link to the board was lost."} Everything finished so far is saved.`;
  notify("error", !reachable ? silence : state?.link.status === "lost" ? loss : failure);
  if (!state) return;

  let step = steps.find(({ name }) => location.hash === `#${name}`);
  if (!step) {
    step = steps.find(each => !each.isDone(state)) ?? deploy;
    history.replaceState(null, "", `#${step.name}`);
  }
  shown = step;
  for (const each of steps) {
    show(`step-${each.name}`, each === shown);
    part(`to-${each.name}`).ariaCurrent = each === shown ? "step" : null;
    part(`to-${each.name}`).classList.toggle("done", each.isDone(state));
  }
  document.title = `${capital(shown.name)} · EmgForce`;
  if (!state.wearer && shown === connect && document.activeElement === document.body) part("name").focus();
  say("who", state.wearer ? `· ${state.wearer.name}` : "");
  const board = state.link.status === "connected" && state.board;
  const trial = state.board?.onTrial ? " (on trial)" : "";
  const status = board ? `${state.simulated ? "Simulated board" : "Board"}: ${board.state}${trial}` : "No board connected";
  say("status", reachable ? status : "The board's state is unknown");
  renderHolds(state, shown === deploy);
  notify("trouble", trouble(state));
  shown.render(state);
  renderFooter(state);
  drawSoon();
}

async function goOn() {
  if (!server.state || server.state.busy || acting) return;
  acting = true;
  renderFooter(server.state);
  await shown.next(server.state).run();
  acting = false;
  render();
}

button("stop").onclick = stop;
button("cancel").onclick = () => ask("cancel");
// The second click of a double click would answer a question that nobody has read.
button("next").onclick = event => event.detail > 1 || goOn();
addEventListener("keydown", event => {
  if (event.key === "Enter" && event.repeat) event.preventDefault();
  if (event.repeat) return;
  if (event.key === "Escape") stop();
  if (event.key === "Enter" && event.target instanceof HTMLInputElement && server.state?.link.status !== "isolation"
    && shown === connect) goOn();
}, { capture: true });
addEventListener("hashchange", () => {
  server.refusal = "";
  render();
  scrollTo(0, 0);
  if (document.activeElement !== button("next")) part(`step-${shown.name}`).querySelector("h1")?.focus({ preventScroll: true });
});
addEventListener("resize", drawSoon);
server.addEventListener("change", render);
listen(event => {
  live = event;
  for (const step of steps) step.receive?.(event);
  drawSoon();
});
