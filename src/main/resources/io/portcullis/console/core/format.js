const NUMBER = new Intl.NumberFormat("en");
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const SECOND = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

/**
 * A number, with its noun if one is given.
 *
 * @param {number} number
 * @param {string} [one]
 * @param {string} [many]
 */
export function count(number, one, many = `${one}s`) {
  return NUMBER.format(number) + (one ? ` ${number === 1 ? one : many}` : "");
}

/**
 * An instant in the reader's zone.
 *
 * @param {string | number} instant
 * @param {{ seconds?: boolean }} [options]
 */
export function localTime(instant, { seconds } = {}) {
  return (seconds ? SECOND : MOMENT).format(new Date(instant));
}

/**
 * The API's details are clauses.
 *
 * @param {string} clause
 */
export function asSentence(clause) {
  return clause.charAt(0).toUpperCase() + clause.slice(1) + (/[.?]$/.test(clause) ? "" : ".");
}

/**
 * Whether any of the texts contains a search, in any case.
 *
 * @param {string | undefined} search
 * @param {...(string | undefined)} texts
 */
export function matchesSearch(search, ...texts) {
  return !search || texts.some((text) => text?.toLowerCase().includes(search.toLowerCase()));
}
