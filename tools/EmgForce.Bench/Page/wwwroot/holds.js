// The holds that only a person can lift, each with a button that lifts it and no other.
import { capital, fill, make, part, show, verdict } from "./dom.js";
import { ask } from "./server.js";

/** @typedef {{ name: string, text: string, cure: string, label: string }} Hold */

/** @param {State} state @param {boolean} offerSwitchOn @returns {Hold[]} */
function holdsOf({ board }, offerSwitchOn) {
  if (!board) return [];
  const stopped = offerSwitchOn && board.stopped && board.hasModel;
  if (board.oldFirmware) {
    const text = [...board.latches.map(latch => latch.text), ...board.stopped ? ["the limb is stopped"] : []].join("; ");
    const cure = "This board's old firmware can only lift every hold at once. The limb may then move.";
    return stopped || board.latches.length ? [{ name: "all", text, cure, label: "Clear all and switch on" }] : [];
  }
  const latches = board.latches.map(latch => ({ ...latch, label: "Acknowledge" }));
  const cure = `Switching on runs ${board.onTrial ? "the model on trial" : "the model that the board keeps"}. The limb may move.`;
  return stopped ? [...latches, { name: "stop", text: "the limb is stopped", cure, label: "Switch on" }] : latches;
}

/** @param {State} state @param {boolean} offerSwitchOn Before the last step, a stopped limb is as it should be. */
export function renderHolds(state, offerSwitchOn) {
  const holds = state.link.status === "connected" ? holdsOf(state, offerSwitchOn && !state.busy) : [];
  show("holds", holds.length);
  part("holds").classList.toggle("calm", !state.board?.latches.length);
  fill("holds", holds, ({ name, text, cure, label }) => {
    const item = verdict(name === "stop" ? "waiting" : "bad", `${capital(text)}.`, make("small", {}, cure));
    // The second click of a double click would land on the next hold's button.
    const onclick = (/** @type {MouseEvent} */ event) => event.detail > 1 || ask("acknowledge", { name });
    item.append(make("button", { ariaLabel: `${label}: ${text}`, onclick }, label));
    return item;
  });
}

/** @param {string} hint @returns {Next} */
export const showHolds = hint => ({
  label: "Show why it is held",
  hint,
  run: () => {
    scrollTo(0, 0);
    part("holds").focus();
  },
});
