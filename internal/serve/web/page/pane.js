// Manages the pane that every view fills: its status line, its rows, and the buttons for more and for CSV.

import { request } from "./api.js";
import { byId, make, save, setStale, tell } from "./dom.js";

export const status = byId("status", HTMLElement);
export const advice = byId("advice", HTMLElement);
export const lines = byId("lines", HTMLElement);
const finder = byId("finder", HTMLElement);
const more = byId("more", HTMLButtonElement);
const download = byId("download", HTMLButtonElement);

/** @type {(() => Promise<void>) | undefined} */
let nextPage;
/** @type {Promise<void> | undefined} */
let loading;

/**
 * Empties the pane for new results, and sets the status line.
 * @param {unknown} news
 */
export function begin(news) {
  tell(status, news);
  advice.replaceChildren();
  setStale(lines, false);
  lines.replaceChildren();
  lines.className = "";
  more.hidden = download.hidden = true;
  nextPage = loading = undefined;
  finder.scrollTop = 0;
}

/**
 * Adds some results as one block, which the browser lays out only when it is near the screen.
 * @param {HTMLElement[]} elements
 * @param {() => Promise<void>} [next] loads the next page of results
 */
export function addPage(elements, next) {
  const page = make("div", "page", ...elements);
  // Only one row is a stop for the Tab key. The arrows go through the others.
  for (const row of page.querySelectorAll("a")) row.tabIndex = -1;
  lines.append(page);
  if (!lines.querySelector("a[tabindex='0']")) lines.querySelector("a")?.setAttribute("tabindex", "0");
  nextPage = next;
  more.hidden = !next;
}

/** Adds the next page, if there is one. */
export function loadMore() {
  if (lines.ariaBusy) return undefined;
  const page = loading ?? nextPage?.().catch((error) => tell(status, error)).finally(() => {
    if (loading === page) loading = undefined;
  });
  loading = page;
  return page;
}

/**
 * Shows a button that downloads the results as CSV.
 * @param {string} name
 * @param {() => Promise<Blob | string>} content
 */
export function offerCSV(name, content) {
  download.hidden = false;
  // The byte order mark tells a spreadsheet that this is UTF-8.
  download.onclick = () => content().then((csv) => save(`${name}.csv`, new Blob(["\ufeff", csv], { type: "text/csv" })), (error) => tell(status, error));
}

/**
 * Shows a button that downloads a route's response as CSV.
 * @param {string} name
 * @param {string} route
 * @param {import("./api.js").Params} params
 * @param {RequestInit} [init]
 */
export function offerRoute(name, route, params, init = {}) {
  offerCSV(name, async () => (await request(route, [...params, ["csv", "true"]], init)).blob());
}

more.onclick = loadMore;
new IntersectionObserver(([end]) => end.isIntersecting && loadMore(), { root: finder, rootMargin: "600px" }).observe(more);
lines.addEventListener("focusin", ({ target }) => {
  if (!(target instanceof HTMLAnchorElement)) return;
  lines.querySelector("a[tabindex='0']")?.setAttribute("tabindex", "-1");
  target.tabIndex = 0;
});
