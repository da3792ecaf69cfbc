import { useState } from "../vendor/hooks.js";
import { el } from "../core/element.js";
import { count, matchesSearch } from "../core/format.js";
import { checkbox } from "./fields.js";

const FILTER_FROM = 12;

/**
 * Several names out of a list. Chosen ones that the list lacks are kept.
 *
 * @param {{ label: string, options: string[] | null, value?: string[], onInput: (names: string[]) => void }} props
 */
export function NamePicker({ label, options, value = [], onInput }) {
  const [search, setSearch] = useState("");
  const [first] = useState(value);
  const all = [...new Set([...first, ...(options ?? [])])];
  if (all.length === 0) return null;
  const boxes = all
    .filter((name) => matchesSearch(search, name))
    .map((name) =>
      checkbox(name, value.includes(name), (on) =>
        onInput(on ? [...value, name] : value.filter((it) => it !== name)),
      ),
    );
  const filter = el("input", {
    type: "search",
    placeholder: `Filter ${count(all.length)} names`,
    "aria-label": `Filter: ${label}`,
    value: search,
    onInput: (/** @type {import("./fields.js").FieldEvent} */ event) =>
      setSearch(event.currentTarget.value),
    onKeyDown: (/** @type {KeyboardEvent} */ event) =>
      event.key === "Enter" && event.preventDefault(),
  });
  return el(
    "fieldset.field",
    el("legend", label, value.length > 0 && el("span.muted", ` · ${value.length} chosen`)),
    all.length >= FILTER_FROM && filter,
    el("div.picker", boxes.length > 0 ? boxes : el("span.muted", "No name matches.")),
  );
}
