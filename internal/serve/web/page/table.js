// Builds a table in which each row is a link.

import { anchor, make } from "./dom.js";
import { addPage } from "./pane.js";
import { numeral } from "./text.js";

/** @typedef {{name: string, href: string, figures: number[]}} Row */
/** @typedef {readonly [heading: string, decimals: number]} Column */

/**
 * @param {string} names the heading of the first column
 * @param {readonly Column[]} columns one for each figure
 * @param {Row[]} rows
 */
export function addTable(names, columns, rows) {
  if (rows.length === 0) return;
  const elements = new Map(rows.map((row) => [row, make("tr", "",
    make("td", "", anchor(row.href, "", make("bdi", "", row.name))), ...row.figures.map((figure, i) => make("td", "", numeral(figure, columns[i][1]))))]));
  const body = make("tbody", "", ...elements.values());
  const headings = [names, ...columns.map(([heading]) => heading)].map((heading) => make("th", "", make("button", "", heading)));
  for (const [i, heading] of headings.entries()) {
    const compare = (/** @type {Row} */ a, /** @type {Row} */ b) => i === 0 ? a.name.localeCompare(b.name) : a.figures[i - 1] - b.figures[i - 1];
    heading.onclick = () => {
      // Names start from A, and figures from the greatest.
      const isAscending = heading.ariaSort ? heading.ariaSort === "descending" : i === 0;
      for (const other of headings) other.ariaSort = null;
      heading.ariaSort = isAscending ? "ascending" : "descending";
      body.replaceChildren(...rows.toSorted((a, b) => isAscending ? compare(a, b) : compare(b, a)).flatMap((row) => elements.get(row) ?? []));
    };
  }
  const table = make("table", "", make("thead", "", make("tr", "", ...headings)), body);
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
