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
 * @param {string} href
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function anchor(href, className, ...children) {
  const element = make("a", className, ...children);
  element.href = href;
  return element;
}

/**
 * Marks a part of the page as showing the answer to an earlier search, or as being up to date.
 * @param {HTMLElement} element
 * @param {boolean} isStale
 */
export function setStale(element, isStale) {
  element.ariaBusy = isStale ? "true" : null;
}

/**
 * Has the browser save a file.
 * @param {string} name
 * @param {Blob} content
 */
export function save(name, content) {
  const element = anchor(URL.createObjectURL(content), "");
  element.download = name;
  element.click();
  setTimeout(() => URL.revokeObjectURL(element.href), 60000);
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
