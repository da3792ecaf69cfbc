import { useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { Problem } from "../core/api.js";
import { el } from "../core/element.js";
import { asSentence } from "../core/format.js";
import { useLoadOnce } from "../core/loading.js";
import { dryRun, unchangedSince } from "../core/writes.js";
import { checkbox, textField } from "./fields.js";
import { callout, whenLoaded } from "./states.js";
import { WriteDialog } from "./write-dialog.js";

/**
 * The write that creates an entry, or changes the fields of one that differ from what was read.
 * It is a merge, so whatever the form does not show stays as it is.
 *
 * @param {string[]} path
 * @param {Api.Entry<object> | undefined} entry
 * @param {object} draft
 * @returns {import("../core/writes.js").Write}
 */
export function entryWrite(path, entry, draft) {
  const stored = new Map(Object.entries(entry?.value ?? {}));
  const fields = Object.entries(draft)
    .filter(([key, value]) => value !== stored.get(key))
    .map(([key, value]) => [key, value === "" ? null : value]);
  return {
    method: entry ? "PATCH" : "PUT",
    path,
    body: Object.fromEntries(fields),
    headers: unchangedSince(entry),
  };
}

/**
 * Creates or edits a global definition or a tenant.
 *
 * @param {object} props
 * @param {string} props.noun
 * @param {string} props.kind its segment in the API's paths
 * @param {string} props.example of a name
 * @param {Api.Entry<object>} [props.entry]
 * @param {object} props.draft
 * @param {boolean} [props.wide]
 * @param {View} [props.children] the fields
 */
export function EntryDialog({ noun, kind, example, entry, draft, wide, children }) {
  const [typed, setTyped] = useState("");
  const name = entry?.name ?? typed.trim();
  return h(
    WriteDialog,
    {
      title: entry ? `Edit ${name}` : `New ${noun}`,
      submit: entry ? "Save" : `Create ${noun}`,
      done: `${entry ? "Saved" : "Created"} the ${noun} ${name}`,
      write: () => entryWrite([kind, name], entry, draft),
      wide,
    },
    !entry &&
      textField({
        label: "Name",
        required: true,
        code: true,
        placeholder: example,
        value: typed,
        onInput: setTyped,
      }),
    children,
  );
}

/**
 * Deletes an entry. A dry run finds out first whether it is in use, and what else would change.
 *
 * @param {{ noun: string, path: string[], entry: Api.Entry<object>, after?: () => void, children?: View }} props
 */
export function DeleteDialog({ noun, path, entry, after, children }) {
  const [force, setForce] = useState(false);
  const write = { method: "DELETE", path, headers: unchangedSince(entry) };
  const preview = useLoadOnce((signal) => previewDeletion({ ...write, signal }));
  const blocked = !preview.data || !!preview.error || (!!preview.data.inUse && !force);
  return h(
    WriteDialog,
    {
      title: `Delete the ${noun} ${entry.name}?`,
      lead: "This cannot be undone. The audit log keeps what it was.",
      submit: `Delete ${noun}`,
      done: `Deleted the ${noun} ${entry.name}`,
      write: () => ({ ...write, query: { force }, slow: true }),
      danger: true,
      blocked,
      after,
    },
    children,
    whenLoaded(preview, ({ inUse }) =>
      inUse
        ? callout(
            "warn",
            el("p", asSentence(inUse.replace(/; use force.*/, ""))),
            checkbox("Delete it anyway, with every use of it", force, setForce),
          )
        : callout("info", "Nothing else in the policy depends on it."),
    ),
  );
}

/**
 * @param {import("../core/writes.js").Write} write
 * @returns {Promise<{ inUse?: string }>}
 */
async function previewDeletion(write) {
  try {
    await dryRun(write);
    return {};
  } catch (error) {
    if (error instanceof Problem && error.code === "in_use") return { inUse: error.message };
    throw error;
  }
}
