// A part of the page that waits for the server.

import { ServerError } from "./api.js";
import { fill } from "./dom.js";
import { problem } from "./text.js";

/** @typedef {import("./dom.js").Content} Content */

/**
 * Shows the answer to its latest question only. The old answer stays, dimmed, until the new one
 * comes, so that the page does not jump.
 */
export class Slot {
  #question = "";
  #request = new AbortController();
  #lifetime;

  /**
   * @param {HTMLElement} root
   * @param {AbortSignal} lifetime Ends with the view. A browser opens only a few connections to a
   *   server, so requests that nobody waits for must give theirs up.
   */
  constructor(root, lifetime) {
    this.root = root;
    this.#lifetime = lifetime;
  }

  /**
   * Does nothing if `question` is the one last asked.
   * @template Answer
   * @param {unknown} question All that the answer depends on.
   * @param {(signal: AbortSignal) => Promise<Answer>} request
   * @param {(answer: Answer) => Content} draw
   * @param {(message: string) => Content} [drawFailure]
   */
  async load(question, request, draw, drawFailure = problem) {
    if (JSON.stringify(question) === this.#question) return;
    this.#supersede(JSON.stringify(question));
    const signal = AbortSignal.any([this.#request.signal, this.#lifetime]);
    this.root.setAttribute("aria-busy", "true");
    try {
      const answer = await request(signal);
      if (signal.aborted) return;
      fill(this.root, draw(answer));
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof ServerError)) reportError(error);
      // Forgetting the question lets the user ask it again.
      this.#question = "";
      fill(this.root, drawFailure(error instanceof Error ? error.message : String(error)));
    }
    this.root.removeAttribute("aria-busy");
  }

  /**
   * Shows something that needs no request.
   * @param {Content} content
   */
  show(content) {
    this.#supersede("");
    this.root.removeAttribute("aria-busy");
    fill(this.root, content);
  }

  /** @param {string} question */
  #supersede(question) {
    this.#request.abort();
    this.#request = new AbortController();
    this.#question = question;
  }
}
