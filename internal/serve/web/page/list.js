// Shows a count for each pattern of a pasted list.

import { countEach } from "./api.js";
import { amount, byId } from "./dom.js";
import { begin, offerRoute } from "./pane.js";
import { matching, scope } from "./params.js";
import { link } from "./state.js";
import { addTable } from "./table.js";

export const listBox = byId("patterns", HTMLTextAreaElement);
const mostRows = 2000;

/**
 * @param {import("./state.js").State} state
 * @param {AbortSignal} signal
 */
export async function showList(state, signal) {
  const params = [...matching(state), ...scope(state)];
  const body = listBox.value;
  const counts = await countEach(body, params, signal);
  begin(amount(counts.length, "pattern", "patterns") + (counts.length > mostRows ? `; the first ${mostRows} are shown, and all are in the CSV` : ""));
  addTable("Pattern", [["Matches", 0]], counts.slice(0, mostRows).map(({ pattern, count }) => ({
    name: pattern, href: link({ q: pattern, view: "matches" }), figures: [count],
  })));
  if (counts.length > 0) offerRoute("counts", "batch", params, { method: "POST", body });
}
