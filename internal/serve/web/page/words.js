// Shows the word lists: frequencies, collocates and keywords.

import { get } from "./api.js";
import { begin, offerRoute } from "./pane.js";
import { given, matching, scope } from "./params.js";
import { link } from "./state.js";
import { addTable } from "./table.js";
import { baseName, numeral } from "./text.js";

/** Each column of a list has a heading, a field of the response, and a number of decimals. */
const columns = /** @type {const} */ ({
  words: [["Count", "count", 0], ["Documents", "documents", 0]],
  collocates: [["Near", "count", 0], ["In all", "total", 0], ["G²", "score", 1], ["MI", "mi", 2], ["logDice", "log_dice", 2]],
  keywords: [["Here", "count", 0], ["In all", "total", 0], ["G²", "score", 1], ["Log ratio", "log_ratio", 2]],
});

/**
 * @param {keyof typeof columns} list
 * @param {import("./state.js").State} state
 * @param {AbortSignal} signal
 */
export async function showWords(list, state, signal) {
  if (list === "keywords" && state.inside.length === 0) return begin("Choose a book or a folder, to see the words that set it apart from the rest.");
  const { ngram, span } = state.choices;
  const params = [...scope(state), ...list === "collocates" ? [...given({ q: state.q, span }), ...matching(state)] : given({ ngram })];
  begin("Counting…");
  const { words } = await get(list, [...params, ["limit", 200]], signal);
  begin(words.length === 0 ? "There are none." : {
    words: `The commonest ${ngram ? "phrases" : "words"}.`,
    collocates: `The words that are near “${state.q}” more often than chance would have them.`,
    keywords: `What is commoner in ${state.inside.map(baseName).join(" and ")} than in the rest.`,
  }[list]);
  const plain = { view: /** @type {const} */ ("matches"), loose: true, word: true, regexp: false };
  const choices = { ...state.choices, edits: "", near: "", and: "", not: "" };
  // A collocate links to its occurrences near the pattern. A word and its space take about eight bytes.
  const hrefOf = (/** @type {string} */ text) => list === "collocates"
    ? link({ view: "matches", loose: true, choices: { ...state.choices, near: text, within: Number(span || 5) > 5 ? "" : "40" } })
    : link({ ...plain, q: text, choices });
  addTable([ngram && list !== "collocates" ? "Phrase" : "Word", ...columns[list].map(([heading]) => heading)], words.map((word) => ({
    name: word.text, href: hrefOf(word.text), figures: columns[list].map(([, field, decimals]) => numeral(word[field], decimals)),
  })));
  if (words.length > 0) offerRoute(list, list, [...params, ["limit", 0]]);
}
