// Keeps the search box, the switches and the tabs in step with the URL.

import { byId, make } from "./dom.js";
import { choiceNames, current, go, link, mostPinned, views } from "./state.js";
import { baseName } from "./text.js";

/** @typedef {import("./state.js").State} State */

export const box = byId("q", HTMLInputElement);
const conditions = byId("conditions", HTMLElement);
const conditionsButton = byId("show-options", HTMLButtonElement);
const switches = {
  loose: byId("loose", HTMLInputElement),
  ignoreCase: byId("ignore-case", HTMLInputElement),
  word: byId("word", HTMLInputElement),
  regexp: byId("regexp", HTMLInputElement),
  contentWords: byId("content-words", HTMLInputElement),
  meaning: byId("meaning", HTMLInputElement),
};
const switchNames = /** @type {(keyof typeof switches)[]} */ (Object.keys(switches));
const control = (/** @type {string} */ id) => /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(id, HTMLElement));

let typing = 0;
// A burst of typing makes one history entry. These hold the URL and the time of the last typed search.
let typedTo = "";
let typedAt = -Infinity;

/** @param {State} state */
export function showControls(state) {
  document.title = state.q ? `${state.q} – Concord` : "Concord";
  if (!typing) {
    if (box.value !== state.q) box.value = state.q;
    for (const name of choiceNames.filter((name) => control(name).value !== state.choices[name])) control(name).value = state.choices[name];
  }
  for (const name of switchNames) switches[name].checked = state[name];
  switches.ignoreCase.disabled = state.loose;
  control("edits").disabled = state.regexp;
  if ((state.choices.near || state.choices.and || state.choices.not) && matchMedia("(min-width: 821px)").matches) showConditions(true);
  for (const view of views) {
    const tab = byId(`show-${view}`, HTMLAnchorElement);
    tab.href = link({ view });
    tab.ariaCurrent = view === state.view ? "page" : null;
  }
  for (const label of document.querySelectorAll("label[data-views]")) {
    label.toggleAttribute("hidden", !label.getAttribute("data-views")?.split(" ").includes(state.view) || state.view === "matches" && !state.q);
  }
  byId("pinned", HTMLElement).replaceChildren(
    ...state.pinned.map((pattern, i) => chip(`series-${i}`, pattern, `Stop comparing with ${pattern}`, { pinned: state.pinned.toSpliced(i, 1) })),
    ...state.author ? [chip("", `by ${state.author}`, `Stop keeping to ${state.author}`, { author: "" })] : [],
    ...state.inside.map((path, i) => chip("", `in ${baseName(path)}`, `Stop keeping to ${path}`, { inside: state.inside.toSpliced(i, 1) })));
}

/**
 * @param {string} className
 * @param {string} text
 * @param {string} purpose
 * @param {Partial<State>} removal
 */
function chip(className, text, purpose, removal) {
  const button = make("button", className, make("bdi", "", text), " ×");
  button.title = purpose;
  button.onclick = () => go(link(removal));
  return button;
}

/** Shows the switch for passages by meaning. */
export function offerMeaning() {
  byId("meaning-label", HTMLElement).classList.remove("unavailable");
}

/** @param {boolean} shown */
function showConditions(shown) {
  conditions.hidden = !shown;
  conditionsButton.ariaExpanded = String(shown);
}

/**
 * Runs action once the keys have been still for a moment.
 * @param {() => void} action
 */
export function afterTyping(action) {
  clearTimeout(typing);
  typing = setTimeout(() => {
    typing = 0;
    action();
  }, 25);
}

function searchNow() {
  const pause = 1500;
  clearTimeout(typing);
  typing = 0;
  const { view, q } = current();
  const choices = /** @type {State["choices"]} */ (Object.fromEntries(choiceNames.map((name) => [name, control(name).value])));
  const needsNoPattern = ["words", "keywords", "list"].includes(view) && box.value !== q;
  go(link({ q: box.value, choices, view: needsNoPattern ? "matches" : view }), location.search === typedTo && performance.now() - typedAt < pause);
  dispatchEvent(new PopStateEvent("popstate")); // A key that was typed and deleted leaves the URL as it was, and the results stale.
  typedTo = location.search;
  typedAt = performance.now();
}

function settle() {
  searchNow();
  typedAt = -Infinity;
}

export function focusBox() {
  box.focus();
  box.select();
}

export function pin() {
  settle();
  const { q, pinned } = current();
  if (q) go(link({ q: "", view: "matches", pinned: [...new Set([...pinned, q])].slice(-mostPinned) }));
  focusBox();
}

for (const each of [box, ...choiceNames.map(control)]) {
  each.oninput = () => {
    if (each instanceof HTMLInputElement) return afterTyping(searchNow);
    typedAt = -Infinity;
    settle();
  };
}
for (const name of switchNames) switches[name].onchange = () => go(link({ [name]: switches[name].checked }));
byId("search", HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  settle();
};
byId("pin", HTMLButtonElement).onclick = pin;
conditionsButton.onclick = () => showConditions(Boolean(conditions.hidden));
