// Shows the concordance. If a search has no match, it shows the matches by letters alone, or else the best passages.

import { advise } from "./advice.js";
import { get } from "./api.js";
import { amount, anchor, make, tell } from "./dom.js";
import { addPage, advice, begin, lines, offerRoute, status } from "./pane.js";
import { given, matching, scope } from "./params.js";
import { addPassages, rank } from "./passages.js";
import { link, patterns } from "./state.js";
import { directionOf, nameOf, placeName, quoted } from "./text.js";

/** @typedef {import("./state.js").State} State */
/** @typedef {import("./api.js").Found} Found */

const pageSize = 100;
const mostExported = 50000;

/**
 * @param {State} state
 * @param {boolean} letters
 */
function asking(state, letters) {
  return [...given({ q: state.q, kwic: true, sort: state.choices.sort }), ...matching(state, letters), ...scope(state)];
}

/**
 * Shows the first rows as soon as they come, and then their count or the hints, which take longer.
 * @param {State} state
 * @param {AbortSignal} signal
 * @param {() => void} onRows is called once the first rows are shown
 * @returns {Promise<boolean>} whether the matches are by letters alone
 */
export async function showMatches(state, signal, onRows) {
  const first = await findPage(state, false, 0, signal);
  const report = (/** @type {number} */ count) => `${amount(count, "match", "matches")} of ${quoted(state.q)}`;
  begin(first.count === undefined ? `Counting the matches of ${quoted(state.q)}…` : report(first.count));
  addMatches(state, false, first, signal);
  onRows();
  const { count = 0, hints } = first.count ? first : await get("search", [...asking(state, false), ["limit", 0]], signal);
  tell(status, report(count));
  offerExport(state, false, count);
  if (count > 0) return false;

  advise(hints, state);
  // The server proposes letters alone only if they are found as whole words, so that Havesham is not "have shamed".
  const byLetters = hints?.flatMap(({ retries = [] }) => retries).find(({ options }) => options.letters);
  if (byLetters?.count && !state.regexp) {
    addMatches(state, true, await findPage(state, true, 0, signal), signal);
    advice.append(make("span", "", `Showing ${amount(byLetters.count, "match", "matches")} of the same letters, whatever stands between them.`));
    offerExport(state, true, byLetters.count);
    return true;
  }
  if (hints?.some(({ cause }) => cause === "scattered")) {
    const ranking = await rank(state, signal);
    if (ranking.passages.length > 0) advice.append(make("span", "", "Showing passages that have some of these words."));
    addPassages(state, ranking);
  }
  return false;
}

/**
 * @param {State} state
 * @param {boolean} letters
 * @param {number} offset
 * @param {AbortSignal} signal
 */
function findPage(state, letters, offset, signal) {
  return get("search", [...asking(state, letters), ...given({ limit: pageSize, offset, "no-count": true, "no-suggest": true })], signal);
}

/**
 * @param {State} state
 * @param {boolean} letters
 * @param {number} count
 */
function offerExport(state, letters, count) {
  if (count > 0) offerRoute(count > mostExported ? `first-${mostExported}-matches` : "matches", "search", [...asking(state, letters), ["limit", mostExported]]);
}

/**
 * Shows the first page of matches, and the others as they are wanted.
 * @param {State} state
 * @param {boolean} letters
 * @param {Found} first
 * @param {AbortSignal} signal
 */
function addMatches(state, letters, first, signal) {
  lines.className = `series-${patterns(state).indexOf(state.q)}${state.choices.sort ? " sorted" : ""}`;
  let place = "";
  const add = (/** @type {Found} */ page, /** @type {number} */ offset) => {
    const rows = page.matches.flatMap((match) => {
      const previous = place;
      place = `${match.path}\n${match.section}`;
      return place === previous || state.choices.sort ? [line(match, state)] : [heading(match), line(match, state)];
    });
    const next = offset + pageSize;
    addPage(rows, page.count === undefined ? async () => add(await findPage(state, letters, next, signal), next) : undefined);
  };
  add(first, 0);
}

/** @param {import("./api.js").Match} match */
function heading(match) {
  const element = make("h2", "", [match.title || match.path, match.section].filter(Boolean).join(" · "));
  element.title = match.path;
  return element;
}

/**
 * @param {import("./api.js").Match} match
 * @param {State} state
 */
function line(match, state) {
  const row = anchor(link({ path: match.path, at: match.start }), "line",
    make("span", "before", make("span", "", match.before)),
    make("span", "after", make("mark", "", match.text.slice(0, 300).replace(/\s+/g, " ")), match.after),
    make("span", "place", state.choices.sort ? nameOf(match) : match.page ? `p. ${match.page}` : String(match.line)));
  row.dir = directionOf(match.before.slice(-30) + match.text + match.after.slice(0, 30));
  if (state.choices.sort) row.title = [nameOf(match), placeName(match) || `line ${match.line}`].filter(Boolean).join(", ");
  return row;
}
