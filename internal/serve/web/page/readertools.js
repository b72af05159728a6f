// Runs the bar above the reading pane: the title, the contents, the steps from match to match, and citing.

import { get } from "./api.js";
import { byId, tell } from "./dom.js";
import { given, matching } from "./params.js";
import { inQuotationMarks, sentencesAround } from "./quotation.js";
import { current, go, link } from "./state.js";
import { nameOf, numeral, placeName } from "./text.js";

const contents = byId("contents", HTMLSelectElement);
const citation = byId("citation", HTMLTextAreaElement);
const sheet = byId("reader-text", HTMLElement);
export const steps = { previous: byId("previous", HTMLButtonElement), next: byId("next", HTMLButtonElement) };

/** @type {import("./api.js").Answers["contents"]} */
let open = { path: "", size: 0, contents: [] };

/**
 * Fills in the bar, and returns the size of the document.
 * @param {import("./state.js").State} state
 * @param {boolean} letters
 * @param {AbortSignal} signal
 */
export async function describeDocument(state, letters, signal) {
  citation.hidden = true;
  showSteps(state, letters, signal).catch(() => byId("stepper", HTMLElement).hidden ||= !signal.aborted);
  const doc = await get("contents", [["path", state.path]], signal);
  if (doc.path !== open.path || doc.size !== open.size) {
    contents.replaceChildren(new Option("Start", "0"), ...doc.contents.map((place) => new Option(placeName(place), String(place.start))));
  }
  open = doc;
  byId("reader-title", HTMLElement).textContent = [nameOf(doc), doc.author].filter(Boolean).join(" · ");
  contents.hidden = doc.contents.length === 0;
  return doc.size;
}

/**
 * @param {import("./state.js").State} state
 * @param {boolean} letters
 * @param {AbortSignal} signal
 */
async function showSteps(state, letters, signal) {
  const around = state.q ? await get("neighbours", [...given({ q: state.q, path: state.path, at: state.at }), ...matching(state, letters)], signal) : undefined;
  byId("stepper", HTMLElement).hidden = !around?.count;
  if (!around) return;
  byId("which", HTMLElement).textContent = `${numeral(around.number)} of ${numeral(around.count)}`;
  for (const way of /** @type {const} */ (["previous", "next"])) {
    steps[way].disabled = around[way] === undefined;
    steps[way].onclick = () => go(link({ at: around[way] }), true);
  }
}

const numberAt = (/** @type {number} */ offset) => open.contents.findLastIndex((place) => place.start <= offset);

/**
 * Shows how far into the document the screen is.
 * @param {number} offset
 * @param {number} size
 */
export function showPlace(offset, size) {
  tell(byId("reader-place", HTMLElement), `${Math.round(100 * offset / Math.max(size, 1))}%`);
  const here = sheet.querySelector(".here")?.getBoundingClientRect();
  const screen = sheet.getBoundingClientRect();
  contents.selectedIndex = numberAt(here && here.bottom > screen.top && here.top < screen.bottom ? current().at : offset) + 1;
}

/** Returns the name of the place at an offset, with its book or part if chapters are numbered within those. */
function sourceAt(/** @type {number} */ offset) {
  const before = open.contents.slice(0, numberAt(offset) + 1);
  const part = before.findLast((place) => /^(book|part|act|livre|часть|том)\s/i.test(place.section ?? ""));
  return [...new Set([part, before.at(-1)])].map((place) => place && placeName(place));
}

function cite() {
  const selection = getSelection();
  const selected = selection?.anchorNode && sheet.contains(selection.anchorNode) ? selection.toString().trim() : "";
  const paragraph = selected ? selection?.getRangeAt(0).startContainer.parentElement?.closest("p") : undefined;
  const { path, at, until } = current();
  const start = paragraph ? Number(paragraph.dataset.start) : at;
  const passage = [...sheet.querySelectorAll(".quoted, mark.here")].map((part) => part.textContent).join(" ");
  const quotation = selected || (until ? passage : sentencesAround(sheet.querySelector(".here")));
  const source = [open.author, nameOf(open), ...sourceAt(start)].filter(Boolean).join(", ");
  const address = new URL(link({ path, at: start, until: paragraph ? 0 : until }), location.href);
  citation.value = `${quotation && `${inQuotationMarks(quotation)}\n`}${source}. ${address}`;
  citation.hidden = false;
  citation.select();
  // Browsers offer no clipboard over plain HTTP, so the citation is also shown for copying by hand.
  navigator.clipboard?.writeText(citation.value).then(() => tell(byId("reader-place", HTMLElement), "Copied"), () => {});
}

contents.onchange = () => go(link({ at: Number(contents.value), read: Number(contents.value) }));
byId("cite", HTMLButtonElement).onclick = cite;
byId("close", HTMLButtonElement).onclick = () => go(link({ path: "" }));
