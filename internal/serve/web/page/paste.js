// Tells whether several pasted lines are a list of patterns or one quotation.

import { countEach } from "./api.js";
import { box } from "./controls.js";
import { anchor, make } from "./dom.js";
import { listBox } from "./list.js";
import { advice } from "./pane.js";
import { given } from "./params.js";
import { go, link } from "./state.js";

let lastQuotation = "";

/**
 * Lines of prose are long. Short lines are a quotation only if the text has them one after the other.
 * @param {string[]} lines
 */
async function isQuotation(lines) {
  const proseLine = 35;
  const longestQuotation = 40;
  if (lines.length > longestQuotation) return false;
  if (lines.length <= 3 ? lines.some((line) => line.length >= proseLine) : lines.filter((line) => line.length >= proseLine).length >= 0.75 * lines.length) return true;
  const counts = await countEach(lines.join(" "), given({ loose: true }), AbortSignal.timeout(2000)).catch(() => []);
  return counts[0]?.count > 0;
}

/**
 * Offers the other reading of what was last pasted, if the page still shows that.
 * @param {import("./state.js").State} state
 */
export function offerOtherReading(state) {
  if (!lastQuotation) return;
  if (state.view === "list" && listBox.value.trim().replace(/\s+/g, " ") === lastQuotation && lastQuotation.length < 2000) {
    advice.append(make("span", "", anchor(link({ q: lastQuotation, view: "matches" }), "", "Search for the lines as one quotation")));
  } else if (state.view === "matches" && state.q === lastQuotation) {
    advice.append(make("span", "", anchor(link({ view: "list" }), "", "Count each pasted line by itself")));
  }
}

box.addEventListener("paste", async (event) => {
  const text = event.clipboardData?.getData("text") ?? "";
  const lines = text.split(/[\r\n]+/).map((line) => line.trim()).filter(Boolean);
  if (lines.length < 2) return;
  event.preventDefault();
  lastQuotation = lines.join(" ").replace(/\s+/g, " ");
  listBox.value = text;
  if (await isQuotation(lines)) {
    go(link({ q: lastQuotation, view: "matches" }));
  } else {
    go(link({ view: "list" }));
    listBox.dispatchEvent(new Event("input")); // The view may have been the list already.
  }
});
