// Everything from a document reaches the page as a text node, never as markup.

/**
 * Returns the element of the page with this id.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {number} n
 * @param {string} one
 * @param {string} many
 */
export function amount(n, one, many) {
  return `${n.toLocaleString("en")} ${n === 1 ? one : many}`;
}

/**
 * Shows a message, or an error, in a status line.
 * @param {HTMLElement} line
 * @param {unknown} news
 */
export function tell(line, news) {
  if (news instanceof DOMException && news.name === "AbortError") return;
  line.classList.toggle("failed", news instanceof Error);
  line.textContent = news instanceof Error ? news.message : String(news);
}
