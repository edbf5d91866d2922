import { button, capital, fill, input, make, say, show, verdict } from "../dom.js";
import { ask, changed } from "../server.js";
import { goTo } from "./way.js";

const edited = new Set();
for (const id of ["name", "port"]) {
  input(id).oninput = () => {
    edited.add(id);
    changed();
  };
}
button("retest").onclick = () => ask("selftest");
button("not-isolated").onclick = () => ask("isolation", { confirmed: false });

/** @param {State} state */
const otherPort = ({ link, simulated }) => !simulated && edited.has("port") && input("port").value.trim() !== link.port;

/** @param {State} state */
async function start(state) {
  const [name, port] = [input("name").value.trim(), input("port").value.trim()];
  const reconnect = state.link.status !== "connected" || otherPort(state);
  if (!name) return input("name").focus();
  if (name !== state.wearer?.name && !await ask("wearer", { name })) return;
  edited.delete("name");
  if (reconnect && await ask("connect", port && !state.simulated ? { port } : {})) edited.delete("port");
}

/** @type {Step} */
export const connect = {
  name: "connect",
  isDone: ({ wearer, link }) => Boolean(wearer) && link.status === "connected",

  render({ wearer, wearers, link, board, selfTest, simulated, busy }) {
    if (!edited.has("name")) input("name").value = wearer?.name ?? "";
    if (!edited.has("port")) input("port").value = link.port ?? link.ports[0] ?? "";
    fill("names", wearers, value => make("option", { value }));
    fill("ports", link.ports, value => make("option", { value }));
    show("port-field", !simulated);
    say("board-facts", board ? `${board.name}: ${board.channels} electrodes, ${board.rateHz} samples a second.` : "");
    show("isolation", link.status === "isolation");
    say("question", link.question ?? "");

    const run = selfTest.filter(test => test.verdict !== "skipped");
    const passed = run.filter(test => test.verdict === "pass").length;
    say("test-summary", run.length ? `${passed} of ${run.length} checks passed.` : "It runs when the board connects.");
    fill("self-test", run, test => test.verdict === "pass" ? verdict("good", capital(test.step))
      : verdict("bad", capital(test.step), make("small", {}, `Expected ${test.expected}; found ${test.actual}. ${test.cause}`)));
    show("retest", link.status === "connected" && !busy);
  },

  next(state) {
    const name = input("name").value.trim();
    if (state.link.status === "isolation") {
      return { label: "Yes, it is isolated", hint: "Read the safety check.", run: () => ask("isolation", { confirmed: true }) };
    }
    if (state.link.status !== "connected" || name !== state.wearer?.name || otherPort(state)) {
      const label = state.link.status === "connected" && !otherPort(state) ? "Use this name" : "Connect";
      return { label, hint: name ? "" : "Type the wearer's name first.", run: () => start(state) };
    }
    const failed = state.selfTest.some(test => test.verdict === "fail");
    return goTo("signals", failed ? "A check failed. Put it right and test again before you go on." : "The board is ready.");
  },
};
