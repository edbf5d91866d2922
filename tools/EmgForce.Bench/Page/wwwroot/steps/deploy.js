import { button, capital, fill, percent, row, say, verdict } from "../dom.js";
import { ask } from "../server.js";
import { goTo, needsBoard, needsModel } from "./way.js";

button("undo").onclick = () => ask("undo");

/** @type {Step} */
export const deploy = {
  name: "deploy",
  isDone: ({ deployment }) => deployment.deployed,

  render({ model, wearer, reach, deployment, busy, link }) {
    fill("deployment", [deployment.deployed], deployed =>
      deployed ? verdict("good", "Deployed: the board runs this model.") : verdict("waiting", "Not deployed yet."));
    fill("summary", model ? [
      ...model.scores.map(({ dof, word }) => [capital(dof), capital(word)]),
      ["Speed", `${model.speed.toFixed(2)} ×`],
      ["Dead band", percent(model.deadBand)],
      ["Targets reached", reach ? percent(reach.completionRate) : "Not tested"],
    ] : [], cells => row(...cells));
    say("undo-words", deployment.canUndo ? "Undo brings back the model that the board had before. This one stays on disk."
      : "There is no earlier model to go back to.");
    say("folder", wearer?.folder ?? "No wearer yet.");
    button("undo").disabled = !deployment.canUndo || Boolean(busy) || link.status !== "connected";
  },

  next(state) {
    const { deployment, board } = state;
    if (deployment.deployed && !board?.stopped) return goTo("connect", "All done. Unplug the board, or fit someone else.");
    const label = deployment.deployed ? "Switch the hand on" : "Deploy";
    return needsModel(state) ?? needsBoard(state)
      ?? { label, hint: "Relax the arm first. The limb may move.", run: () => ask("deploy") };
  },
};
