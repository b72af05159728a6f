// Builds a table in which each row is a link.

import { anchor, make } from "./dom.js";
import { addPage } from "./pane.js";

/** @typedef {{name: string, href: string, figures: string[]}} Row */

/**
 * @param {string[]} headings
 * @param {Row[]} rows
 */
export function addTable(headings, rows) {
  if (rows.length === 0) return;
  const body = make("tbody", "", ...rows.map(({ name, href, figures }) =>
    make("tr", "", make("td", "", anchor(href, "", make("bdi", "", name))), ...figures.map((figure) => make("td", "", figure)))));
  const table = make("table", "", make("thead", "", make("tr", "", ...headings.map((heading) => make("th", "", heading)))), body);
  table.id = "counts";
  addPage([table]);
}

/**
 * Writes rows as the server would, with no cell that a spreadsheet could take for a formula.
 * @param {(string | number)[][]} rows
 */
export function toCSV(rows) {
  const cell = (/** @type {string | number} */ value) =>
    typeof value === "number" ? value : `"${value.replace(/(^\s*|[;\t\r\n]"?)(?=[=+@-])/g, "$1'").replaceAll('"', '""')}"`;
  return rows.map((row) => `${row.map(cell).join(",")}\n`).join("");
}
