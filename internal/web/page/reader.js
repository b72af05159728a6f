// The reading pane. It loads more of the document as the reader nears either end.

import { get, Latest } from "./api.js";
import { byId, make, tell } from "./dom.js";
import { allPatterns, patterns } from "./state.js";

/** @typedef {import("./api.js").Passage} Passage */

const pane = byId("reader", HTMLElement);
const sheet = byId("reader-text", HTMLElement);
const place = byId("reader-place", HTMLElement);
const reflow = byId("reflow", HTMLInputElement);
const latest = new Latest();
const step = 12000;

let openPath = "";

/** @param {import("./state.js").State} state */
export async function showReader(state) {
  const signal = latest.restart();
  pane.hidden = !state.path;
  sheet.onscroll = null;
  if (!state.path) return;
  byId("reader-title", HTMLElement).textContent = state.path.split(/[/\\]/).at(-1) ?? "";
  if (state.path !== openPath) reflow.checked = /\.(txt|pdf)(\.\w+)?$/i.test(state.path);
  openPath = state.path;
  reflow.onchange = () => showReader(state);

  const read = (/** @type {number} */ start, /** @type {number} */ end) => {
    /** @type {import("./api.js").Params} */
    const range = [["path", state.path], ["start", Math.max(0, start)], ["end", end]];
    // A pattern that is half typed may be refused, which is no reason to take the book away.
    return get("text", [...range, ...allPatterns(state)], signal).catch(() => get("text", range, signal));
  };
  try {
    const first = await read(state.at - step, state.at + step);
    let { start, end } = first;
    let loading = false;
    sheet.replaceChildren(...render(first, state));
    sheet.scrollTop = 0;
    sheet.querySelector(".here")?.scrollIntoView({ block: "center" });
    const follow = async () => {
      const seen = (sheet.scrollTop + sheet.clientHeight / 2) / sheet.scrollHeight;
      tell(place, `${Math.round(100 * (start + seen * (end - start)) / Math.max(first.size, 1))}%`);
      if (loading) return;
      loading = true;
      if (sheet.scrollTop < sheet.clientHeight && start > 0) {
        const earlier = await read(start - step, start);
        const below = sheet.scrollHeight - sheet.scrollTop;
        sheet.prepend(...render(earlier, state));
        sheet.scrollTop = sheet.scrollHeight - below;
        start = earlier.start;
      } else if (sheet.scrollHeight - sheet.scrollTop < 3 * sheet.clientHeight && end < first.size) {
        const later = await read(end, end + step);
        sheet.append(...render(later, state));
        end = later.end;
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

/**
 * @param {Passage} passage
 * @param {import("./state.js").State} state
 */
function render(passage, state) {
  const parts = passage.parts ?? [{ start: passage.start, text: passage.text }];
  const text = tidy(parts.map((part) => part.text).join(""));
  let at = 0;
  return parts.map((part, i) => {
    const shown = text.slice(at, at += part.text.length).replaceAll("\0", "");
    const here = state.at > 0 && part.start <= state.at && state.at < (parts[i + 1]?.start ?? passage.end);
    if (!part.pattern) return here ? make("span", "here", shown) : shown;
    return make("mark", `series-${patterns(state).indexOf(part.pattern)}${here ? " here" : ""}`, shown);
  });
}

/**
 * Evens out line ends, and joins wrapped lines if asked. It keeps the length, so that
 * parts can be cut from the result; NUL stands for nothing.
 * @param {string} text
 */
function tidy(text) {
  text = text.replaceAll("\r\n", "\0\n").replaceAll("\r", "\n");
  return reflow.checked ? text.replace(/(?<=[^\n]{45}|^[^\n]+)\n(?=[^\s\0]|$)/g, " ") : text;
}
