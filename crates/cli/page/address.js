// The URL holds all that a view shows, so that it can be shared, and back and forward work.

import { element } from "./dom.js";

/** @typedef {Record<string, string | number | null>} Parameters `null` and "" are left out. */

/** @type {() => void} */
let onMove = () => {};

/** @param {string} name */
export function parameter(name) {
  return new URLSearchParams(location.search).get(name) ?? "";
}

/**
 * A parameter that is a list of whole numbers, such as `3,7`.
 * @param {string} name
 */
export function numbers(name) {
  return parameter(name).split(",").filter((part) => /^\d{1,9}$/.test(part)).map(Number);
}

/** @param {Parameters} parameters */
export function addressOf(parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value !== null && value !== "");
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return given.length ? `/?${query}` : "/";
}

/**
 * The present address with some parameters changed.
 * @param {Parameters} changes
 */
export function amended(changes) {
  return addressOf({ ...Object.fromEntries(new URLSearchParams(location.search)), ...changes });
}

/** @param {string} address */
export function go(address) {
  if (address !== location.pathname + location.search) history.pushState(null, "", address);
  onMove();
}

/**
 * Moves without a step in the history: for typing and arrow keys, which would flood it.
 * @param {string} address
 */
export function slide(address) {
  history.replaceState(null, "", address);
  onMove();
}

/**
 * @param {Parameters} parameters
 * @param {import("./dom.js").Content[]} content
 */
export function link(parameters, ...content) {
  return element("a", { href: addressOf(parameters) }, ...content);
}

/**
 * Calls `listener` whenever the address changes, and follows the page's links without a reload.
 * @param {() => void} listener
 */
export function watchAddress(listener) {
  onMove = listener;
  addEventListener("popstate", listener);
  addEventListener("click", (event) => {
    const anchor = event.target instanceof Element && event.target.closest("a:not([download])");
    const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (!anchor || opensElsewhere) return;
    event.preventDefault();
    go(anchor.getAttribute("href") ?? "/");
  });
}
