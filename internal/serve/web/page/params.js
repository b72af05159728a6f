// Turns the state of the page into parameters of the API.

import { patterns } from "./state.js";

/** @typedef {import("./state.js").State} State */
/** @typedef {import("./api.js").Params} Params */

/**
 * Returns a parameter for each field that has a value. A test checks the names against the server's table of options.
 * @param {Record<string, string | number | boolean>} fields
 * @returns {Params}
 */
export function given(fields) {
  return Object.entries(fields).filter(([, value]) => value).map(([name, value]) => [name, String(value)]);
}

/**
 * @param {string} name
 * @param {string[]} values
 * @returns {Params}
 */
export function repeated(name, values) {
  return values.map((value) => [name, value]);
}

/**
 * Returns the parameters that decide what counts as a match.
 * @param {State} s
 * @param {boolean} [letters] whether to match by letters alone
 */
export function matching(s, letters = false) {
  const { edits, near, within, and, not } = s.choices;
  const multiline = s.regexp && !s.loose && s.q.includes("\\n");
  return given({
    letters, loose: s.loose, "ignore-case": s.ignoreCase, word: s.word, regexp: s.regexp, multiline, edits: !s.regexp && edits, near, within: near && within, and, not,
  });
}

/**
 * Returns the parameters that choose the documents to search.
 * @param {State} s
 */
export function scope(s) {
  return [...repeated("in", s.inside), ...given({ author: s.author })];
}

/**
 * Returns the parameters for the current pattern and the pinned patterns together.
 * @param {State} s
 * @param {boolean} letters
 */
export function allPatterns(s, letters) {
  return [...matching(s, letters), ...repeated("q", patterns(s))];
}
