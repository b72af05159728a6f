// Shows the passages that rank highest for the words of the search.

import { advise } from "./advice.js";
import { get } from "./api.js";
import { amount, anchor, make } from "./dom.js";
import { addPage, advice, begin, offerRoute } from "./pane.js";
import { given, scope } from "./params.js";
import { link } from "./state.js";
import { directionOf, numeral, placeName, quoted } from "./text.js";

/** @typedef {import("./state.js").State} State */

const asking = (/** @type {State} */ state) => [...given({ q: state.q, limit: 30, meaning: state.meaning && state.view === "passages", "stop-language": "auto" }), ...scope(state)];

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
  begin(`${amount(ranking.passages.length, "passage", "passages")} ${state.meaning ? "that may mean" : "for"} ${quoted(state.q)}, best first`);
  for (const { typed, words } of ranking.corrections) advice.append(make("span", "", `“${typed}” is not in the text, so it stands for ${words.join(" or ")}.`));
  if (ranking.unembedded_bytes) advice.append(make("span", "", `${numeral(Math.ceil(ranking.unembedded_bytes / 1000))} kB of the text has no vectors yet, and was not searched.`));
  advise(ranking.hints, state);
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
  const source = make("span", "source", `${passage.title || passage.path} · ${placeName(passage) || `line ${passage.line}`}`);
  source.title = passage.path;
  return anchor(link({ path: passage.path, at: passage.start, until: passage.end }), "passage", source, text);
}
