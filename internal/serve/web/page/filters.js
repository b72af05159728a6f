// Lists the authors, folders and books to which a search can be restricted, each with its count.

import { get } from "./api.js";
import { anchor, byId, make, setStale } from "./dom.js";
import { given, matching, scope } from "./params.js";
import { link } from "./state.js";
import { baseName, nameOf, numeral } from "./text.js";

/** @typedef {import("./state.js").State} State */

const panel = byId("filters", HTMLDetailsElement);
export const facets = byId("facets", HTMLElement);
const mostAuthors = 12;
panel.open = matchMedia("(min-width: 821px)").matches;

/**
 * Returns what there is to choose from, and whether its counts are those of the search.
 * @param {State} state
 * @param {boolean} letters
 * @param {AbortSignal} signal
 */
async function findChoices(state, letters, signal) {
  const ask = (/** @type {import("./api.js").Params} */ search, /** @type {Partial<State>} */ changes) =>
    get("breakdown", [...search, ...scope({ ...state, ...changes }), ["limit", 60]], signal);
  const search = state.q && ["matches", "books"].includes(state.view) ? [...given({ q: state.q }), ...matching(state, letters)] : [];
  // Inside a folder, list its contents. Inside a single book, list the other books too.
  let found = await ask(search, {});
  const { authors } = state.author ? await ask(search, { author: "" }) : found;
  if (state.inside.length > 0 && found.count <= 1) found = await ask(search, { inside: [] });
  if (search.length === 0 || found.count > 0) return { ...found, authors, hasCounts: search.length > 0 };
  // If nothing matches, list the books anyway so that one can be chosen.
  return { ...await ask([], { inside: [], author: "" }), hasCounts: false };
}

/**
 * @param {State} state
 * @param {boolean} letters
 * @param {AbortSignal} signal
 */
export async function showFilters(state, letters, signal) {
  const { authors = [], folders, documents, hasCounts } = await findChoices(state, letters, signal);
  const choice = (/** @type {string} */ name, /** @type {Partial<State>} */ changes, /** @type {boolean} */ isChosen, count = 0) => {
    const element = anchor(link(changes), "facet", make("bdi", "", name), make("span", "", hasCounts && count ? numeral(count) : ""));
    element.title = changes.inside?.[0] ?? name;
    element.tabIndex = -1;
    if (isChosen) element.ariaCurrent = "true";
    return element;
  };
  const place = (/** @type {string} */ path, /** @type {string} */ name, count = 0) => choice(name, { inside: [path] }, state.inside.includes(path), count);
  const group = (/** @type {string} */ heading, /** @type {HTMLElement[]} */ choices) => choices.length > 0 ? [make("h2", "", heading), ...choices] : [];
  const listed = [...folders, ...documents].map(({ path }) => path);
  const byAuthor = authors.length > 1 || state.author ? authors.map(({ author, count }) => choice(author, { author }, author === state.author, count)) : [];
  const hadFocus = facets.contains(document.activeElement);
  facets.replaceChildren(
    choice("Everything", { inside: [], author: "" }, false),
    ...group("Authors", foldAway(byAuthor)),
    ...group("Folders and books", [
      ...state.inside.filter((path) => !listed.includes(path)).map((path) => place(path, baseName(path))),
      ...folders.map(({ path, count }) => place(path, `${baseName(path)}/`, count)),
      ...documents.map((doc) => place(doc.path, nameOf(doc), doc.count)),
    ]));
  setStale(facets, false);
  const stop = /** @type {HTMLElement} */ (facets.querySelector("a[aria-current]") ?? facets.firstChild);
  stop.tabIndex = 0;
  if (hadFocus) stop.focus();
}

/**
 * Puts a button in place of all but the first few choices, and of any that is chosen.
 * @param {HTMLElement[]} choices
 */
function foldAway(choices) {
  const rest = choices.slice(mostAuthors).filter((choice) => !choice.ariaCurrent);
  if (rest.length === 0) return choices;
  const button = make("button", "", `${rest.length} more`);
  button.onclick = () => {
    button.replaceWith(...rest);
    rest[0].focus();
  };
  return [...choices.filter((choice) => !rest.includes(choice)), button];
}

/** @param {boolean} wanted */
export function setFiltersShown(wanted) {
  panel.hidden = !wanted;
}
