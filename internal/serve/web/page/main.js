// Shows whatever the URL says, and again each time that it changes.

import { Latest } from "./api.js";
import { showBooks } from "./books.js";
import { afterTyping, box, showControls } from "./controls.js";
import { byId } from "./dom.js";
import { setFiltersShown, showFilters } from "./filters.js";
import "./keyboard.js";
import { listBox, showList } from "./list.js";
import { begin, lines } from "./pane.js";
import { allPatterns } from "./params.js";
import { showPassages } from "./passages.js";
import { clearPlots, showPlots } from "./plots.js";
import { showReader } from "./reader.js";
import { showMatches } from "./results.js";
import { showShelf } from "./shelf.js";
import { current, go, link, patterns } from "./state.js";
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

/** @param {State} state */
async function showFinder(state) {
  const signal = latest.restart();
  const isShelf = state.view === "matches" && !state.q;
  const hasPlots = state.view === "matches" && patterns(state).length > 0;
  listBox.hidden = state.view !== "list";
  setFiltersShown(!isShelf);
  if (!hasPlots) clearPlots();
  // The plots and the filters fail silently, because the main view reports the same error.
  const showBeside = () => {
    if (hasPlots) showPlots(state, byLetters, signal).catch(() => signal.aborted || clearPlots());
    if (!isShelf) showFilters(state, byLetters, signal).catch(() => {});
  };
  try {
    if (state.view === "matches" && state.q) {
      byLetters = await showMatches(state, signal);
      renderReader(current());
      showBeside();
    } else {
      byLetters = false;
      showBeside();
      await showOther(state, signal);
    }
  } catch (error) {
    if (signal.aborted) return;
    begin(error);
    clearPlots();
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
box.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text") ?? "";
  if (!/\S\s*[\r\n]\s*\S/.test(text)) return;
  event.preventDefault();
  listBox.value = text;
  if (current().view === "list") showFinder(current());
  go(link({ view: "list" }));
});
addEventListener("popstate", render);
render();
