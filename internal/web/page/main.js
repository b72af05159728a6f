// Ties the controls and the keyboard to the URL, and the URL to the panes.

import { byId, make } from "./dom.js";
import { listBox, showList } from "./list.js";
import { showReader } from "./reader.js";
import { showResults } from "./results.js";
import { allPatterns, current, go, link, mostPinned } from "./state.js";

const box = byId("q", HTMLInputElement);
const edits = byId("edits", HTMLSelectElement);
const listButton = byId("show-list", HTMLButtonElement);
const switches = {
  loose: byId("loose", HTMLInputElement),
  ignoreCase: byId("ignore-case", HTMLInputElement),
  word: byId("word", HTMLInputElement),
  regexp: byId("regexp", HTMLInputElement),
};
const switchNames = /** @type {(keyof typeof switches)[]} */ (Object.keys(switches));

let shown = { finder: "", reader: "" };
let typing = 0;

function render() {
  const state = current();
  document.title = state.q ? `${state.q} – Concord` : "Concord";
  if (box.value !== state.q && !typing) box.value = state.q;
  for (const name of switchNames) switches[name].checked = state[name];
  switches.ignoreCase.disabled = state.loose;
  edits.value = state.edits;
  edits.disabled = state.regexp;
  listButton.ariaPressed = String(state.list);
  byId("list", HTMLElement).hidden = !state.list;
  byId("results", HTMLElement).hidden = state.list;
  byId("pinned", HTMLElement).replaceChildren(...state.pinned.map((pattern, i) => {
    const chip = make("button", `series-${i}`, `${pattern} ×`);
    chip.ariaLabel = `Stop comparing with ${pattern}`;
    chip.onclick = () => go(link({ pinned: state.pinned.toSpliced(i, 1) }));
    return chip;
  }));

  const search = JSON.stringify([allPatterns(state), state.q]);
  const wanted = { finder: search + state.list, reader: search + JSON.stringify([state.path, state.at]) };
  if (wanted.reader !== shown.reader) showReader(state);
  if (wanted.finder !== shown.finder) (state.list ? showList : showResults)(state);
  shown = wanted;
}

/**
 * Runs action once the keys have been still for a moment.
 * @param {() => void} action
 */
function afterTyping(action) {
  clearTimeout(typing);
  typing = setTimeout(() => {
    typing = 0;
    action();
  }, 90);
}

function searchNow() {
  clearTimeout(typing);
  typing = 0;
  go(link({ q: box.value, list: false }), true);
}

function focusBox() {
  box.focus();
  box.select();
}

function pin() {
  searchNow();
  const { q, pinned } = current();
  if (q) go(link({ q: "", pinned: [...new Set([...pinned, q])].slice(-mostPinned) }));
  focusBox();
}

/** @param {number} by */
function moveFocus(by) {
  const stops = [box, ...[...document.querySelectorAll("#finder a")].filter((a) => a instanceof HTMLElement).filter((a) => a.offsetParent)];
  const next = stops[stops.findIndex((stop) => stop === document.activeElement) + by];
  next?.focus();
  if (next instanceof HTMLAnchorElement && next.matches(".line") && current().path) follow(next, true);
}

/**
 * @param {HTMLAnchorElement} anchor
 * @param {boolean} replace
 */
function follow(anchor, replace) {
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  anchor.ariaCurrent = "true";
  go(anchor.href, replace);
}

box.oninput = () => afterTyping(searchNow);
listBox.oninput = () => afterTyping(() => showList(current()));
box.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text") ?? "";
  if (!/\S\s*[\r\n]\s*\S/.test(text)) return;
  event.preventDefault();
  listBox.value = text;
  shown.finder = "";
  go(link({ list: true }));
});
byId("search", HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  searchNow();
};
byId("pin", HTMLButtonElement).onclick = pin;
byId("close", HTMLButtonElement).onclick = () => go(link({ path: "" }));
listButton.onclick = () => go(link({ list: !current().list }));
edits.onchange = () => go(link({ edits: edits.value }), true);
for (const name of switchNames) switches[name].onchange = () => go(link({ [name]: switches[name].checked }), true);

byId("finder", HTMLElement).onclick = (event) => {
  const anchor = event.target instanceof Element && event.target.closest("a");
  if (!anchor || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  follow(anchor, false);
};

document.onkeydown = (event) => {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || target === listBox || target === edits) return;
  const reading = target instanceof Element && target.closest("#reader");
  if (key === "/" && target !== box) focusBox();
  else if (key === "Enter" && event.shiftKey && target === box) pin();
  else if (key === "Escape" && current().path) go(link({ path: "" }));
  else if (key === "ArrowDown" && !reading) moveFocus(1);
  else if (key === "ArrowUp" && !reading) moveFocus(-1);
  else return;
  event.preventDefault();
};

addEventListener("popstate", render);
render();
