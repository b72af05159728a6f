// Shows whatever the URL says, and again each time that it changes.

import { get, Latest } from "./api.js";
import { showBooks } from "./books.js";
import { outdateCompletions, showCompletions } from "./completions.js";
import { afterTyping, box, offerMeaning, showControls } from "./controls.js";
import { byId, setStale } from "./dom.js";
import { facets, setFiltersShown, showFilters } from "./filters.js";
import "./keyboard.js";
import { listBox, showList } from "./list.js";
import { begin, lines } from "./pane.js";
import { allPatterns } from "./params.js";
import { offerOtherReading } from "./paste.js";
import { showPassages } from "./passages.js";
import { clearPlots, plots, showPlots } from "./plots.js";
import { showReader } from "./reader.js";
import { showMatches } from "./results.js";
import { showShelf } from "./shelf.js";
import { current, link, patterns } from "./state.js";
import { showWords } from "./words.js";

/** @typedef {import("./state.js").State} State */

const latest = new Latest();
const shown = { finder: "", reader: "" };
let byLetters = false; // It is true when the search found nothing, and the page shows matches by letters alone.

function render() {
  const state = current();
  showControls(state);
  const finder = link({ path: "" });
  if (finder !== shown.finder) {
    shown.finder = finder;
    showFinder(state);
  }
  renderReader(state);
}

/** @param {State} state */
function renderReader(state) {
  const reader = JSON.stringify([allPatterns(state, byLetters), state.path, state.at, state.until]);
  if (reader === shown.reader) return;
  shown.reader = reader;
  // The focus would be lost with the pane, so it goes back to the row that opened it.
  if (!state.path && byId("reader", HTMLElement).contains(document.activeElement)) (lines.querySelector("a[tabindex='0']")?.closest("a") ?? box).focus();
  showReader(state, byLetters);
}

/** Drops the answers that are on their way, and marks all that is shown as the answer to an earlier search. */
function outdate() {
  for (const part of [lines, plots, facets]) setStale(part, true);
  outdateCompletions();
  return latest.restart();
}

/** @param {State} state */
async function showFinder(state) {
  const signal = outdate();
  const isShelf = state.view === "matches" && !state.q;
  const hasPlots = state.view === "matches" && patterns(state).length > 0;
  listBox.hidden = state.view !== "list";
  setFiltersShown(!isShelf);
  if (!hasPlots) clearPlots();
  // The plots and the filters fail silently, because the main view reports the same error.
  const showBeside = () => {
    if (hasPlots) showPlots(state, byLetters, signal).catch(() => signal.aborted || clearPlots());
    if (!isShelf) showFilters(state, byLetters, signal).catch(() => signal.aborted || facets.replaceChildren());
  };
  try {
    if (state.view === "matches" && state.q) {
      // The first rows have the server to themselves.
      byLetters = await showMatches(state, signal, () => showCompletions(state));
      renderReader(current());
      showBeside();
    } else {
      byLetters = false;
      showBeside();
      showCompletions(state);
      await showOther(state, signal);
    }
    offerOtherReading(state);
  } catch (error) {
    if (signal.aborted) return;
    begin(error);
    clearPlots();
    facets.replaceChildren();
    showCompletions(state);
  }
}

/**
 * @param {State} state
 * @param {AbortSignal} signal
 */
function showOther(state, signal) {
  const { view } = state;
  if (view === "matches") return showShelf(signal);
  if (view === "list") return showList(state, signal);
  if (view === "words" || view === "keywords") return showWords(view, state, signal);
  if (!state.q) return begin("Type a word or a phrase above.");
  if (view === "collocates") return showWords(view, state, signal);
  return (view === "books" ? showBooks : showPassages)(state, signal);
}

listBox.oninput = () => afterTyping(() => showFinder(current()));
// A key makes the results stale at once, though its search waits for a pause. That search may be the one that was shown.
box.addEventListener("input", () => {
  outdate();
  shown.finder = "";
});
get("documents", [["limit", 1]], new AbortController().signal).then(({ embedding_model }) => embedding_model && offerMeaning(), () => {});
addEventListener("popstate", render);
render();
