/** What the page knows. "change" tells of anything but a live event. */
export const server = Object.assign(new EventTarget(), {
  state: /** @type {State | null} */ (null),
  /** Why the last request was refused. */
  refusal: "",
  reachable: true,
  /** Stop was pressed, and the tool has not answered in time. */
  stopUnanswered: false,
});

export const changed = () => server.dispatchEvent(new Event("change"));

/** @param {State} state */
function accept(state) {
  if (state.revision >= (server.state?.revision ?? 0)) server.state = state;
}

const [silenceMs, reopenMs, stopAnswerMs] = [2000, 500, 1500];
/** @type {WebSocket | null} */
let socket = null;
let [silence, stopOverdue] = [0, 0];

function lose() {
  server.reachable = false;
  changed();
}

/** A WebSocket does not count among the browser's six connections to a host. @param {(live: Live) => void} receive */
export function listen(receive) {
  socket = new WebSocket(`ws://${location.host}/api/socket`);
  socket.onopen = () => {
    // A restarted server counts its revisions anew, and has not heard the stop.
    Object.assign(server, { state: null, refusal: "" });
    if (server.stopUnanswered) stop();
  };
  socket.onmessage = event => {
    clearTimeout(silence);
    silence = setTimeout(lose, silenceMs);
    const { state, live } = JSON.parse(event.data);
    const news = state || !server.reachable;
    server.reachable = true;
    if (state) accept(state);
    if (live) receive(live);
    if (news) changed();
  };
  socket.onclose = () => {
    lose();
    setTimeout(() => listen(receive), reopenMs);
  };
}

/** Goes both ways: the socket needs no free connection, and the request is answered. */
export async function stop() {
  if (socket?.readyState === WebSocket.OPEN) socket.send("stop");
  stopOverdue ||= setTimeout(() => {
    server.stopUnanswered = true;
    changed();
  }, stopAnswerMs);
  const answered = await ask("stop");
  clearTimeout(stopOverdue);
  stopOverdue = 0;
  server.stopUnanswered = !answered;
  changed();
}

/** @param {string} action @param {object} body @returns {Promise<boolean>} Whether the server took it. */
export async function ask(action, body = {}) {
  let refusal = "";
  try {
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
    const response = await fetch(`api/${action}`, request);
    const answer = await response.json();
    if (response.ok) accept(answer);
    else refusal = answer.error;
  } catch {
    refusal = `The tool did not answer the request to ${action}. If the limb is moving, use its own stop switch.`;
  }
  server.refusal = refusal;
  changed();
  return !refusal;
}
