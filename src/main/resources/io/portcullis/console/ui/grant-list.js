import { useId, useLayoutEffect, useMemo, useRef, useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { el } from "../core/element.js";
import { count, matchesSearch } from "../core/format.js";
import { fullGrant, termsText } from "../model/grants.js";
import { button, iconButton } from "./buttons.js";
import { AS_TYPED, ExpiryField, filterInput, suggestionList, textField } from "./fields.js";
import { drawIcon } from "./icons.js";

const MOST_ROWS = 12;

/** @typedef {{ id: number, grant: Api.FullGrant, open?: boolean, fresh?: boolean, touched?: boolean }} GrantRow */

/**
 * Edits a list of grants, with their objects, conditions and expiries. Of a long list it shows the
 * first that match a filter, and those that were added or touched.
 *
 * @param {object} props
 * @param {string} props.label
 * @param {string} props.noun such as "allow"
 * @param {string[] | null} props.suggestions
 * @param {Api.Grant[] | undefined} props.value
 * @param {(grants: Api.Grant[]) => void} props.onInput
 * @param {boolean} [props.plain] takes patterns alone
 */
export function GrantList({ label, noun, suggestions, value = [], onInput, plain }) {
  const list = useId();
  const lastId = useRef(value.length);
  const box = useRef(/** @type {HTMLElement | null} */ (null));
  const [rows, setRows] = useState(
    /** @type {GrantRow[]} */ (value.map((grant, id) => ({ id, grant: fullGrant(grant) }))),
  );
  const [long] = useState(value.length > MOST_ROWS);
  const [search, setSearch] = useState("");
  const shown = rows
    .filter((it) => it.touched || matchesSearch(search.trim(), it.grant.permission))
    .filter((it, i) => it.touched || i < MOST_ROWS);
  const options = useMemo(() => suggestionList(list, suggestions ?? []), [suggestions]);
  useLayoutEffect(() => {
    if (rows.at(-1)?.fresh)
      box.current?.querySelector("li:last-child input")?.closest("input")?.focus();
  }, [lastId.current]);

  /** @param {GrantRow[]} next */
  const update = (next) => {
    setRows(next);
    onInput(next.map((row) => tidyGrant(row.grant)));
  };
  /** @param {GrantRow} row */
  const show = (row) => {
    /** @param {Partial<GrantRow>} change */
    const set = (change) =>
      update(rows.map((it) => (it === row ? { ...row, ...change, touched: true } : it)));
    const { grant, open } = row;
    const input = el("input", {
      ...AS_TYPED,
      list,
      required: true,
      "aria-label": `Pattern of the ${noun}`,
      placeholder: "posts.edit or posts.*",
      value: grant.permission,
      onInput: (/** @type {import("./fields.js").FieldEvent} */ event) =>
        set({ grant: { ...grant, permission: event.currentTarget.value } }),
    });
    return el(
      "li",
      { key: row.id },
      el(
        "div.grant-line",
        input,
        !plain &&
          el(
            "button.button.quiet",
            { type: "button", "aria-expanded": !!open, onClick: () => set({ open: !open }) },
            "Limits",
            drawIcon(open ? "down" : "right"),
          ),
        iconButton("close", `Remove the ${noun} ${grant.permission}`, () =>
          update(rows.filter((it) => it !== row)),
        ),
      ),
      open
        ? el(
            "div.grant-terms.stack",
            termFields(grant, (terms) => set({ grant: { ...grant, ...terms } })),
          )
        : termsText(grant) && el("p.note", termsText(grant)),
    );
  };
  const add = () =>
    update([
      ...rows,
      { id: ++lastId.current, grant: { permission: "" }, fresh: true, touched: true },
    ]);
  return el(
    "fieldset.field",
    { ref: box },
    el("legend", label),
    long && filterInput(label, `Filter ${count(rows.length, "pattern")}`, search, setSearch),
    shown.length > 0 && el("ul.grants", shown.map(show)),
    shown.length < rows.length &&
      el(
        "p.note",
        `${count(shown.length)} of ${count(rows.length)} are shown. The others stay as they are.`,
      ),
    options,
    el("div", button(`Add ${noun}`, add, { icon: "plus" })),
  );
}

/**
 * The fields that narrow a grant.
 *
 * @param {Api.Terms} terms
 * @param {(change: Api.Terms) => void} onChange
 */
export function termFields({ object, when, expires }, onChange) {
  return [
    el(
      "div.columns",
      textField({
        label: "Only on the object",
        code: true,
        placeholder: "post:7",
        value: object,
        onInput: (text) => onChange({ object: text }),
      }),
      h(ExpiryField, { value: expires, onInput: (instant) => onChange({ expires: instant }) }),
    ),
    textField({
      label: "Only when",
      code: true,
      lines: 2,
      placeholder: "resource.attributes.owner == subject.id",
      value: when,
      onInput: (text) => onChange({ when: text }),
    }),
  ];
}

/**
 * A grant as the API takes it, without its empty fields.
 *
 * @param {Api.FullGrant} grant
 * @returns {Api.Grant}
 */
export function tidyGrant({ permission, object, when, expires }) {
  const pattern = permission.trim();
  return object || when || expires
    ? { permission: pattern, object: object || undefined, when: when || undefined, expires }
    : pattern;
}
