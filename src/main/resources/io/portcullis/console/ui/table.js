import { useRef } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { el } from "../core/element.js";
import { count } from "../core/format.js";
import { setFilters, useQuery } from "../core/router.js";
import { button } from "./buttons.js";
import { callout, whenLoaded } from "./states.js";

/**
 * @template T
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: T) => View} cell
 * @property {"number" | "actions" | "tight"} [kind]
 */

/**
 * @template T
 * @param {T[]} rows
 * @param {(Column<T> | false)[]} columns
 * @param {(row: T) => string | number} [keyOf] keeps the focus with its row when rows move
 */
export function dataTable(rows, columns, keyOf) {
  const shown = columns.filter((it) => it !== false);
  const heads = shown.map(({ title, kind }) =>
    el("th", { scope: "col", class: kind }, kind === "actions" ? el("span.unseen", title) : title),
  );
  const body = rows.map((row) =>
    el(
      "tr",
      { key: keyOf?.(row) },
      shown.map(({ title, cell, kind }) =>
        el("td", { class: kind, "data-title": title }, cell(row)),
      ),
    ),
  );
  return el("div.table", el("table", el("thead", el("tr", heads)), el("tbody", body)));
}

/**
 * One page of a list, with the way to the others.
 *
 * @template T
 * @param {import("../core/loading.js").Loading<Api.Page<T>>} loading
 * @param {{ columns: (Column<T> | false)[], empty: View, keyOf: (row: T) => string | number }} layout
 */
export function pagedTable(loading, { columns, empty, keyOf }) {
  return whenLoaded(loading, ({ items, next }) => [
    items.length > 0
      ? dataTable(items, columns, keyOf)
      : next
        ? callout("info", "Nothing so far. The next page searches further.")
        : empty,
    h(Pager, { next, shown: items.length, busy: loading.busy }),
  ]);
}

/**
 * Cursors lead only forwards, so the way back is remembered.
 *
 * @param {{ next?: string, shown: number, busy: boolean }} props
 */
function Pager({ next, shown, busy }) {
  const { cursor } = useQuery();
  const earlier = useRef(
    /** @type {Map<string | undefined, string | undefined>} */ (new Map()),
  ).current;
  if (!cursor && !next) return null;
  /** @param {string | undefined} to */
  const turn = (to) => {
    setFilters({ cursor: to });
    scrollTo(0, 0);
  };
  const forward = () => {
    if (busy) return;
    earlier.set(next, cursor);
    turn(next);
  };
  return el(
    "nav.pager",
    { "aria-label": "Pages" },
    el("span.muted", `${count(shown)} on this page`),
    button(
      !cursor || earlier.has(cursor) ? "Previous" : "First page",
      () => turn(earlier.get(cursor)),
      { disabled: !cursor },
    ),
    button("Next", forward, { disabled: !next }),
  );
}
