// Shows the passages that rank highest for the words of the search.

import { get } from "./api.js";
import { amount, anchor, make } from "./dom.js";
import { addPage, begin, offerRoute, status } from "./pane.js";
import { given, scope } from "./params.js";
import { link } from "./state.js";
import { directionOf, placeName } from "./text.js";

/** @typedef {import("./state.js").State} State */

const asking = (/** @type {State} */ state) => [...given({ q: state.q, limit: 30 }), ...scope(state)];

/**
 * @param {State} state
 * @param {AbortSignal} signal
 */
export function rank(state, signal) {
  return get("rank", asking(state), signal);
}

/**
 * @param {State} state
 * @param {AbortSignal} signal
 */
export async function showPassages(state, signal) {
  const ranking = await rank(state, signal);
  begin(`${amount(ranking.passages.length, "passage", "passages")}, best first.`);
  for (const { typed, words } of ranking.corrections) status.append(` “${typed}” is not in the text, so it stands for ${words.join(" or ")}.`);
  addPassages(state, ranking);
}

/**
 * @param {State} state
 * @param {import("./api.js").Ranking} ranking
 */
export function addPassages(state, { passages }) {
  addPage(passages.map(card));
  if (passages.length > 0) offerRoute("passages", "rank", asking(state));
}

/** @param {import("./api.js").Passage} passage */
function card(passage) {
  // Marks are offsets in bytes.
  const bytes = new TextEncoder().encode(passage.text);
  const edges = [passage.start, ...passage.marks.flat(), passage.start + bytes.length].map((offset) => offset - passage.start);
  const text = make("span", "quote", ...edges.slice(1).map((end, i) => {
    const part = new TextDecoder().decode(bytes.subarray(edges[i], end));
    return i % 2 === 1 ? make("mark", "", part) : part;
  }));
  text.dir = directionOf(passage.text);
  const source = make("span", "source", `${passage.path} · ${placeName(passage) || `line ${passage.line}`}`);
  return anchor(link({ path: passage.path, at: passage.start, until: passage.end }), "passage", source, text);
}
