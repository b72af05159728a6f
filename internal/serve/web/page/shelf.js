// Shows the first screen: the documents, and some searches to try on them.

import { get } from "./api.js";
import { amount, anchor, make } from "./dom.js";
import { addPage, advice, begin } from "./pane.js";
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
  if (offset === 0 && count > 0) await offerExamples(documents, signal);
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
 * Offers a search of each kind, each drawn from another document. Those are spread over the larger half of the shelf.
 * @param {import("./api.js").Doc[]} documents
 * @param {AbortSignal} signal
 */
async function offerExamples(documents, signal) {
  /** @type {[(text: string) => string | undefined, import("./state.js").View, string][]} */
  const kinds = [[nameIn, "matches", ""], [phraseIn, "matches", ""], [wordsIn, "passages", "a passage with "], [nameIn, "collocates", "words near "]];
  const larger = documents.toSorted((a, b) => b.size - a.size).slice(0, Math.max(kinds.length, documents.length / 2));
  const offers = await Promise.all(kinds.map(async ([pick, view, lead], i) => {
    const doc = larger[Math.floor((i + 0.5) * larger.length / kinds.length)];
    const start = doc.size > 20000 ? Math.floor(doc.size * (i + 2) / (kinds.length + 3)) : 0;
    const q = pick((await get("text", [["path", doc.path], ["start", start]], signal)).text);
    return q ? [anchor(link({ q, view }), "", lead + q)] : [];
  }));
  if (offers.flat().length > 0) advice.append(make("span", "examples", "Try", ...offers.flat()));
}

const longWords = (/** @type {string} */ text) => (text.match(/\p{Script=Han}{2}|[\p{L}\p{M}]{4,14}/gu) ?? []).slice(1);

/** @param {string} text */
function nameIn(text) {
  const names = text.match(/(?<=\p{Ll} )\p{Lu}\p{Ll}{3,}/gu) ?? longWords(text).slice(0, 200);
  const uses = (/** @type {string} */ name) => names.filter((other) => other === name).length;
  return names.toSorted((a, b) => uses(b) - uses(a))[0];
}

/** @param {string} text */
function phraseIn(text) {
  return text.match(/(?<= )\p{L}{3,} \p{L}+ \p{L}{4,}(?=[,.])/u)?.[0];
}

/** @param {string} text */
function wordsIn(text) {
  return longWords(text).slice(0, 16).filter((_, i) => i % 4 === 3).join(" ").toLowerCase();
}
