// What the page shows is all in its URL, so any view can be bookmarked or sent.

/**
 * @typedef {object} State
 * @property {string} q
 * @property {string[]} pinned the searches that q is compared with
 * @property {boolean} loose
 * @property {boolean} ignoreCase
 * @property {boolean} word
 * @property {boolean} regexp
 * @property {string} edits
 * @property {boolean} list the table of counts is shown instead of a search
 * @property {string} path the document being read, or ""
 * @property {number} at the offset in it
 */

export const mostPinned = 5;

/** @returns {State} */
export function current() {
  const url = new URLSearchParams(location.search);
  const on = (/** @type {string} */ name) => url.get(name) === "true";
  return {
    q: url.get("q") ?? "",
    pinned: url.getAll("with").filter(Boolean).slice(0, mostPinned),
    loose: url.get("loose") !== "false",
    ignoreCase: on("ignore-case"),
    word: on("word"),
    regexp: on("regexp"),
    edits: url.get("edits") ?? "",
    list: on("list"),
    path: url.get("path") ?? "",
    at: Math.max(0, Math.floor(Number(url.get("at")) || 0)),
  };
}

/**
 * Returns the URL of the current state with some changes.
 * @param {Partial<State>} changes
 */
export function link(changes) {
  const s = { ...current(), ...changes };
  const url = new URLSearchParams();
  const fields = { q: s.q, "ignore-case": s.ignoreCase, word: s.word, regexp: s.regexp, edits: s.edits, list: s.list, path: s.path, at: s.path && s.at };
  for (const [name, value] of Object.entries(fields)) {
    if (value) url.set(name, String(value));
  }
  if (!s.loose) url.set("loose", "false");
  for (const pattern of s.pinned) url.append("with", pattern);
  return `?${url}`;
}

/**
 * Returns the API's options. An expression cannot be loose, so it ignores case instead.
 * @param {State} s
 * @returns {import("./api.js").Params}
 */
export function options(s) {
  const all = { loose: s.loose && !s.regexp, "ignore-case": s.ignoreCase || s.loose, word: s.word, regexp: s.regexp, edits: !s.regexp && s.edits };
  return Object.entries(all).filter(([, value]) => value).map(([name, value]) => [name, String(value)]);
}

/**
 * Returns the patterns to plot and to mark. Their order gives their colours.
 * @param {State} s
 */
export function patterns(s) {
  return [...new Set([...s.pinned, s.q])].filter(Boolean);
}

/**
 * @param {State} s
 * @returns {import("./api.js").Params}
 */
export function allPatterns(s) {
  return [...options(s), ...patterns(s).map((q) => /** @type {[string, string]} */ (["q", q]))];
}

/**
 * Shows another state.
 * @param {string} url from link
 * @param {boolean} [replace] leave no step for the Back button
 */
export function go(url, replace = false) {
  history[replace ? "replaceState" : "pushState"](null, "", url);
  dispatchEvent(new PopStateEvent("popstate"));
}
