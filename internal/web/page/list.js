// A count for each pattern of a pasted list.

import { Latest, request } from "./api.js";
import { amount, byId, make, tell } from "./dom.js";
import { link, options } from "./state.js";

export const listBox = byId("patterns", HTMLTextAreaElement);
const status = byId("list-status", HTMLElement);
const table = byId("counts", HTMLTableElement);
const download = byId("download", HTMLButtonElement);
const latest = new Latest();
const mostRows = 2000;

/** @param {import("./state.js").State} state */
export async function showList(state) {
  const init = { method: "POST", body: listBox.value, signal: latest.restart() };
  try {
    /** @type {{counts: {pattern: string, count: number}[]}} */
    const { counts } = await (await request("batch", options(state), init)).json();
    table.tBodies[0].replaceChildren(...counts.slice(0, mostRows).map(({ pattern, count }) => {
      const search = make("a", "", pattern);
      search.href = link({ q: pattern, list: false });
      return make("tr", "", make("td", "", search), make("td", "", count.toLocaleString("en")));
    }));
    table.hidden = download.hidden = counts.length === 0;
    tell(status, amount(counts.length, "pattern", "patterns") + (counts.length > mostRows ? `; the first ${mostRows} are shown, and all are in the CSV` : ""));
    download.onclick = () => request("batch", [...options(state), ["csv", "true"]], init).then(save).catch((error) => tell(status, error));
  } catch (error) {
    if (init.signal.aborted) return;
    table.hidden = download.hidden = true;
    tell(status, error);
  }
}

/** @param {Response} response */
async function save(response) {
  const anchor = make("a", "");
  // The byte order mark tells a spreadsheet that this is UTF-8.
  anchor.href = URL.createObjectURL(new Blob(["\ufeff", await response.blob()], { type: "text/csv" }));
  anchor.download = "counts.csv";
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60000);
}
