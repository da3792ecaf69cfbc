import { h } from "../vendor/preact.js";
import { el } from "../core/element.js";
import { unchangedSince } from "../core/writes.js";
import { button, iconButton } from "./buttons.js";
import { openDialog } from "./dialog.js";
import { selectField, textField, useDraft } from "./fields.js";
import { card } from "./page.js";
import { dataTable } from "./table.js";
import { confirmWrite, WriteDialog } from "./write-dialog.js";

/**
 * The attributes of a subject or a tenant. Each is written alone, so the others are never touched.
 *
 * @param {{ path: string[], entry: Api.Entry<Api.Settings>, writable: boolean }} props
 */
export function AttributesCard({ path, entry, writable }) {
  const pairs = Object.entries(entry.value.attributes ?? {});
  /** @param {[string, unknown]} [pair] */
  const edit = (pair) => openDialog(h(AttributeDialog, { path, entry, pair }));
  /** @param {string} key */
  const remove = (key) =>
    confirmWrite(
      {
        title: `Remove the attribute ${key}?`,
        lead: "A condition that reads it will fail, and so grant nothing.",
        submit: "Remove",
        done: `Removed the attribute ${key}`,
        danger: true,
      },
      {
        method: "PATCH",
        path,
        body: { attributes: { [key]: null } },
        headers: unchangedSince(entry),
      },
    );
  return card(
    {
      title: "Attributes",
      note: "Facts that conditions can read.",
      actions: writable && button("Add attribute", () => edit(), { icon: "plus" }),
    },
    pairs.length === 0
      ? el("p.card-text", "No attributes.")
      : dataTable(pairs, [
          { title: "Name", cell: ([key]) => el("code", key) },
          { title: "Value", cell: ([, value]) => el("code", JSON.stringify(value)) },
          writable && {
            title: "Actions",
            kind: "actions",
            cell: (pair) => [
              isEditable(pair[1]) && iconButton("edit", `Edit ${pair[0]}`, () => edit(pair)),
              iconButton("trash", `Remove ${pair[0]}`, () => remove(pair[0])),
            ],
          },
        ]),
  );
}

/**
 * A merge cannot replace an object, and JavaScript rounds long numbers.
 *
 * @param {unknown} value
 * @returns {boolean}
 */
function isEditable(value) {
  if (Array.isArray(value)) return value.every(isEditable);
  return typeof value === "number"
    ? Math.abs(value) <= Number.MAX_SAFE_INTEGER
    : typeof value !== "object";
}

/** @param {{ path: string[], entry: Api.Entry<object>, pair?: [string, unknown] }} props */
function AttributeDialog({ path, entry, pair }) {
  const [key = "", stored = ""] = pair ?? [];
  const isText = typeof stored === "string";
  const { draft, bind } = useDraft({
    key,
    type: isText ? "text" : "json",
    text: isText ? stored : JSON.stringify(stored),
  });
  const write = () => {
    const json = draft.type === "text" ? JSON.stringify(draft.text) : checkedJson(draft.text);
    return {
      method: "PATCH",
      path,
      body: `{"attributes":{${JSON.stringify(draft.key)}:${json}}}`,
      headers: unchangedSince(entry),
    };
  };
  return h(
    WriteDialog,
    {
      title: pair ? `Edit ${key}` : "Add an attribute",
      submit: "Save",
      done: `Set the attribute ${draft.key}`,
      write,
    },
    !pair &&
      textField({ label: "Name", required: true, code: true, placeholder: "plan", ...bind("key") }),
    el(
      "div.columns",
      textField({ label: "Value", code: true, ...bind("text") }),
      selectField({
        label: "Type",
        options: [
          ["text", "Text"],
          ["json", "Number, true, false or a list"],
        ],
        ...bind("type"),
      }),
    ),
  );
}

/** @param {string} text is sent as typed, so that no digit is lost */
function checkedJson(text) {
  try {
    JSON.parse(text);
    return text;
  } catch {
    throw new Error('Write a number, true, false, or a list such as ["a", "b"].');
  }
}
