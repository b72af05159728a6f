// Shows the API's hints in the page's own words, each with a link to the search that it proposes.

import { anchor, make } from "./dom.js";
import { advice } from "./pane.js";
import { link } from "./state.js";
import { numeral } from "./text.js";

/** @typedef {import("./state.js").State} State */
/** @typedef {import("./api.js").Hint} Hint */

/**
 * @param {Hint[] | undefined} hints
 * @param {State} state
 */
export function advise(hints = [], state) {
  advice.append(...hints.map((hint) => wording(hint, state)).filter((parts) => parts.length > 0).map((parts) => make("span", "", ...parts)));
}

/**
 * @param {Hint} hint
 * @param {State} state
 * @returns {(Node | string)[]}
 */
function wording({ cause, message, retries = [] }, state) {
  const [first] = retries;
  const counted = (/** @type {string} */ text, /** @type {Partial<State>} */ changes, count = 0) =>
    [anchor(link(changes), "", text), count ? ` (${numeral(count)})` : ""];
  switch (cause) {
    case "spelling": {
      // What is found by its letters alone is shown without being asked for.
      const offers = retries.filter(({ options }) => !options.letters);
      const links = offers.flatMap(({ text, options, count }) => counted(text, { q: text, loose: state.loose || Boolean(options.loose) }, count));
      return offers.length > 0 ? ["Did you mean", ...links] : [];
    }
    case "expression":
      return ["That looks like an expression.", ...counted("Search for it as one", { regexp: true }, first?.count)];
    case "dialect":
    case "space":
      return first ? ["Try", ...counted(first.text, { q: first.text }, first.count)] : [message];
    case "multiline":
      return ["It is found only across the end of a line.", ...counted("Search loosely", { loose: true })];
    case "condition":
      return ["It occurs, but not under those conditions.", ...counted("Drop them", { choices: { ...state.choices, near: "", and: "", not: "" } })];
    case "no-document": {
      const [author] = first?.options.author ?? [];
      return ["No document is left to search.", ...author ? counted(author, { author }) : counted("Search everything", { author: "", inside: [] })];
    }
    case "scattered": // The passages are shown without being asked for.
      return [];
    default:
      return [message];
  }
}
