// The Suite view: a run of the grammar's suite in all modes, and their comparison.

import { amended, go, link, parameter } from "./address.js";
import { ServerError, ask, startSuite } from "./api.js";
import { button, element, fill, picture } from "./dom.js";
import { arrowGroup } from "./keys.js";
import { counted, figure, milliseconds, problem, prose } from "./text.js";
import { checkbox } from "./view.js";

/**
 * @typedef {import("./api.js").Item} Item
 * @typedef {import("./api.js").Suite} Suite
 */

const POLL_MS = 250;

/** @param {Item} item */
function isSurprise({ sides }) {
  return sides.some((side) => !side.as_expected);
}

/** @param {import("./api.js").Side} side */
function sideCells({ readings, pedges, ms, as_expected: isExpected, error }) {
  return [
    element("td", { class: "number", title: error },
      !isExpected && element("span", { class: "badge kind" }, error ? "error" : "unexpected"),
      " ", figure(readings)),
    element("td", { class: "number" }, figure(pedges)),
    element("td", { class: "number" }, milliseconds(ms)),
  ];
}

/**
 * @param {string[]} modes
 * @param {Item[]} items
 */
function itemTable(modes, items) {
  if (items.length === 0) return element("p", { class: "note" }, "No such item.");
  const heading = (/** @type {string} */ text) => element("th", { rowspan: 2 }, text);
  const table = element("table", { class: "items" },
    element("thead", {},
      element("tr", {}, ["item", "sentence", "phenomena"].map(heading),
        modes.map((mode) => element("th", { colspan: 3, class: "group" }, mode))),
      element("tr", {}, modes.flatMap(() => ["readings", "edges", "ms"].map((text) =>
        element("th", { class: "number" }, text))))),
    element("tbody", {}, items.map(({ id, input, mark, phenomena, sides }) =>
      element("tr", {},
        element("td", { class: "note" }, id),
        element("td", { class: "sentence" },
          element("span", { class: "judgement" }, mark),
          link({ view: "parse", sentence: input }, input)),
        element("td", { class: "note" }, phenomena.join(", ")),
        sides.flatMap(sideCells)))));
  arrowGroup(table, "a");
  return table;
}

/** @param {Suite} suite */
function status({ state, done, total, items }) {
  if (state === "idle") return "Parses every item in each mode, and compares the modes.";
  if (state === "running") return `${figure(done)} of ${figure(total)}`;
  if (state === "failed") return "The run failed.";
  const surprises = items.filter(isSurprise).length;
  return `${counted(items.length, "item")}, ` +
    (surprises === 0 ? "all as expected." : `${figure(surprises)} not as expected.`);
}

/** @type {import("./view.js").ViewMaker} */
export function suiteView(modes, lifetime) {
  const run = button({ class: "primary", onclick: () => follow(true) }, "Run the suite");
  const progress = element("progress", { hidden: true, "aria-label": "Progress of the run" });
  const note = element("span", { class: "note", role: "status" });
  const staleNote = element("span", { class: "badge kind", hidden: true },
    "the grammar has changed since");
  const results = element("div");
  const table = element("div", { class: "scrolls" });
  const onlySurprises = checkbox("only those that are not as expected", (isChecked) => {
    go(amended({ show: isChecked ? "unexpected" : null }));
  });
  /** @type {Item[]} */
  let items = [];
  /** @type {number | undefined} */
  let shownVersion;
  let latestFollower = 0;

  function drawItems() {
    onlySurprises.box.checked = parameter("show") === "unexpected";
    fill(table, itemTable(modes, onlySurprises.box.checked ? items.filter(isSurprise) : items));
  }

  /** @param {Suite} suite */
  function draw(suite) {
    const isRunning = suite.state === "running";
    run.ariaDisabled = String(isRunning);
    progress.hidden = !isRunning;
    progress.max = Math.max(1, suite.total);
    progress.value = suite.done;
    note.textContent = status(suite);
    if (suite.state !== "done") {
      staleNote.hidden = true;
      return fill(results, suite.error ? problem(suite.error) : null);
    }
    items = suite.items;
    drawItems();
    fill(results,
      element("ul", { class: "findings" },
        suite.findings.map((finding) => element("li", {}, prose(finding)))),
      element("div", { class: "plots" }, suite.plots.map(picture)),
      element("div", { class: "tools" }, element("h2", {}, "Items"), onlySurprises.root,
        element("span", { class: "note aside" }, "Edges and times are without packing.")),
      table);
  }

  /**
   * Shows the server's run until it ends. It may have been started from another page.
   * @param {boolean} startsRun
   */
  async function follow(startsRun) {
    if (startsRun && run.ariaDisabled === "true") return;
    const follower = ++latestFollower;
    try {
      if (startsRun) {
        staleNote.hidden = true;
        await startSuite();
      }
      for (;;) {
        const suite = await ask("suite", {}, lifetime);
        if (follower !== latestFollower) return;
        draw(suite);
        if (suite.state !== "running") return;
        await new Promise((resume) => setTimeout(resume, POLL_MS));
      }
    } catch (error) {
      if (lifetime.aborted || follower !== latestFollower) return;
      if (!(error instanceof ServerError)) reportError(error);
      run.ariaDisabled = "false";
      progress.hidden = true;
      fill(results, problem(error instanceof Error ? error.message : String(error)));
    }
  }

  return {
    root: element("div", { class: "suite" },
      element("div", { class: "tools run" }, run, progress, note, staleNote), results),
    update({ version }) {
      if (version === shownVersion) return drawItems();
      staleNote.hidden = items.length === 0;
      shownVersion = version;
      follow(false);
    },
  };
}
