// Shows the concordance. If a search has no match, it shows the matches by letters alone, or else the best passages.

import { get } from "./api.js";
import { amount, anchor, make } from "./dom.js";
import { addPage, begin, lines, offerRoute, status } from "./pane.js";
import { given, matching, scope } from "./params.js";
import { addPassages, rank } from "./passages.js";
import { link, patterns } from "./state.js";
import { directionOf, numeral, placeName } from "./text.js";

/** @typedef {import("./state.js").State} State */

const pageSize = 100;
const mostExported = 50000;

/**
 * @param {State} state
 * @param {AbortSignal} signal
 * @returns {Promise<boolean>} whether the matches are by letters alone
 */
export async function showMatches(state, signal) {
  const asking = (/** @type {boolean} */ letters) => [...given({ q: state.q, kwic: true, sort: state.choices.sort }), ...matching(state, letters), ...scope(state)];
  const find = (/** @type {boolean} */ letters, offset = 0) =>
    get("search", [...asking(letters), ...given({ limit: pageSize, offset, "no-suggest": letters })], signal);
  const exact = await find(false);
  // A fallback search may be refused, as for punctuation alone. That counts as finding nothing.
  const byLetters = exact.count === 0 && !state.regexp ? await find(true).catch(() => undefined) : undefined;
  const letters = Boolean(byLetters?.count);
  const found = byLetters?.count ? byLetters : exact;
  const hasConditions = state.regexp || state.choices.near || state.choices.and || state.choices.not;
  const ranking = found.count === 0 && !hasConditions ? await rank(state, signal).catch(() => undefined) : undefined;
  signal.throwIfAborted();

  begin(amount(exact.count, "match", "matches") + (exact.suggestions.length ? ". Did you mean" : ""));
  for (const { text, count } of exact.suggestions) status.append(anchor(link({ q: text }), "", text), ` (${numeral(count)})`);
  if (letters) status.append(make("span", "instead", `Showing ${amount(found.count, "match", "matches")} of the same letters, whatever stands between them.`));
  if (ranking?.passages.length) {
    status.append(make("span", "instead", "Showing the passages that come closest."));
    addPassages(state, ranking);
  }
  if (found.count === 0) return false;

  lines.className = `series-${patterns(state).indexOf(state.q)}`;
  offerRoute(found.count > mostExported ? `first-${mostExported}-matches` : "matches", "search", [...asking(letters), ["limit", mostExported]]);
  let heading = "";
  const add = (/** @type {import("./api.js").Found} */ page, /** @type {number} */ offset) => {
    const rows = page.matches.flatMap((match) => {
      const title = [match.path, match.section].filter(Boolean).join(" · ");
      return title === heading || state.choices.sort ? [line(match, state)] : [make("h2", "", heading = title), line(match, state)];
    });
    addPage(rows, offset + pageSize < page.count ? async () => add(await find(letters, offset + pageSize), offset + pageSize) : undefined);
  };
  add(found, 0);
  return letters;
}

/**
 * @param {import("./api.js").Match} match
 * @param {State} state
 */
function line(match, state) {
  const row = anchor(link({ path: match.path, at: match.start }), "line",
    make("span", "before", make("span", "", match.before)),
    make("span", "after", make("mark", "", match.text.slice(0, 300).replace(/\s+/g, " ")), match.after),
    make("span", "place", match.page ? `p. ${match.page}` : String(match.line)));
  row.dir = directionOf(match.before.slice(-30) + match.text + match.after.slice(0, 30));
  if (state.choices.sort) row.title = [match.path, placeName(match)].filter(Boolean).join(", ");
  return row;
}
