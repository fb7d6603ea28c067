// Follows the server's grammar as it is saved, and shows why a save did not load.

import { ask } from "./api.js";
import { byId, element, fill } from "./dom.js";
import { counted, place, problem, prose } from "./text.js";

/** @typedef {import("./api.js").State} State */

const POLL_MS = 600;

/** @param {State} state */
function loadErrors({ errors, modes }) {
  const consequence = modes.length ? " The last good grammar stays in use." : "";
  return element("section", { class: "load-errors" },
    element("h2", {}, `The grammar does not load: ${counted(errors.length, "error")}.`, consequence),
    element("ul", {}, errors.map((error) =>
      element("li", {},
        element("p", {}, prose(error.message), " ", place(error.place)),
        error.line ? element("pre", {}, error.line) : null,
        error.help ? element("p", { class: "note" }, prose(error.help)) : null))));
}

/**
 * Calls `onLoad` with the first state, and with each state whose grammar is new.
 * @param {(state: State) => void} onLoad
 */
export async function watchGrammar(onLoad) {
  /** @type {number | undefined} */
  let version;
  /** @type {string | undefined} */
  let shownAlert;
  let loads = 0;
  for (;;) {
    const state = await ask("state").catch(() => null);
    // An alert is read aloud each time it is drawn, so only a change is.
    const alert = state ? JSON.stringify(state.errors) : "outage";
    if (alert !== shownAlert) {
      shownAlert = alert;
      if (state) fill(byId("alerts"), state.errors.length > 0 && loadErrors(state));
      else fill(byId("alerts"), problem("The server does not answer. Is `riffle serve` running?"));
    }
    if (state && state.version !== version) {
      if (loads > 0 && state.errors.length === 0) {
        byId("reloaded").textContent = `reloaded at ${new Date().toLocaleTimeString()}`;
      }
      byId("grammar").textContent = state.grammar;
      // A restarted server counts its versions anew, so the views get the page's own count.
      onLoad({ ...state, version: ++loads });
    }
    version = state?.version;
    await new Promise((resume) => setTimeout(resume, POLL_MS));
  }
}
