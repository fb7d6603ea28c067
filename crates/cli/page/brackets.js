// Square brackets in a sentence mark the words of the constituent that the user expected.

/** @typedef {{text: string, isMarked: boolean}} Word */

/** @param {string} sentence */
export function unbracketed(sentence) {
  return markedWords(sentence).map(({ text }) => text).join(" ");
}

/**
 * @param {string} sentence
 * @returns {Word[]}
 */
export function markedWords(sentence) {
  let isOpen = false;
  return sentence.split(/\s+/).flatMap((word) => {
    const isMarked = isOpen || word.includes("[");
    const lastBracket = word.match(/[[\]]/g)?.at(-1);
    if (lastBracket) isOpen = lastBracket === "[";
    const text = word.replace(/[[\]]/g, "");
    return text ? [{ text, isMarked }] : [];
  });
}

/** @param {Word[]} words */
export function bracketed(words) {
  return words
    .map(({ text, isMarked }, at) => {
      const opening = isMarked && !words[at - 1]?.isMarked ? "[" : "";
      const closing = isMarked && !words[at + 1]?.isMarked ? "]" : "";
      return opening + text + closing;
    })
    .join(" ");
}
