import { button, capital, fill, percent, row, say, verdict } from "../dom.js";
import { showHolds } from "../holds.js";
import { ask } from "../server.js";
import { goTo, needsAcknowledgement, needsBoard, needsModel } from "./way.js";

button("undo").onclick = () => ask("undo");

/** @type {Step} */
export const deploy = {
  name: "deploy",
  isDone: ({ deployment }) => deployment.deployed,

  render({ model, wearer, reach, deployment, busy, link, board }) {
    const words = !board ? "Connect the board to see what it holds."
      : board.onTrial ? "On trial: the board drops this model when the link ends."
      : deployment.deployed ? "Deployed: the board keeps this model."
      : `Not deployed: the board has ${board.hasModel ? "another" : "no"} model.`;
    fill("deployment", [words], () => verdict(deployment.deployed ? "good" : "waiting", words));
    fill("summary", model ? [
      ...model.scores.map(({ dof, word }) => [capital(dof), capital(word)]),
      ["Speed", `${model.speed.toFixed(2)} ×`],
      ["Dead band", percent(model.deadBand)],
      ["Targets reached", reach ? percent(reach.completionRate) : "Not tested"],
    ] : [], cells => row(...cells));
    say("undo-words", deployment.canUndo
      ? "Undo brings back the model that the board had before, and the limb may move. This one stays on disk."
      : "There is no earlier model to go back to.");
    say("folder", wearer?.folder ?? "No wearer yet.");
    button("undo").disabled = !deployment.canUndo || Boolean(busy) || link.status !== "connected";
  },

  next(state) {
    if (!state.deployment.deployed) {
      const hint = "Relax the arm first. The limb may move.";
      return needsModel(state) ?? needsBoard(state) ?? { label: "Deploy", hint, run: () => ask("deploy") };
    }
    return needsAcknowledgement(state) ?? (state.board?.stopped ? showHolds("Deployed, but the limb stays stopped.")
      : goTo("connect", "All done. Unplug the board, or fit someone else."));
  },
};
