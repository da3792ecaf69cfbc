import { useState } from "../vendor/hooks.js";
import { el } from "../core/element.js";
import { count, matchesSearch } from "../core/format.js";
import { checkbox, filterInput } from "./fields.js";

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
      checkbox(el("span.clamp", { title: name }, name), value.includes(name), (on) =>
        onInput(on ? [...value, name] : value.filter((it) => it !== name)),
      ),
    );
  return el(
    "fieldset.field",
    el("legend", label, value.length > 0 && el("span.muted", ` · ${value.length} chosen`)),
    all.length >= FILTER_FROM &&
      filterInput(label, `Filter ${count(all.length, "name")}`, search, setSearch),
    el("div.picker", boxes.length > 0 ? boxes : el("span.muted", "No name matches.")),
  );
}
