// The concordance, or with nothing to search for, the shelf of documents.

import { get, Latest } from "./api.js";
import { amount, byId, make, tell } from "./dom.js";
import { clearPlots, showPlots } from "./plots.js";
import { link, options, patterns } from "./state.js";

/** @typedef {import("./state.js").State} State */

const status = byId("status", HTMLElement);
const lines = byId("lines", HTMLElement);
const more = byId("more", HTMLButtonElement);
const latest = new Latest();
const pageSize = 100;

/** @param {State} state */
export async function showResults(state) {
  const signal = latest.restart();
  if (patterns(state).length === 0) clearPlots();
  else showPlots(state, signal).catch(() => signal.aborted || clearPlots()); // the search reports the cause
  await turnPage(0);

  /** @param {number} offset */
  async function turnPage(offset) {
    more.onclick = null;
    try {
      const total = await (state.q ? addMatches : addDocuments)(state, offset, signal);
      more.hidden = offset + pageSize >= total;
      more.onclick = () => turnPage(offset + pageSize);
    } catch (error) {
      if (signal.aborted) return;
      tell(status, error);
      lines.replaceChildren();
      more.hidden = true;
    }
  }
}

/**
 * @param {State} _state
 * @param {number} offset
 * @param {AbortSignal} signal
 */
async function addDocuments(_state, offset, signal) {
  const { documents, count } = await get("documents", [["limit", pageSize], ["offset", offset]], signal);
  if (offset === 0) lines.replaceChildren();
  tell(status, `${amount(count, "document", "documents")}. Type to search, or open one to read.`);
  for (const doc of documents) {
    const row = make("a", "document", doc.path, make("span", "", `${Math.ceil(doc.size / 1000).toLocaleString("en")} kB`));
    row.href = link({ path: doc.path, at: 0 });
    lines.append(row);
  }
  return count;
}

/**
 * @param {State} state
 * @param {number} offset
 * @param {AbortSignal} signal
 */
async function addMatches(state, offset, signal) {
  const found = await get("search", [["q", state.q], ...options(state), ["kwic", "true"], ["limit", pageSize], ["offset", offset]], signal);
  if (offset === 0) lines.replaceChildren();
  lines.className = `series-${patterns(state).indexOf(state.q)}`;
  tell(status, amount(found.count, "match", "matches") + (found.suggestions.length ? ". Did you mean" : ""));
  for (const { text, count } of found.suggestions) {
    const offer = make("a", "", text);
    offer.href = link({ q: text });
    status.append(offer, ` (${count.toLocaleString("en")})`);
  }
  let heading = [...lines.querySelectorAll("h2")].at(-1)?.textContent;
  for (const match of found.matches) {
    const title = match.section ? `${match.path} · ${match.section}` : match.path;
    if (title !== heading) lines.append(make("h2", "", heading = title));
    lines.append(line(match));
  }
  return found.count;
}

/** @param {import("./api.js").Match} match */
function line(match) {
  const row = make("a", "line",
    make("span", "before", make("span", "", match.before)),
    make("span", "after", make("mark", "", match.text.slice(0, 300).replace(/\s+/g, " ")), match.after),
    make("span", "place", match.page ? `p. ${match.page}` : String(match.line)));
  row.href = link({ path: match.path, at: match.start });
  return row;
}
