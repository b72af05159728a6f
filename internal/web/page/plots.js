// A dispersion plot: a strip for each pattern, from the start of a document to its end.

import { get } from "./api.js";
import { amount, byId, make } from "./dom.js";
import { allPatterns, go, link } from "./state.js";

const plots = byId("plots", HTMLElement);
const height = 24;

/**
 * @param {import("./state.js").State} state
 * @param {AbortSignal} signal
 * @param {number} [limit] how many documents
 */
export async function showPlots(state, signal, limit = 3) {
  const bins = Math.max(60, Math.round(plots.clientWidth / 3.5));
  const answer = await get("dispersion", [...allPatterns(state), ["limit", limit], ["bins", bins]], signal);
  plots.replaceChildren();
  for (const doc of answer.documents) {
    plots.append(make("h2", "", doc.path), ...doc.series.map((series, i) => strip(doc.path, series, i, answer.bins)));
  }
  const others = answer.count - answer.documents.length;
  if (others > 0 && limit < 100) {
    const more = make("button", "", `Plot ${amount(Math.min(others, 100 - limit), "more document", "more documents")}`);
    more.onclick = () => showPlots(state, signal, 100).catch(() => more.remove());
    plots.append(more);
  }
}

export function clearPlots() {
  plots.replaceChildren();
}

/**
 * @param {string} path
 * @param {import("./api.js").Series} series
 * @param {number} colour
 * @param {number} bins
 */
function strip(path, series, colour, bins) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const bars = document.createElementNS("http://www.w3.org/2000/svg", "path");
  const most = Math.max(...series.bins.map((b) => b.count));
  const bar = (/** @type {{bin: number, count: number}} */ b) => {
    const tall = height * (0.2 + 0.8 * b.count / most);
    return `M${b.bin} ${height}v${-tall}h0.8v${tall}z`;
  };
  bars.setAttribute("d", series.bins.map(bar).join(""));
  svg.append(bars);
  svg.setAttribute("viewBox", `0 0 ${bins} ${height}`);
  svg.setAttribute("preserveAspectRatio", "none");
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", `Where ${series.pattern} occurs in ${path}`);
  svg.onclick = (event) => {
    const box = svg.getBoundingClientRect();
    const clicked = (event.clientX - box.left) / box.width * bins - 0.5;
    const [nearest] = series.bins.toSorted((a, b) => Math.abs(a.bin - clicked) - Math.abs(b.bin - clicked));
    if (nearest) go(link({ path, at: nearest.first }));
  };
  return make("div", `strip series-${colour}`, make("span", "", series.pattern), svg, make("span", "", series.count.toLocaleString("en")));
}
