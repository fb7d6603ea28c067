// The Chart view: a mode's passive edges, the filters on them, and a rule tried on some of them.

import { amended, go, numbers, parameter } from "./address.js";
import { ask } from "./api.js";
import { attemptPanel } from "./attempt.js";
import { element } from "./dom.js";
import { edgeTable } from "./edge-table.js";
import { Slot } from "./slot.js";
import { counted, figure, problem } from "./text.js";
import { checkbox, chooser, chosenMode, modeChooser } from "./view.js";

/** @typedef {import("./api.js").Chart} Chart */

/** @type {[string, string][]} */
const USES = [["", "all"], ["used", "used in a reading"], ["unused", "unused"]];

/**
 * A word's edge is named after its entry and its lexical rules, as in `dog + plural`.
 * @param {import("./api.js").Edge} edge
 */
function makers({ name }) {
  return [...new Set(name.split(" + "))];
}

/**
 * The edges that pass the filters in the address.
 * @param {Chart} chart
 */
function filtered({ edges }) {
  const words = numbers("words");
  const wantsNoOthers = parameter("exact") !== "" && words.length > 0;
  const [rule, use] = [parameter("rule"), parameter("show")];
  return edges.filter((edge) =>
    words.every((word) => edge.coverage[word] === "1") &&
    !(wantsNoOthers && [...edge.coverage].some((bit, at) => bit === "1" && !words.includes(at))) &&
    (rule === "" || makers(edge).includes(rule)) &&
    use !== (edge.used ? "unused" : "used"));
}

/**
 * The rules and entries with their counts of edges, the most frequent first.
 * @param {Chart} chart
 * @returns {[string, string][]}
 */
function ruleOptions({ edges }) {
  // The rule in the address stays on offer when a save has taken its edges away.
  const counts = new Map(parameter("rule") ? [[parameter("rule"), 0]] : []);
  for (const name of edges.flatMap(makers)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts]
    .sort(([name, count], [otherName, other]) => other - count || name.localeCompare(otherName))
    .map(([name, count]) => [name, `${name} (${figure(count)})`]);
}

/**
 * @param {Chart} chart
 * @param {number} matching
 */
function summary({ pedges, edges, cut }, matching) {
  const unused = edges.filter(({ used }) => !used).length;
  return [
    `${counted(pedges, "passive edge")} without packing`,
    (cut || edges.length !== pedges) && `${cut ? "the first " : ""}${figure(edges.length)} listed`,
    `${figure(unused)} unused`,
    matching < edges.length && `${figure(matching)} after the filters`,
  ].filter(Boolean).join(" · ");
}

/** @type {import("./view.js").ViewMaker} */
export function chartView(modes, lifetime) {
  const mode = modeChooser(modes, ["view", "sentence", "words", "exact", "show"]);
  const rule = chooser("Made by", (name) => go(amended({ rule: name })));
  const use = chooser("Edges", (show) => go(amended({ show })));
  const exact = checkbox("the chosen words and no others", (isChecked) => {
    go(amended({ exact: isChecked ? 1 : null }));
  });
  const slot = new Slot(element("div", { class: "edges" }), lifetime);
  const attempt = attemptPanel(lifetime);
  let followAddress = () => {};

  /**
   * @param {Chart} chart
   * @param {import("./api.js").State} state
   */
  function draw(chart, state) {
    const table = edgeTable(chart);
    const note = element("p", { class: "note summary", role: "status" });
    followAddress = () => {
      const edges = filtered(chart);
      rule.show([["", "any rule or entry"], ...ruleOptions(chart)], parameter("rule"));
      note.textContent = summary(chart, edges.length);
      table.show(edges);
      attempt.show(chart, chosenMode(state), state.version);
    };
    followAddress();
    return [chart.error ? problem(chart.error) : null, note, table.root];
  }

  return {
    root: element("div", {},
      element("div", { class: "tools filters" }, mode.root, rule.root, use.root, exact.root),
      element("div", { class: "chart" }, slot.root, attempt.root)),
    update(state) {
      mode.update();
      use.show(USES, parameter("show"));
      exact.box.checked = parameter("exact") !== "";
      const query = { mode: chosenMode(state).name, sentence: parameter("sentence") };
      slot.load([query, state.version], (signal) => {
        followAddress = () => {};
        attempt.hide();
        return ask("chart", query, signal);
      }, (chart) => draw(chart, state));
      followAddress();
    },
  };
}
