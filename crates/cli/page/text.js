// Numbers, messages and words as the reader sees them.

import { element } from "./dom.js";

/** @param {number} value */
export function figure(value) {
  return value.toLocaleString("en");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function plural(count, noun) {
  return count === 1 ? noun : `${noun}s`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${figure(count)} ${plural(count, noun)}`;
}

/** @param {number} ms */
export function milliseconds(ms) {
  const digits = ms < 10 ? 1 : 0;
  return ms.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/**
 * A message of the server, with the names in `backquotes` set apart.
 * @param {string} message
 */
export function prose(message) {
  return message.split(/`([^`]*)`/).map((part, at) => (at % 2 ? element("code", {}, part) : part));
}

/** @param {string} message */
export function problem(message) {
  return element("p", { class: "problem" }, prose(message));
}

/** @param {string?} fileAndLine */
export function place(fileAndLine) {
  return fileAndLine ? element("span", { class: "place" }, fileAndLine) : null;
}

/**
 * The covered words, with an ellipsis for each gap.
 * @param {string[]} tokens
 * @param {import("./api.js").Coverage} coverage
 */
export function coveredWords(tokens, coverage) {
  return [...coverage.matchAll(/1+/g)]
    .map((run) => tokens.slice(run.index, run.index + run[0].length).join(" "))
    .join(" … ");
}

/** @param {string} sentence */
export function wordsOf(sentence) {
  return sentence.split(/\s+/).filter(Boolean);
}
