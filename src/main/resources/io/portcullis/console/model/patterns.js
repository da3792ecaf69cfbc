/*
 * Patterns as docs/model.md defines them. The matrix has too many cells to ask the API about each,
 * so this repeats the engine's matching, for display only. A browser test holds the two together.
 */

const RESERVED = "portcullis";
const MOST_SPELLINGS = 100;

/**
 * Each segment is a list of names, or null for any name. An open pattern ends in `**`.
 *
 * @typedef {{ segments: (string[] | null)[], open: boolean, wild: boolean }} Pattern
 */

/** @param {string} permission */
export function segmentsOf(permission) {
  return permission.split(/[.: ]/);
}

/**
 * @param {string} text
 * @returns {Pattern}
 */
export function parsePattern(text) {
  const parts = segmentsOf(text === "*" ? "**" : text);
  const open = parts.at(-1) === "**";
  const segments = parts
    .slice(0, open ? -1 : undefined)
    .map((it) => (it === "*" ? null : it.split(",")));
  return { segments, open, wild: text.includes("*") };
}

/**
 * How a deny reads a pattern.
 *
 * @param {Pattern} pattern
 * @param {string[]} permission its segments
 */
export function patternMatches({ segments, open }, permission) {
  return (
    (open ? permission.length > segments.length : permission.length === segments.length) &&
    segments.every((names, i) => names === null || names.includes(permission[i] ?? ""))
  );
}

/**
 * How an allow reads it: no wildcard stands for the admin API's first segment.
 *
 * @param {Pattern} pattern
 * @param {string[]} permission
 */
export function patternConfers(pattern, permission) {
  return (
    patternMatches(pattern, permission) && (permission[0] !== RESERVED || !!pattern.segments[0])
  );
}

/**
 * The permissions that a pattern names outright. None if it has a wildcard, or names very many.
 *
 * @param {Pattern} pattern
 */
export function spelledOut({ segments, wild }) {
  const lists = segments.map((names) => names ?? []);
  if (wild || lists.reduce((total, names) => total * names.length, 1) > MOST_SPELLINGS) return [];
  return lists.reduce((heads, names) =>
    heads.flatMap((head) => names.map((it) => `${head}.${it}`)),
  );
}
