// Chooses and punctuates the text of a citation.

/** Matches the end of what a segmenter takes for a sentence, though it is only a title or an initial. */
const abbreviation = /(?:\b(?:Mr|Mrs|Ms|Dr|St|Mme|Mlle|Messrs|Prof|Capt|Col|Gen|Rev)|\b(?!I)\p{Lu})\.\s*$/u;

/**
 * Returns the sentences of its paragraph that an element lies in.
 * @param {Element | null} element
 */
export function sentencesAround(element) {
  const paragraph = element?.closest("p");
  if (!element || !paragraph) return "";
  const before = new Range();
  before.setStart(paragraph, 0);
  before.setEndBefore(element);
  const from = before.toString().length;
  const to = from + (element.textContent?.length ?? 0);
  const text = (paragraph.textContent ?? "").replace(/\s/g, " ");
  const ends = [...new Intl.Segmenter(undefined, { granularity: "sentence" }).segment(text)]
    .filter(({ segment }) => !abbreviation.test(segment)).map(({ index, segment }) => index + segment.length);
  return text.slice(ends.findLast((end) => end <= from) ?? 0, ends.find((end) => end >= to));
}

/**
 * Puts double quotation marks around a text, once. Speech that is the whole text loses its own, and any other gets single ones.
 * @param {string} text
 */
export function inQuotationMarks(text) {
  const tidy = text.replace(/\s+/g, " ").trim();
  const inner = /^["“«]?([^"“”«»]*)["”»]?$/.exec(tidy)?.[1] ?? balanced(tidy.replace(/(?<=^|[\s([—])"|“/g, "‘").replace(/["”]/g, "’"), tidy);
  return `“${inner.trim()}”`;
}

/**
 * Opens speech that began before the text, and closes speech that goes on after it.
 * @param {string} text it has single marks
 * @param {string} original it has double marks in the same places
 */
function balanced(text, original) {
  const marks = [...original.matchAll(/["“”]/g)].map(({ index }) => text[index]);
  return `${marks[0] === "’" ? "‘" : ""}${text}${marks.at(-1) === "‘" ? "’" : ""}`;
}
