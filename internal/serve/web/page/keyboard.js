// Handles the keyboard, and the links that change the page without reloading it.

import { box, focusBox, pin } from "./controls.js";
import { lines, loadMore } from "./pane.js";
import { steps } from "./readertools.js";
import { current, go, link } from "./state.js";

/** @param {number} by */
async function moveFocus(by) {
  const facets = document.activeElement?.closest("#facets");
  const stops = () => [...facets ? [] : [box], ...(facets ?? lines).querySelectorAll("a")];
  const wanted = Math.max(0, stops().findIndex((stop) => stop === document.activeElement)) + by;
  if (wanted === stops().length && !facets) await loadMore();
  const next = stops()[wanted];
  next?.focus();
  if (next instanceof HTMLAnchorElement && next.matches(".line, .passage") && current().path) follow(next, true);
}

/**
 * Follows a link. The state may have changed since the link was made, so only the parameters that the link is about are taken.
 * @param {HTMLAnchorElement} anchor
 * @param {boolean} replace
 */
function follow(anchor, replace) {
  const url = new URL(anchor.href);
  if (anchor.matches(".line, .passage, .document")) {
    lines.querySelector("[aria-current]")?.removeAttribute("aria-current");
    anchor.ariaCurrent = "true";
  } else if (!anchor.closest("h1")) {
    const now = new URLSearchParams(location.search);
    for (const name of ["path", "at", "until", "read"]) {
      url.searchParams.delete(name);
      if (now.has(name)) url.searchParams.set(name, now.get(name) ?? "");
    }
  }
  go(url.href, replace);
}

document.addEventListener("click", (event) => {
  const { target } = event;
  const anchor = target instanceof Element && (target.closest("a") ?? target.closest("tbody tr")?.querySelector("a"));
  if (!anchor || anchor.download || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  follow(anchor, false);
});

document.onkeydown = (event) => {
  const { key, target } = event;
  const element = target instanceof Element ? target : document.body;
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const isFree = !element.matches("textarea, select, input:not([type=checkbox])");
  const moves = (isFree || target === box) && !element.closest("#reader");
  if (key === "/" && isFree) focusBox();
  else if (key === "Enter" && event.shiftKey && target === box) pin();
  else if (key === "Escape" && current().path) go(link({ path: "" }));
  else if ((key === "n" || key === "p") && isFree && current().path) steps[key === "n" ? "next" : "previous"].click();
  else if (key === "ArrowDown" && moves) moveFocus(1);
  else if (key === "ArrowUp" && moves) moveFocus(-1);
  else return;
  event.preventDefault();
};
