import { el } from "../core/element.js";
import { count } from "../core/format.js";
import { deltasOf } from "../model/differences.js";
import { drawIcon } from "./icons.js";

/**
 * What was added to an entry, and what was removed.
 *
 * @param {Pick<Api.Difference, "before" | "after">} difference
 * @param {number} [most]
 */
export function deltaList(difference, most = Infinity) {
  const deltas = deltasOf(difference);
  const items = deltas
    .slice(0, most)
    .map(({ sign, field, text }) =>
      deltaItem(sign, el("span.muted", field), " ", el("code", text)),
    );
  return el(
    "ul.deltas",
    items,
    deltas.length > most && el("li.muted", `and ${count(deltas.length - most)} more`),
  );
}

/**
 * @param {"added" | "removed"} sign
 * @param {...View} content
 */
export function deltaItem(sign, ...content) {
  return el(
    "li",
    { class: sign },
    drawIcon(sign === "added" ? "plus" : "minus"),
    el("span.unseen", `${sign} `),
    el("span", ...content),
  );
}
