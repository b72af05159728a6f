// Shows the matches in each document, as counts and as rates.

import { get } from "./api.js";
import { amount } from "./dom.js";
import { begin, offerCSV } from "./pane.js";
import { given, matching, scope } from "./params.js";
import { link } from "./state.js";
import { addTable, toCSV } from "./table.js";
import { nameOf, quoted } from "./text.js";

const mostRows = 500;

/**
 * @param {import("./state.js").State} state
 * @param {AbortSignal} signal
 */
export async function showBooks(state, signal) {
  const { documents, count } = await get("breakdown", [...given({ q: state.q, words: true, limit: mostRows }), ...matching(state), ...scope(state)], signal);
  begin(`${quoted(state.q)} is in ${amount(count, "document", "documents")}${count > mostRows ? `; these are the ${mostRows} with most matches` : ""}`);
  const rate = (/** @type {import("./api.js").Share} */ doc) => doc.words ? 10000 * doc.count / doc.words : 0;
  documents.sort((a, b) => rate(b) - rate(a));
  addTable("Document", [["Matches", 0], ["Words", 0], ["In 10,000 words", 2]], documents.map((doc) => ({
    name: nameOf(doc), href: link({ view: "matches", inside: [doc.path] }), figures: [doc.count, doc.words ?? 0, rate(doc)],
  })));
  const rows = documents.map((doc) => [doc.path, doc.title ?? "", doc.count, doc.words ?? 0, Number(rate(doc).toFixed(3))]);
  if (count > 0) offerCSV("documents", async () => toCSV([["path", "title", "count", "words", "rate"], ...rows]));
}
