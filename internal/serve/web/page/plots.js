// Draws dispersion plots: a strip for each pattern, from the start of a document to its end.

import { get } from "./api.js";
import { amount, byId, make, save, setStale } from "./dom.js";
import { allPatterns, scope } from "./params.js";
import { go, link } from "./state.js";
import { nameOf, numeral } from "./text.js";

/** @typedef {import("./api.js").Series} Series */

export const plots = byId("plots", HTMLElement);
const panel = byId("plotting", HTMLDetailsElement);
panel.open = matchMedia("(min-width: 821px)").matches; // On a phone they would push the first match off the screen.
const height = 28;
const ticks = ["0%", "25%", "50%", "75%", "100%"];

/**
 * @param {import("./state.js").State} state
 * @param {boolean} letters
 * @param {AbortSignal} signal
 * @param {number} [limit] how many documents
 */
export async function showPlots(state, letters, signal, limit = 3) {
  const bins = Math.min(2000, Math.max(60, Math.round((panel.parentElement?.clientWidth ?? 0) / 3.5)));
  const answer = await get("dispersion", [...allPatterns(state, letters), ...scope(state), ["limit", limit], ["bins", bins]], signal);
  clearPlots();
  if (answer.documents.length === 0) return;
  // Every strip has the same scale, so that heights can be compared.
  const top = answer.documents.flatMap((doc) => doc.series).flatMap((series) => series.bins).reduce((most, bin) => Math.max(most, bin.count), 1);
  for (const doc of answer.documents) {
    plots.append(make("h2", "", nameOf(doc)), ...doc.series.map((series, i) => strip(doc.path, series, i, bins, top)));
  }
  const legend = `Each bar is 1/${bins} of a document. The full height is ${amount(top, "match", "matches")}.`;
  const download = make("button", "", "Download SVG");
  download.onclick = () => save("plot.svg", new Blob([toXML(picture(answer, top, legend))], { type: "image/svg+xml" }));
  const foot = make("p", "legend", make("span", "", legend), download);
  plots.append(make("div", "strip axis", make("span", ""), make("div", "", ...ticks.map((tick) => make("span", "", tick)))), foot);
  const others = answer.count - answer.documents.length;
  if (others > 0 && limit < 100) {
    const more = make("button", "", `Plot ${amount(Math.min(others, 100 - limit), "more document", "more documents")}`);
    more.onclick = () => showPlots(state, letters, signal, 100).catch(() => more.remove());
    foot.append(more);
  }
}

export function clearPlots() {
  plots.replaceChildren();
  setStale(plots, false);
}

/** Matches what XML 1.0 forbids even as a reference: most controls, lone surrogates, U+FFFE and U+FFFF. */
const notXML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/**
 * Writes a picture as a file. XMLSerializer passes on characters that no reader of XML accepts.
 * @param {Element} svg
 */
function toXML(svg) {
  return new XMLSerializer().serializeToString(svg).replace(notXML, "\uFFFD");
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * Draws a series, in units of one bin across.
 * @param {Series} series
 * @param {number} bins
 * @param {number} top the count of a full bar
 * @param {Record<string, string | number>} attributes
 */
function bars(series, bins, top, attributes) {
  const least = 1.5; // A shorter bar would hide a lone match.
  const d = series.bins.map(({ bin, count }) => `M${bin} ${height}v${-Math.max(least, height * count / top)}h0.8V${height}z`).join("");
  return shape("svg", { viewBox: `0 0 ${bins} ${height}`, preserveAspectRatio: "none", ...attributes }, shape("path", { d }));
}

/**
 * @param {string} path
 * @param {Series} series
 * @param {number} colour
 * @param {number} bins
 * @param {number} top
 */
function strip(path, series, colour, bins, top) {
  const svg = bars(series, bins, top, { role: "img", "aria-label": `Where ${series.pattern} occurs in ${path}` });
  svg.onclick = (event) => {
    const box = svg.getBoundingClientRect();
    const clicked = (event.clientX - box.left) / box.width * bins - 0.5;
    const [nearest] = series.bins.toSorted((a, b) => Math.abs(a.bin - clicked) - Math.abs(b.bin - clicked));
    if (nearest) go(link({ path, at: nearest.first }));
  };
  return make("div", `strip series-${colour}`, make("bdi", "", series.pattern), svg, make("span", "", numeral(series.count)));
}

/**
 * Draws all the plots as one picture that needs no style sheet.
 * @param {import("./api.js").Dispersion} answer
 * @param {number} top
 * @param {string} legend
 */
function picture({ documents, bins }, top, legend) {
  const colours = ["#b4431c", "#1c66a8", "#2f7a3c", "#8445a8", "#866500", "#0b7575"];
  const [x, width] = [140, 760];
  const parts = [];
  let y = 0;
  for (const doc of documents) {
    parts.push(shape("text", { x: 10, y: (y += 30) - 8, "font-weight": 600 }, nameOf(doc)));
    for (const [i, series] of doc.series.entries()) {
      parts.push(shape("g", { fill: colours[i] },
        shape("rect", { x, y, width, height, fill: "#f1eadb" }), bars(series, bins, top, { x, y, width, height }),
        shape("text", { x: 10, y: y + 19 }, [...series.pattern].slice(0, 18).join("")), shape("text", { x: x + width + 10, y: y + 19 }, numeral(series.count))));
      y += height + 4;
    }
  }
  parts.push(...ticks.map((tick, i) => shape("text", { x: x + width * i / (ticks.length - 1), y: y + 14, "text-anchor": "middle" }, tick)));
  parts.push(shape("text", { x, y: y + 36 }, legend));
  const size = { width: x + width + 90, height: y + 48 };
  return shape("svg", { ...size, "font-family": "sans-serif", "font-size": 13 }, shape("rect", { ...size, fill: "#fff" }), ...parts);
}
