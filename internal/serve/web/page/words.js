// Shows the word lists: frequencies, collocates and keywords.
//
// A row leads to a search, and shows the count of that search. The list's own count can differ a little: it takes
// "Harriet's" for another word than "Harriet", and measures nearness in words where a search does so in bytes.

import { advise } from "./advice.js";
import { countEach, get } from "./api.js";
import { make } from "./dom.js";
import { advice, begin, offerRoute } from "./pane.js";
import { given, matching, scope } from "./params.js";
import { link } from "./state.js";
import { addTable } from "./table.js";
import { baseName, quoted } from "./text.js";

/** @typedef {import("./state.js").State} State */

/** Each list has the heading of its counts. Each of its other columns has a heading, a number of decimals and a field of the response. */
const lists = /** @type {const} */ ({
  words: { counts: "Matches", columns: [] },
  collocates: { counts: "Matches near", columns: [["G²", 1, "score"], ["MI", 2, "mi"], ["logDice", 2, "log_dice"]] },
  keywords: { counts: "Matches here", columns: [["G²", 1, "score"], ["Log ratio", 2, "log_ratio"]] },
});

/**
 * Returns the search that the rows of a list lead to, but for its pattern.
 * @param {keyof typeof lists} list
 * @param {State} state
 * @returns {State}
 */
function rowSearch(list, state) {
  const choices = { ...state.choices, edits: "", near: "", within: "", and: "", not: "" };
  if (list === "collocates") { // A word and its space take about eight bytes.
    const within = Number(state.choices.span || 5) > 5 ? "" : "40";
    Object.assign(choices, { near: state.q, within, and: state.choices.and, not: state.choices.not });
  }
  return { ...state, view: "matches", loose: true, word: true, regexp: list === "collocates" && state.regexp, choices };
}

/**
 * @param {keyof typeof lists} list
 * @param {State} state
 * @param {AbortSignal} signal
 */
export async function showWords(list, state, signal) {
  const chosen = [state.author, ...state.inside.map(baseName)].filter(Boolean).join(" and ");
  if (list === "keywords" && !chosen) return begin("Choose an author, a folder or a book, to see the words that set it apart from the rest.");
  const { ngram, span } = state.choices;
  // Only whole words have collocates, or "gloves" would lend its own to "love".
  const kind = list === "collocates" ? [...given({ q: state.q, span }), ...matching({ ...state, word: true })] : given({ ngram });
  const params = [...scope(state), ...kind, ...given({ "stop-language": state.contentWords && "auto" })];
  const { words, hints } = await get(list, [...params, ["limit", 200]], signal);
  const search = rowSearch(list, state);
  const counts = words.length > 0 ? await countEach(words.map(({ text }) => text).join("\n"), [...matching(search), ...scope(search)], signal) : [];
  const what = ngram && list !== "collocates" ? "phrases" : "words";
  begin({
    words: `The commonest ${what}${chosen && ` in ${chosen}`}`,
    collocates: `The words that are near ${quoted(state.q)} more often than chance would have them`,
    keywords: `The ${what} that are commoner in ${chosen} than in the rest`,
  }[list] + (words.length === 0 ? ": there are none" : ""));
  advise(hints, state);
  if (list === "collocates" && words.length > 0) advice.append(make("span", "", `Matches are counted within ${search.choices.within || 200} bytes of it.`));
  const { counts: heading, columns } = lists[list];
  const rows = words.map((word, i) => ({
    name: word.text, href: link({ ...search, q: word.text }), figures: [counts[i].count, ...columns.map(([, , field]) => word[field])],
  }));
  if (list === "words") rows.sort((a, b) => b.figures[0] - a.figures[0]);
  addTable(what === "words" ? "Word" : "Phrase", [[heading, 0], ...columns.map(([name, decimals]) => /** @type {const} */ ([name, decimals]))], rows);
  if (words.length > 0) offerRoute(list, list, [...params, ["limit", 0]]);
}
