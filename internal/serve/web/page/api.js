// Calls the server's API, as docs/server.md describes it.

/**
 * @typedef {{path: string, size: number, format?: string, title?: string, author?: string}} Doc
 * @typedef {Doc & {count: number, words?: number}} Share
 * @typedef {{documents: Share[], folders: Share[], authors?: {author: string, count: number}[], count: number}} Breakdown
 * @typedef {{text: string, count?: number, options: {loose?: boolean, letters?: boolean, regexp?: boolean, author?: string[]}}} Retry
 * @typedef {{cause: string, message: string, retries?: Retry[]}} Hint
 * @typedef {{path: string, title?: string, start: number, end: number, line: number, text: string, marks: [number, number][], page?: number, section?: string}} Passage
 * @typedef {{passages: Passage[], corrections: {typed: string, words: string[]}[], unembedded_bytes?: number, hints?: Hint[]}} Ranking
 * @typedef {{words: ({text: string} & Record<string, number>)[], hints?: Hint[]}} WordList
 * @typedef {{start: number, page?: number, section?: string}} Place
 * @typedef {{previous?: number, next?: number, number: number, count: number}} Neighbours
 * @typedef {{path: string, title?: string, line: number, start: number, text: string, before: string, after: string, page?: number, section?: string}} Match
 * @typedef {{matches: Match[], count?: number, hints?: Hint[]}} Found
 * @typedef {{pattern: string, count: number, bins: {bin: number, count: number, first: number}[]}} Series
 * @typedef {{documents: (Doc & {series: Series[]})[], count: number, bins: number}} Dispersion
 * @typedef {{start: number, text: string, pattern?: string}} Part
 * @typedef {Doc & {start: number, end: number, text: string, parts?: Part[]}} Stretch
 * @typedef {[string, string | number][]} Params
 */

/**
 * @param {string} route
 * @param {Params} params
 * @param {RequestInit} init
 */
export async function request(route, params, init) {
  const query = new URLSearchParams(params.map(([name, value]) => [name, String(value)]));
  const response = await fetch(`api/${route}?${query}`, init).catch((error) => {
    throw error instanceof TypeError ? new Error("The server does not answer.") : error;
  });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

/**
 * @typedef {{
 *   search: Found, rank: Ranking, dispersion: Dispersion, breakdown: Breakdown, words: WordList, collocates: WordList, keywords: WordList,
 *   documents: {documents: Doc[], count: number, embedding_model?: string}, complete: {suggestions: {text: string}[]},
 *   text: Stretch, contents: Doc & {contents: Place[]}, neighbours: Neighbours,
 * }} Answers
 */

/**
 * @template {keyof Answers} Route
 * @param {Route} route
 * @param {Params} params
 * @param {AbortSignal} signal
 * @returns {Promise<Answers[Route]>}
 */
export async function get(route, params, signal) {
  const answer = await (await request(route, params, { signal })).json();
  signal.throwIfAborted();
  return answer;
}

/**
 * Returns the count of each of some lines.
 * @param {string} patterns
 * @param {Params} params
 * @param {AbortSignal} signal
 * @returns {Promise<{pattern: string, count: number}[]>}
 */
export async function countEach(patterns, params, signal) {
  const { counts } = await (await request("batch", [...params, ["no-suggest", "true"]], { method: "POST", body: patterns, signal })).json();
  signal.throwIfAborted();
  return counts;
}

/** Latest lets only the newest of a series of requests finish. */
export class Latest {
  #controller = new AbortController();

  get signal() {
    return this.#controller.signal;
  }

  restart() {
    this.#controller.abort();
    this.#controller = new AbortController();
    return this.signal;
  }
}
