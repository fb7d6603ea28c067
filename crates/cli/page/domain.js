// A node's coverage and domain, and the sentence's fields, lined up under the words.

import { element } from "./dom.js";
import { isLong } from "./text.js";

/**
 * @param {string[]} tokens
 * @param {import("./api.js").TreeNode} node
 * @param {import("./api.js").Area[]} areas
 */
export function domainDiagram(tokens, node, areas) {
  const grid = element("div", { class: isLong(tokens) ? "domain long" : "domain" });
  grid.style.gridTemplateColumns = `max-content repeat(${tokens.length}, auto)`;
  /**
   * @param {number} row
   * @param {[number, number]} span Of tokens; the headings stand before the first.
   * @param {string} kind
   * @param {string} text
   */
  function put(row, [start, end], kind, text) {
    const cell = element("span", { class: kind }, text);
    cell.style.gridArea = `${row} / ${start + 2} / auto / ${end + 2}`;
    grid.append(cell);
  }

  tokens.forEach((token, at) => {
    put(1, [at, at + 1], node.coverage[at] === "1" ? "token covered" : "token", token);
  });
  put(2, [-1, 0], "heading", "coverage");
  [...node.coverage].forEach((bit, at) => {
    put(2, [at, at + 1], bit === "1" ? "bit covered" : "bit", bit);
  });
  put(3, [-1, 0], "heading", "domain");
  for (const span of node.domain) put(3, span, "element", tokens.slice(...span).join(" "));

  if (areas.length > 0) put(4, [-1, 0], "heading", "fields");
  const outermost = Math.min(...areas.map(({ depth }) => depth));
  for (const { name, start, end, depth } of areas) {
    const holdsElement = node.domain.some(([from, to]) => start <= from && to <= end);
    put(4 + depth - outermost, [start, end], holdsElement ? "area holds" : "area", name);
  }
  return element("div", { class: "scrolls" }, grid);
}
