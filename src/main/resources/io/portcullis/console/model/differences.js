import { termsText } from "./grants.js";

/** What one item of a field is called. */
const ITEM_NAMES = new Map([
  ["roles", "role"],
  ["capabilities", "capability"],
  ["permissions", "permission"],
  ["attributes", "attribute"],
  ["flags", "switch"],
  ["scopes", "scope"],
]);

/** @typedef {{ sign: "added" | "removed", field: string, text: string }} Delta */

/**
 * What a change did to an entry, item by item.
 *
 * @param {Pick<Api.Difference, "before" | "after">} difference
 * @returns {Delta[]}
 */
export function deltasOf({ before = {}, after = {} }) {
  const [old, now] = [itemsOf(before), itemsOf(after)];
  /** @type {(sign: Delta["sign"], these: typeof old, others: typeof old) => Delta[]} */
  const only = (sign, these, others) =>
    [...these].filter(([id]) => !others.has(id)).map(([, item]) => ({ sign, ...item }));
  return [...only("removed", old, now), ...only("added", now, old)];
}

/** @param {Record<string, unknown>} entry */
function itemsOf(entry) {
  const items = Object.entries(entry).flatMap(([field, value]) =>
    partsOf(value).map((part) => ({ field, part })),
  );
  return new Map(
    items.map((it) => [
      JSON.stringify(it),
      { field: ITEM_NAMES.get(it.field) ?? it.field, text: textOf(it.part) },
    ]),
  );
}

/**
 * @param {unknown} value
 * @returns {unknown[]}
 */
function partsOf(value) {
  if (Array.isArray(value)) return value;
  return typeof value === "object" && value !== null
    ? Object.entries(value).map(([key, inner]) => `${key} = ${JSON.stringify(inner)}`)
    : [value];
}

/** @param {any} part */
function textOf(part) {
  const name = part?.permission ?? part?.role ?? part?.capability;
  if (typeof name === "string") return `${name} ${termsText(part)}`.trim();
  return typeof part === "string" ? part : JSON.stringify(part);
}
