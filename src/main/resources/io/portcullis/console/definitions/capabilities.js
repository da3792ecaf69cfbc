import { h } from "../vendor/preact.js";
import { useNames } from "../core/loading.js";
import { badgeList, grantChip } from "../ui/badges.js";
import { EntryDialog } from "../ui/entry-dialogs.js";
import { labelFields, useDraft } from "../ui/fields.js";
import { GrantList } from "../ui/grant-list.js";
import { DefinitionList } from "./definition-list.js";

export function CapabilitiesScreen() {
  return DefinitionList({
    kind: "capabilities",
    noun: "capability",
    title: "Capabilities",
    lead: "Named bundles of permissions, for roles and subjects to share.",
    icon: "capability",
    advice:
      "Bundle permissions that belong together, such as publishing, and give them out as one.",
    editor: (/** @type {Api.Entry<Api.Capability> | undefined} */ entry) =>
      h(CapabilityEditor, { entry }),
    columns: [
      { title: "Allows", cell: ({ value }) => badgeList((value.allow ?? []).map(grantChip), 12) },
    ],
  });
}

/** @param {{ entry?: Api.Entry<Api.Capability> }} props */
function CapabilityEditor({ entry }) {
  const { draft, bind } = useDraft({ ...entry?.value });
  const suggestions = useNames("permissions");
  return h(
    EntryDialog,
    { noun: "capability", kind: "capabilities", example: "publishing", entry, draft, wide: true },
    labelFields(bind),
    h(GrantList, { label: "Allows", noun: "allow", suggestions, ...bind("allow") }),
  );
}
