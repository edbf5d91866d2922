import { capital, fill, make, show, verdict } from "../dom.js";
import { ask } from "../server.js";
import { goTo } from "./way.js";

const grades = /** @type {const} */ ({ good: "good", fair: "warn", poor: "bad", untested: "waiting" });

/** @type {Step} */
export const train = {
  name: "train",
  isDone: ({ model }) => Boolean(model && !model.stale),

  render({ model, busy }) {
    show("untrained", !model || busy === "train");
    show("trained", model && busy !== "train");
    if (!model) return;
    fill("scores", model.scores, ({ dof, r2, word }) => verdict(grades[word],
      `${capital(dof)}: ${word}${r2 === null ? "" : `, R² ${r2.toFixed(2)}`}`,
      make("progress", { value: r2 ?? 0, ariaHidden: "true" })));
    fill("confusions", model.confusions.length ? model.confusions : [null], confusion => confusion
      ? verdict("warn", confusion.text, make("small", {}, confusion.advice)) : verdict("good", "None is mistaken for another."));
    fill("notes", model.notes, note => make("small", {}, note));
  },

  next({ session, model }) {
    if (model && !model.stale) {
      const poor = model.scores.some(({ word }) => word === "poor");
      return goTo("try", poor ? "A motion scored poorly. Recording it again may help." : "The model is saved.");
    }
    if (!session?.canTrain) return goTo("record", "Training needs more repetitions.");
    return { label: model ? "Train again" : "Train", hint: model ? "The recording has changed." : "", run: () => ask("train") };
  },
};
