// Shows the first screen: the documents, and some searches to try on them.

import { get } from "./api.js";
import { amount, anchor, make } from "./dom.js";
import { addPage, begin, status } from "./pane.js";
import { link } from "./state.js";
import { nameOf, numeral } from "./text.js";

const pageSize = 100;

/**
 * @param {AbortSignal} signal
 * @param {number} [offset]
 */
export async function showShelf(signal, offset = 0) {
  const { documents, count } = await get("documents", [["limit", pageSize], ["offset", offset]], signal);
  if (offset === 0) begin(`${amount(count, "document", "documents")}. Type to search, or open one to read.`);
  addPage([make("div", "shelf", ...documents.map(card))], offset + pageSize < count ? () => showShelf(signal, offset + pageSize) : undefined);
  if (offset === 0 && count > 0) await offerExamples(documents.reduce((a, b) => b.size > a.size ? b : a), signal);
}

/** @param {import("./api.js").Doc} doc */
function card(doc) {
  const size = `${numeral(Math.ceil(doc.size / 1000))} kB`;
  const name = make("strong", "", nameOf(doc));
  name.dir = "auto";
  const element = anchor(link({ path: doc.path, at: 0 }), "document", name, make("span", "", doc.author ? `${doc.author} · ${size}` : size));
  element.title = doc.path;
  return element;
}

/**
 * Picks a name, a phrase and some scattered words from the middle of a document.
 * @param {import("./api.js").Doc} doc
 * @param {AbortSignal} signal
 */
async function offerExamples(doc, signal) {
  const { text } = await get("text", [["path", doc.path], ["start", Math.floor(doc.size / 2)]], signal);
  const words = (text.match(/\p{Script=Han}{2}|[\p{L}\p{M}]{4,14}/gu) ?? []).slice(1);
  const names = text.match(/(?<=\p{Ll} )\p{Lu}\p{Ll}{3,}/gu) ?? words.slice(0, 200);
  const uses = (/** @type {string} */ name) => names.filter((other) => other === name).length;
  const [name] = names.toSorted((a, b) => uses(b) - uses(a));
  const phrase = text.match(/(?<= )\p{L}{3,} \p{L}+ \p{L}{4,}(?=[,.])/u)?.[0];
  const scattered = words.slice(0, 16).filter((_, i) => i % 4 === 3).join(" ").toLowerCase();
  /** @type {[string | undefined, import("./state.js").View, string][]} */
  const examples = [[name, "matches", ""], [phrase, "matches", ""], [scattered, "passages", "a passage with "], [name, "collocates", "words near "]];
  const offers = examples.flatMap(([q, view, lead]) => q ? [anchor(link({ q, view }), "", lead + q)] : []);
  if (offers.length > 0) status.append(make("span", "examples", "Try", ...offers));
}
