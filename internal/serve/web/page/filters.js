// Lists the books and folders to which a search can be restricted, each with its count.

import { get } from "./api.js";
import { anchor, byId, make } from "./dom.js";
import { given, matching, scope } from "./params.js";
import { link } from "./state.js";
import { baseName, nameOf, numeral } from "./text.js";

const panel = byId("filters", HTMLDetailsElement);
const facets = byId("facets", HTMLElement);
panel.open = matchMedia("(min-width: 821px)").matches;

/**
 * @param {import("./state.js").State} state
 * @param {boolean} letters
 * @param {AbortSignal} signal
 */
export async function showFilters(state, letters, signal) {
  const countsMatches = state.q && ["matches", "books", "collocates"].includes(state.view);
  const ask = (/** @type {import("./api.js").Params} */ params) => get("breakdown", [...params, ["limit", 60]], signal);
  const search = countsMatches ? [...given({ q: state.q }), ...matching(state, letters)] : [];
  // Inside a folder, list its contents. Inside a single book, list the other books too.
  let found = await ask([...search, ...scope(state)]);
  if (state.inside.length > 0 && found.count <= 1) found = await ask(search);
  // If nothing matches, list the books anyway so that one can be chosen.
  const hasCounts = countsMatches && found.count > 0;
  if (countsMatches && !hasCounts) found = await ask([]);
  const choice = (/** @type {string} */ path, /** @type {string} */ name, /** @type {string} */ count) => {
    const element = anchor(link({ inside: path ? [path] : [] }), "facet", make("bdi", "", name), make("span", "", count));
    element.title = path;
    element.tabIndex = -1;
    if (state.inside.includes(path)) element.ariaCurrent = "true";
    return element;
  };
  const listed = [...found.folders, ...found.documents].map(({ path }) => path);
  const choices = [
    choice("", "Everything", ""),
    ...state.inside.filter((path) => !listed.includes(path)).map((path) => choice(path, baseName(path), "")),
    ...found.folders.map(({ path, count }) => choice(path, `${baseName(path)}/`, hasCounts || !countsMatches ? numeral(count) : "")),
    ...found.documents.map((doc) => choice(doc.path, nameOf(doc), hasCounts ? numeral(doc.count) : "")),
  ];
  const hadFocus = facets.contains(document.activeElement);
  const stop = choices.find((element) => element.ariaCurrent) ?? choices[0];
  stop.tabIndex = 0;
  facets.replaceChildren(...choices);
  if (hadFocus) stop.focus();
}

/** @param {boolean} wanted */
export function setFiltersShown(wanted) {
  panel.hidden = !wanted;
}
