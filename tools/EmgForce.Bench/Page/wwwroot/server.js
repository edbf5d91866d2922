/** What the page knows. "change" tells of anything but a live event. */
export const server = Object.assign(new EventTarget(), {
  state: /** @type {State | null} */ (null),
  /** Why the last request was refused. */
  refusal: "",
  reachable: true,
});

export const changed = () => server.dispatchEvent(new Event("change"));

/** @param {State} state */
function accept(state) {
  if (state.revision >= (server.state?.revision ?? 0)) server.state = state;
}

/** @param {(live: Live) => void} receive */
export function listen(receive) {
  const events = new EventSource("api/events");
  events.addEventListener("live", event => receive(JSON.parse(event.data)));
  events.addEventListener("state", event => {
    // A restarted server counts its revisions anew.
    if (!server.reachable) Object.assign(server, { state: null, refusal: "", reachable: true });
    accept(JSON.parse(event.data));
    changed();
  });
  events.addEventListener("error", () => {
    server.reachable = false;
    changed();
  });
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
