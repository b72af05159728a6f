// Lays out a range of a document as paragraphs, with its matches marked.

import { make } from "./dom.js";
import { patterns } from "./state.js";
import { directionOf } from "./text.js";

/** @typedef {import("./api.js").Part} Part */
/** @typedef {{start: number, end: number, text: string, parts: Part[]}} Line */

/**
 * Each paragraph has the offset at which it starts as its data-start.
 * @param {import("./api.js").Stretch} stretch
 * @param {import("./state.js").State} state
 * @param {boolean} reflow join the lines that were wrapped by hand
 */
export function paragraphs(stretch, state, reflow) {
  const block = make("div", "");
  /** @type {Line | undefined} */
  let last;
  let paragraph = make("p", "");
  for (const line of linesOf(stretch)) {
    if (!line.text.trim()) {
      paragraph.classList.add("spaced");
    } else if (reflow && last && goesOn(last, line)) {
      if (!/[\u2e80-\u9fff\uff00-\uffef]$/.test(last.text)) paragraph.append(" ");
    } else {
      paragraph = block.appendChild(make("p", stretch.format && stretch.format !== "pdf" && line.text.length > 80 ? "spaced" : ""));
      paragraph.dataset.start = String(line.start);
    }
    if (line.text.trim()) paragraph.append(...line.parts.map((part, i) => marked(part, line.parts[i + 1]?.start ?? line.end, state)));
    last = line;
  }
  for (const each of block.querySelectorAll("p")) {
    each.dir = directionOf(each.textContent ?? "");
    each.normalize();
  }
  return block;
}

/**
 * @param {import("./api.js").Stretch} stretch
 * @returns {Line[]}
 */
function linesOf({ parts = [], end }) {
  /** @type {Line[]} */
  const lines = [];
  for (const [i, part] of parts.entries()) {
    if (i === 0 || parts[i - 1].text.endsWith("\n")) lines.push({ start: part.start, end, text: "", parts: [] });
    const line = lines[lines.length - 1];
    const text = part.text.replace(/\r?\n$|\r$|\ufeff/g, "").replaceAll("\r", "\n");
    line.parts.push({ ...part, text });
    line.text += text;
    line.end = parts[i + 1]?.start ?? end;
  }
  return lines;
}

/**
 * Reports whether a line was wrapped, rather than ended: it is about a line long, and the next is not indented.
 * @param {Line} line
 * @param {Line} next
 */
function goesOn(line, next) {
  return line.end - line.start > 45 && line.text.length < 130 && /\S/.test(line.text) && /^\S/.test(next.text);
}

/**
 * @param {Part} part
 * @param {number} end
 * @param {import("./state.js").State} state
 */
function marked(part, end, state) {
  const here = state.until > 0 ? part.start < state.until && state.at < end : part.start <= state.at && state.at < end && (state.at > 0 || part.pattern);
  if (part.pattern) return make("mark", `series-${patterns(state).indexOf(part.pattern)}${here ? " here" : ""}`, part.text);
  if (!here || state.until === 0) return here ? make("span", "here", part.text) : part.text;
  const bytes = new TextEncoder().encode(part.text);
  const cut = (/** @type {number} */ from, /** @type {number} */ to) =>
    new TextDecoder().decode(bytes.subarray(Math.max(0, from - part.start), Math.max(0, to - part.start)));
  return make("span", "", cut(part.start, state.at), make("span", "here quoted", cut(state.at, state.until)), cut(state.until, end));
}
