import { useEffect, useLayoutEffect, useState } from "../vendor/hooks.js";
import { el } from "../core/element.js";
import { setFilters, useQuery } from "../core/router.js";
import { AS_TYPED } from "./fields.js";
import { drawIcon } from "./icons.js";

const TYPING_PAUSE_MS = 200;

/**
 * A text filter that is kept in the address.
 *
 * @param {{ name: string, label: string, exact?: boolean }} props an exact one waits for Enter,
 *     since half a name would be refused
 */
export function TextFilter({ name, label, exact }) {
  const applied = useQuery()[name] ?? "";
  const [text, setText] = useState(applied);
  const apply = () => text.trim() === applied || setFilters({ [name]: text.trim() });
  useLayoutEffect(
    () => setText((typed) => (typed.trim() === applied ? typed : applied)),
    [applied],
  );
  useEffect(() => {
    const timer = exact && text ? undefined : setTimeout(apply, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  const input = el("input", {
    ...AS_TYPED,
    class: undefined,
    type: "search",
    "aria-label": label,
    placeholder: label,
    value: text,
    onInput: (/** @type {import("./fields.js").FieldEvent} */ event) =>
      setText(event.currentTarget.value),
    onChange: apply,
  });
  return exact ? el("div.filter", input) : el("div.filter.search", drawIcon("search"), input);
}

/**
 * A choice that is kept in the address.
 *
 * @param {{ name: string, label: string, options: string[][] }} props
 */
export function ChoiceFilter({ name, label, options }) {
  const value = useQuery()[name] ?? "";
  const all = options.some(([id]) => id === value) ? options : [...options, [value]];
  return el(
    "select.filter",
    {
      "aria-label": label,
      value,
      onChange: (/** @type {import("./fields.js").FieldEvent} */ event) =>
        setFilters({ [name]: event.currentTarget.value }),
    },
    all.map(([id, text = id]) => el("option", { value: id }, text)),
  );
}

/** @param {...View} controls */
export function toolbar(...controls) {
  return el("div.toolbar", ...controls);
}
