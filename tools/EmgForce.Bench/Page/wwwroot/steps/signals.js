import { canvas, fill, find, make, verdict } from "../dom.js";
import { drawSpectrum } from "../drawing/spectrum.js";
import { Traces } from "../drawing/traces.js";
import { goTo, needsBoard } from "./way.js";

const traces = new Traces();
const chosen = find("spectrum-of", HTMLSelectElement);
/** @type {Live["spectrum"]} One that has not been drawn yet. */
let spectrum = null;

/** @type {Step} */
export const signals = {
  name: "signals",
  isDone: ({ session }) => Boolean(session),

  render({ electrodes }) {
    const worstFirst = electrodes.toSorted((a, b) => Number(a.good) - Number(b.good));
    fill("electrodes", worstFirst, ({ number, good, text, cure }) =>
      good ? verdict("good", `Electrode ${number} is good`) : verdict("bad", text, make("small", {}, cure)));
    fill("spectrum-of", electrodes.map(({ number }) => number), number => make("option", {}, `Electrode ${number}`));
  },

  next(state) {
    const bad = state.electrodes.find(({ good }) => !good);
    const fine = state.electrodes.length ? "Every electrode has good contact." : "Waiting for the first signals.";
    return needsBoard(state) ?? goTo("record", bad ? `${bad.text}. Put that right first.` : fine);
  },

  receive(live) {
    if (live.traces) traces.add(live.traces);
    spectrum = live.spectrum ?? spectrum;
  },

  draw({ electrodes }) {
    traces.draw(canvas("traces"), electrodes);
    if (spectrum) drawSpectrum(canvas("spectrum"), spectrum, chosen.selectedIndex);
    spectrum = null;
  },
};
