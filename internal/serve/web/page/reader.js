// Runs the reading pane. It loads more text as the reader nears either end, and drops text that is far away.

import { get, Latest } from "./api.js";
import { byId, tell } from "./dom.js";
import { paragraphs } from "./paragraphs.js";
import { allPatterns, given } from "./params.js";
import { describeDocument, showPlace } from "./readertools.js";
import { current, link } from "./state.js";

const pane = byId("reader", HTMLElement);
const sheet = byId("reader-text", HTMLElement);
const place = byId("reader-place", HTMLElement);
const reflow = byId("reflow", HTMLInputElement);
const latest = new Latest();
const step = 16000;
const mostBlocks = 10;

let openPath = "";

/**
 * @param {import("./state.js").State} state
 * @param {boolean} letters the matches are by letters alone
 */
export async function showReader(state, letters) {
  const signal = latest.restart();
  pane.hidden = !state.path;
  sheet.onscroll = null;
  if (!state.path) return;
  if (state.path !== openPath) reflow.checked = /\.(txt|pdf|eml|mbox)(\.\w+)?$/i.test(state.path);
  openPath = state.path;
  reflow.onchange = () => showReader(current(), letters);

  // Block n is the paragraphs from about n steps into the document.
  const read = (/** @type {number} */ n) => {
    const range = given({ path: state.path, start: n * step, end: (n + 1) * step, lines: true });
    // The server may refuse a half-typed pattern. The text must still be shown.
    return get("text", [...range, ...allPatterns(state, letters)], signal).catch(() => get("text", range, signal));
  };
  try {
    const size = await describeDocument(state, letters, signal);
    const resumed = state.read >= 0 ? state.read : state.at === 0 && !state.q ? Number(localStorage.getItem(`read ${state.path}`)) : 0;
    const [target, lastBlock] = [resumed || (state.read < 0 ? state.at : 0), Math.floor(size / step)];
    let first = Math.max(0, Math.min(Math.floor(target / step), lastBlock) - 1);
    let last = Math.min(first + 2, lastBlock);
    const stretches = await Promise.all(Array.from({ length: last - first + 1 }, (_, i) => read(first + i)));
    sheet.replaceChildren(...stretches.map((stretch) => paragraphs(stretch, state, reflow.checked)));
    sheet.scrollTop = 0;
    if (resumed) allParagraphs().findLast((p) => Number(p.dataset.start) <= target)?.scrollIntoView();
    else if (state.read < 0) sheet.querySelector(".here")?.scrollIntoView({ block: "center" });

    const opened = sheet.scrollTop;
    let loading = false;
    let remembering = 0;
    const follow = async () => {
      const offset = offsetOnScreen();
      showPlace(offset, size);
      clearTimeout(remembering);
      if (sheet.scrollTop !== opened || current().read >= 0) remembering = setTimeout(() => signal.aborted || remember(state.path, offset), 250);
      if (loading) return;
      loading = true;
      if (sheet.scrollTop < sheet.clientHeight && first > 0) {
        const earlier = paragraphs(await read(first - 1), state, reflow.checked);
        keepingPlace(() => sheet.prepend(earlier));
        first--;
        for (; last - first >= mostBlocks; last--) sheet.lastElementChild?.remove();
      } else if (sheet.scrollHeight - sheet.scrollTop < 3 * sheet.clientHeight && last < lastBlock) {
        sheet.append(paragraphs(await read(last + 1), state, reflow.checked));
        last++;
        for (; last - first >= mostBlocks; first++) keepingPlace(() => sheet.firstElementChild?.remove());
      }
      loading = false;
    };
    sheet.onscroll = () => follow().catch((error) => tell(place, error));
    await follow();
  } catch (error) {
    if (signal.aborted) return;
    sheet.replaceChildren();
    tell(place, error);
  }
}

function allParagraphs() {
  return [...sheet.querySelectorAll("p")];
}

/** Returns where the first paragraph that can be seen starts. */
function offsetOnScreen() {
  const top = sheet.getBoundingClientRect().top + 4;
  const reaches = (/** @type {Element} */ element) => element.getBoundingClientRect().bottom > top;
  return Number([...[...sheet.children].find(reaches)?.querySelectorAll("p") ?? []].find(reaches)?.dataset.start ?? 0);
}

/**
 * Changes what is above the screen, without moving what is on it.
 * @param {() => void} change
 */
function keepingPlace(change) {
  const below = sheet.scrollHeight - sheet.scrollTop;
  change();
  sheet.scrollTop = sheet.scrollHeight - below;
}

/**
 * Saves the reading position: in the URL for a reload or Back, and in the browser for the next visit.
 * @param {string} path
 * @param {number} offset
 */
function remember(path, offset) {
  history.replaceState(history.state, "", link({ read: offset }));
  localStorage.setItem(`read ${path}`, String(offset));
}
