// The Orders view: every order of the sentence's words that has the same analysis.

import { link, parameter } from "./address.js";
import { ask } from "./api.js";
import { element } from "./dom.js";
import { arrowGroup } from "./keys.js";
import { chosenReading, parseAt, stepper } from "./readings.js";
import { Slot } from "./slot.js";
import { counted, problem, wordsOf } from "./text.js";
import { columnHead, sideBySide } from "./view.js";

/**
 * For each word of `order`, whether it is outside a longest subsequence shared with `original`.
 * @param {string[]} original
 * @param {string[]} order
 */
function movedWords(original, order) {
  const isSame = (/** @type {number} */ row, /** @type {number} */ column) =>
    order[row].toLowerCase() === original[column].toLowerCase();
  const shared = Array.from({ length: order.length + 1 }, () => Array(original.length + 1).fill(0));
  for (let row = order.length - 1; row >= 0; row -= 1) {
    for (let column = original.length - 1; column >= 0; column -= 1) {
      shared[row][column] = isSame(row, column)
        ? shared[row + 1][column + 1] + 1
        : Math.max(shared[row + 1][column], shared[row][column + 1]);
    }
  }
  const moved = order.map(() => true);
  for (let row = 0, column = 0; row < order.length && column < original.length; ) {
    if (isSame(row, column)) {
      moved[row++] = false;
      column += 1;
    } else if (shared[row + 1][column] >= shared[row][column + 1]) row += 1;
    else column += 1;
  }
  return moved;
}

/**
 * @param {string[]} tokens
 * @param {string[]} orders
 */
function orderList(tokens, orders) {
  const list = element("ol", { class: "sentences orders" }, orders.map((sentence) => {
    const words = wordsOf(sentence);
    const moved = movedWords(tokens, words);
    const shown = words.flatMap((word, at) =>
      [at > 0 && " ", moved[at] ? element("mark", {}, word) : word]);
    return element("li", {},
      link({ view: "parse", sentence }, shown),
      !moved.includes(true) && element("span", { class: "badge" }, "as typed"));
  }));
  arrowGroup(list, "a");
  return list;
}

/** @type {import("./view.js").ViewMaker} */
export function ordersView(modes, lifetime) {
  return sideBySide(modes, (mode, root) => {
    const slot = new Slot(root, lifetime);
    slot.show(columnHead(mode));
    return ({ version }) => {
      const sentence = parameter("sentence");
      const query = { mode, sentence, reading: chosenReading(mode) };
      slot.load([query, version], async (signal) => {
        const { parse, reading } = await parseAt(query, signal);
        const found = parse.reading && (await ask("orders", { ...query, reading }, signal));
        return { parse, reading, found };
      }, ({ parse, reading, found }) => {
        const error = found?.error ?? parse.error;
        const total = found && element("p", { class: "counts" },
          found.cut ? "the first " : "", counted(found.orders.length, "order"), " with this analysis");
        return [
          columnHead(mode, total, stepper(mode, parse, reading)),
          error ? problem(error) : null,
          found ? orderList(parse.tokens, found.orders) : element("p", { class: "nothing" },
            "No reading to reorder. ", link({ view: "why", sentence }, "Ask why"), "."),
        ];
      }, (message) => [columnHead(mode), problem(message)]);
    };
  });
}
