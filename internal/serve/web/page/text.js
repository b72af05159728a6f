// Formats the text and the names of documents for display.

const rightToLeft = /[\p{Script=Hebrew}\p{Script=Arabic}\p{Script=Syriac}\p{Script=Thaana}\p{Script=Nko}]/gu;

/**
 * Returns the direction of most of the letters in a text. The first letter, which browsers go by, may belong to a foreign name.
 * @param {string} text
 */
export function directionOf(text) {
  return 2 * (text.match(rightToLeft)?.length ?? 0) > (text.match(/[\p{L}\p{M}]/gu)?.length ?? 0) ? "rtl" : "ltr";
}

/** @param {string} path */
export function baseName(path) {
  return path.split(/[/\\]/).at(-1) || path;
}

/** @param {{path: string, title?: string}} doc */
export function nameOf(doc) {
  return doc.title || baseName(doc.path);
}

/** @param {{section?: string, page?: number}} place */
export function placeName({ section, page }) {
  return [section, page && `p. ${page}`].filter(Boolean).join(", ");
}

/**
 * @param {number} n
 * @param {number} [decimals]
 */
export function numeral(n, decimals = 0) {
  return n.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/**
 * Returns a search in quotation marks, cut short if it is long.
 * @param {string} q
 */
export function quoted(q) {
  const letters = [...q];
  return `“${letters.length > 80 ? `${letters.slice(0, 40).join("")}…${letters.slice(-39).join("")}` : q}”`;
}
