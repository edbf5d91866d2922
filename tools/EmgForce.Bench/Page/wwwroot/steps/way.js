// The ways onward that several steps share.
import { capital } from "../dom.js";
import { showHolds } from "../holds.js";
import { ask } from "../server.js";

/** @param {string} step @param {string} hint @returns {Next} */
export const goTo = (step, hint) => ({ label: `Go to ${capital(step)}`, hint, run: () => location.hash = step });

/** @param {State} state @returns {Next | null} */
export function needsBoard({ link, wearer }) {
  if (link.status === "lost") {
    return { label: "Connect again", hint: "Plug the cable back in first.", run: () => ask("connect", { port: link.port }) };
  }
  return link.status === "connected" && wearer ? null : goTo("connect", "This step needs a wearer and a board.");
}

/** @param {State} state */
export const needsAcknowledgement = ({ board }) =>
  board?.latches.length ? showHolds("A fault holds the limb until you acknowledge it.") : null;

/** @param {State} state */
export const needsModel = ({ model }) => model ? null : goTo("train", "This step needs a trained model.");
