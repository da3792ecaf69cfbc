import { useId, useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { el } from "../core/element.js";
import { hasExpired } from "../model/grants.js";
import { drawIcon } from "./icons.js";

/**
 * @typedef {object} FieldProps
 * @property {string} label
 * @property {string | undefined} value
 * @property {(value: string) => void} onInput
 * @property {View} [hint]
 * @property {boolean} [required]
 */

/** @typedef {Event & { currentTarget: HTMLInputElement }} FieldEvent */

/**
 * A control with its label and hint.
 *
 * @param {{ label: string, hint?: View, required?: boolean, control: (attributes: Record<string, unknown>) => View }} props
 */
export function Field({ label, hint, required, control }) {
  const id = useId();
  return el(
    "div.field",
    el("label", { for: id, class: required ? "required" : undefined }, label),
    control({ id, required, "aria-describedby": hint ? `${id}-hint` : undefined }),
    hint && el("p.note", { id: `${id}-hint` }, hint),
  );
}

/**
 * @param {FieldProps & { placeholder?: string, code?: boolean, lines?: number, suggestions?: string[] | null }} props
 *     `code` is for names and expressions, which must not be corrected
 */
export function textField({
  value = "",
  onInput,
  placeholder,
  code,
  lines,
  suggestions,
  ...field
}) {
  /** @param {Record<string, unknown>} attributes */
  const control = (attributes) => {
    const list = suggestions ? `${attributes.id}-list` : undefined;
    return [
      el(lines ? "textarea" : "input", {
        ...attributes,
        ...(code && AS_TYPED),
        value,
        placeholder,
        list,
        rows: lines,
        onInput: (/** @type {FieldEvent} */ event) => onInput(event.currentTarget.value),
      }),
      list && suggestions && suggestionList(list, suggestions),
    ];
  };
  return h(Field, { ...field, control });
}

/** Attributes for an input that takes a name. */
export const AS_TYPED = {
  class: "code",
  autocomplete: "off",
  autocapitalize: "off",
  spellcheck: false,
};

/**
 * @param {string} id
 * @param {string[]} values
 */
export function suggestionList(id, values) {
  return el(
    "datalist",
    { id },
    values.map((value) => el("option", { value })),
  );
}

/** @param {FieldProps & { options: string[][] }} props each option is a value and its text */
export function selectField({ value = "", onInput, options, ...field }) {
  /** @param {Record<string, unknown>} attributes */
  const control = (attributes) =>
    el(
      "select",
      {
        ...attributes,
        value,
        onChange: (/** @type {FieldEvent} */ event) => onInput(event.currentTarget.value),
      },
      options.map(([id, text = id]) => el("option", { value: id }, text)),
    );
  return h(Field, { ...field, control });
}

/**
 * @param {View} label
 * @param {boolean | undefined} checked
 * @param {(checked: boolean) => void} onChange
 */
export function checkbox(label, checked, onChange) {
  const input = el("input", {
    type: "checkbox",
    checked: !!checked,
    onChange: (/** @type {FieldEvent} */ event) => onChange(event.currentTarget.checked),
  });
  return el("label.check", input, el("span", label));
}

/**
 * Narrows a list within a form. Enter does not send the form.
 *
 * @param {string} list its label
 * @param {string} placeholder
 * @param {string} value
 * @param {(value: string) => void} onInput
 */
export function filterInput(list, placeholder, value, onInput) {
  const input = el("input", {
    type: "search",
    placeholder,
    "aria-label": `Filter: ${list}`,
    value,
    onInput: (/** @type {FieldEvent} */ event) => onInput(event.currentTarget.value),
    onKeyDown: (/** @type {KeyboardEvent} */ event) =>
      event.key === "Enter" && event.preventDefault(),
  });
  return el("div.filter.search", drawIcon("search"), input);
}

/**
 * An instant, entered in the reader's zone. Left alone, it stays exact to the millisecond.
 *
 * @param {{ value: string | undefined, onInput: (instant: string | undefined) => void }} props
 */
export function ExpiryField({ value, onInput }) {
  const [text, setText] = useState(value ? wallClock(new Date(value)) : "");
  /** @param {FieldEvent} event */
  const change = ({ currentTarget }) => {
    setText(currentTarget.value);
    const instant = new Date(currentTarget.value);
    onInput(Number.isNaN(instant.getTime()) ? undefined : instant.toISOString());
  };
  return h(Field, {
    label: "Expires",
    hint: hasExpired({ expires: value })
      ? el("strong.caution", "This is in the past, so it does not count.")
      : "In your time zone. Empty means never.",
    control: (attributes) =>
      el("input", {
        ...attributes,
        type: "datetime-local",
        max: "9999-12-30T23:59",
        value: text,
        onInput: change,
      }),
  });
}

/** @param {Date} date */
function wallClock(date) {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/**
 * A form's values, and a way to bind a field to each.
 *
 * @template {object} T
 * @param {T} initial
 */
export function useDraft(initial) {
  const [draft, setDraft] = useState(initial);
  /**
   * @template {keyof T} K
   * @param {K} key
   */
  const bind = (key) => ({
    value: draft[key],
    onInput: (/** @type {T[K]} */ value) => setDraft((old) => ({ ...old, [key]: value })),
  });
  return { draft, bind, setDraft };
}

/**
 * The label and description that every definition has.
 *
 * @param {(key: "label" | "description") => Pick<FieldProps, "value" | "onInput">} bind
 */
export function labelFields(bind) {
  return el(
    "div.columns",
    textField({ label: "Label", ...bind("label") }),
    textField({ label: "Description", ...bind("description") }),
  );
}
