// What the page shows is all in its URL, so any view can be bookmarked or sent, and Back undoes it.

/** @typedef {"matches" | "passages" | "books" | "collocates" | "words" | "keywords" | "list"} View */

/**
 * @typedef {object} State
 * @property {View} view
 * @property {string} q
 * @property {string[]} pinned the searches that q is compared with
 * @property {string[]} inside the documents and folders to which the search is restricted
 * @property {string} author the author to whom it is restricted, or ""
 * @property {boolean} loose
 * @property {boolean} ignoreCase
 * @property {boolean} word
 * @property {boolean} regexp
 * @property {boolean} contentWords the word lists leave out function words
 * @property {boolean} meaning passages are found by meaning
 * @property {Record<Choice, string>} choices each is "" for its default
 * @property {string} path the document being read, or ""
 * @property {number} at the offset of the match or the place that was opened
 * @property {number} until the offset at which the opened passage ends, if there is one
 * @property {number} read the offset that the reader has since scrolled to, or -1
 */

/** @type {View[]} */
export const views = ["matches", "passages", "books", "collocates", "words", "keywords", "list"];

/** Each choice is the id of a control, and the name of a parameter in the URL and in the API. */
export const choiceNames = /** @type {const} */ (["edits", "near", "within", "and", "not", "sort", "ngram", "span"]);

/** @typedef {typeof choiceNames[number]} Choice */

export const mostPinned = 5;

/** @returns {State} */
export function current() {
  const url = new URLSearchParams(location.search);
  const on = (/** @type {string} */ name) => url.get(name) === "true";
  const offset = (/** @type {string} */ name) => Math.max(0, Math.floor(Number(url.get(name)) || 0));
  return {
    view: on("list") ? "list" : views.find((view) => view === url.get("view")) ?? "matches",
    q: url.get("q") ?? "",
    pinned: url.getAll("with").filter(Boolean).slice(0, mostPinned),
    inside: url.getAll("in").filter(Boolean),
    author: url.get("author") ?? "",
    loose: url.get("loose") !== "false",
    ignoreCase: on("ignore-case"),
    word: on("word"),
    regexp: on("regexp"),
    contentWords: url.get("content-words") !== "false",
    meaning: on("meaning"),
    choices: /** @type {State["choices"]} */ (Object.fromEntries(choiceNames.map((name) => [name, url.get(name) ?? ""]))),
    path: url.get("path") ?? "",
    at: offset("at"),
    until: offset("until"),
    read: url.has("read") ? offset("read") : -1,
  };
}

/**
 * Returns the URL of the current state with some changes.
 * @param {Partial<State>} changes
 */
export function link(changes) {
  const moved = "at" in changes || "path" in changes ? { until: 0, read: -1 } : {};
  const s = { ...current(), ...moved, ...changes };
  const url = new URLSearchParams();
  const fields = {
    q: s.q, view: s.view !== "matches" && s.view, "ignore-case": s.ignoreCase, word: s.word, regexp: s.regexp, loose: !s.loose && "false", ...s.choices,
    author: s.author, "content-words": !s.contentWords && "false", meaning: s.meaning,
    path: s.path, at: s.path && s.at, until: s.path && s.until, read: s.path && s.read >= 0 && String(s.read),
  };
  for (const [name, value] of Object.entries(fields)) {
    if (value) url.set(name, String(value));
  }
  for (const pattern of s.pinned) url.append("with", pattern);
  for (const path of s.inside) url.append("in", path);
  return `?${url}`;
}

/**
 * Returns the patterns to plot and to mark. Their order gives their colours.
 * @param {State} s
 */
export function patterns(s) {
  return [...new Set([...s.pinned, s.q])].filter(Boolean);
}

/**
 * Shows another state.
 * @param {string} url from link
 * @param {boolean} [replace] leave no step for the Back button
 */
export function go(url, replace = false) {
  if (new URL(url, location.href).search === location.search) return;
  history[replace ? "replaceState" : "pushState"](null, "", url);
  dispatchEvent(new PopStateEvent("popstate"));
}
