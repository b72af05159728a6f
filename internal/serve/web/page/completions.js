// Offers, under the search box, the words and phrases that complete what has been typed.

import { get, Latest } from "./api.js";
import { anchor, byId, make, setStale } from "./dom.js";
import { given, scope } from "./params.js";
import { link } from "./state.js";

const row = byId("completions", HTMLElement);
const latest = new Latest();
const longest = 200;

/** Drops the completions that are on their way, and marks those that are shown as out of date. */
export function outdateCompletions() {
  latest.restart();
  setStale(row, true);
}

/** @param {import("./state.js").State} state */
export async function showCompletions(state) {
  const signal = latest.restart();
  const isWanted = state.q.trim() && state.q.length <= longest && !state.regexp && !state.meaning;
  const complete = async (/** @type {number} */ distance) =>
    (await get("complete", [...given({ q: state.q, limit: 6, distance, "no-suggest": true }), ...scope(state)], signal)).suggestions;
  // A completion is an extra, so its failure is not worth a message.
  const found = isWanted ? await complete(0).then((exact) => exact.length > 0 ? exact : complete(1)).catch(() => []) : [];
  if (signal.aborted) return;
  const texts = found.map(({ text }) => text).filter((text) => text.toLowerCase() !== state.q.toLowerCase());
  row.replaceChildren(...texts.map((text) => anchor(link({ q: text }), "", make("bdi", "", text))));
  setStale(row, false);
}
