import { h } from "../vendor/preact.js";
import { el } from "../core/element.js";
import { EntryDialog } from "../ui/entry-dialogs.js";
import { labelFields, useDraft } from "../ui/fields.js";
import { DefinitionList } from "./definition-list.js";

export function PermissionsScreen() {
  return DefinitionList({
    kind: "permissions",
    noun: "permission",
    title: "Permissions",
    lead: "The things that your services let people do. The first segment of a name is its module.",
    icon: "lock",
    advice: "Declaring them is optional. It fills the role matrix, and catches misspelt names.",
    editor: (/** @type {Api.Entry<Api.Labels> | undefined} */ entry) =>
      h(PermissionEditor, { entry }),
    columns: [
      { title: "Label", cell: ({ value }) => value.label },
      { title: "Description", cell: ({ value }) => el("span.muted", value.description) },
    ],
  });
}

/** @param {{ entry?: Api.Entry<Api.Labels> }} props */
function PermissionEditor({ entry }) {
  const { draft, bind } = useDraft({ ...entry?.value });
  return h(
    EntryDialog,
    { noun: "permission", kind: "permissions", example: "posts.edit", entry, draft },
    labelFields(bind),
  );
}
