import { useMemo, useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { reloadAll, useLoadOnce } from "../core/loading.js";
import { linkTo, navigate } from "../core/router.js";
import { dryRun, unchangedSince } from "../core/writes.js";
import { EVERYONE } from "../model/catalog.js";
import { deltasOf } from "../model/differences.js";
import { button } from "../ui/buttons.js";
import { deltaList } from "../ui/deltas.js";
import { Dialog } from "../ui/dialog.js";
import { DeleteDialog, entryWrite } from "../ui/entry-dialogs.js";
import { labelFields, textField, useDraft } from "../ui/fields.js";
import { GrantList } from "../ui/grant-list.js";
import { NamePicker } from "../ui/name-picker.js";
import { callout, whenLoaded } from "../ui/states.js";
import { WriteDialog } from "../ui/write-dialog.js";
import { Impact } from "./impact.js";

/**
 * Creates or changes a role in two steps: the form, then a review of what it would do.
 *
 * @param {object} props
 * @param {import("../model/catalog.js").Catalog} props.catalog
 * @param {Api.Entry<Api.Role>} [props.role]
 * @param {Api.Role} [props.proposal] a change that goes straight to the review
 */
export function RoleEditor({ catalog, role, proposal }) {
  const access = useAccess();
  const [typed, setTyped] = useState("");
  const { draft, bind } = useDraft(/** @type {Api.Role} */ ({ ...role?.value, ...proposal }));
  const [reviewing, setReviewing] = useState(!!proposal);
  const suggestions = useMemo(() => catalog.permissions().map((it) => it.name), [catalog]);
  const name = role?.name ?? typed.trim();
  const write = entryWrite(access.path("roles", name), role, draft);
  if (reviewing) {
    return h(RoleReview, {
      catalog,
      name,
      isNew: !role,
      draft,
      write,
      onBack: () => setReviewing(false),
    });
  }

  const parents = [...catalog.roles.keys()].filter(
    (it) => it !== EVERYONE && !catalog.ancestry(it).has(role?.name ?? ""),
  );
  const onSubmit = async () => {
    await dryRun(write).catch((error) => {
      reloadAll();
      throw error;
    });
    setReviewing(true);
  };
  return h(
    Dialog,
    {
      title: role ? `Edit ${name}` : "New role",
      lead: access.tenant
        ? `A role of ${access.tenant} alone.`
        : "A global role, which every tenant can assign.",
      submit: "Review",
      wide: true,
      onSubmit,
    },
    !role &&
      textField({
        label: "Name",
        required: true,
        code: true,
        placeholder: "support-agent",
        value: typed,
        onInput: setTyped,
      }),
    labelFields(bind),
    h(GrantList, { label: "Allows", noun: "allow", suggestions, ...bind("allow") }),
    h(GrantList, { label: "Denies", noun: "deny", suggestions, ...bind("deny") }),
    h(NamePicker, { label: "Inherits from", options: parents, ...bind("inherits") }),
    h(NamePicker, {
      label: "Capabilities",
      options: [...catalog.capabilities.keys()],
      ...bind("capabilities"),
    }),
    textField({
      label: "Only for the guard",
      code: true,
      hint: "With staff here, only subjects such as staff:kim can be given the role.",
      ...bind("guard"),
    }),
  );
}

/**
 * @param {object} props
 * @param {import("../model/catalog.js").Catalog} props.catalog
 * @param {string} props.name
 * @param {boolean} props.isNew
 * @param {Api.Role} props.draft
 * @param {import("../core/writes.js").Write} props.write
 * @param {() => void} props.onBack
 */
function RoleReview({ catalog, name, isNew, draft, write, onBack }) {
  const preview = useLoadOnce((signal) => dryRun({ ...write, signal }));
  return h(
    WriteDialog,
    {
      title: isNew ? `Review the new role ${name}` : `Review the change to ${name}`,
      lead: "Nothing is saved yet.",
      submit: isNew ? "Create role" : "Save role",
      done: `${isNew ? "Created" : "Saved"} the role ${name}`,
      write: () => write,
      after: () => isNew && navigate(linkTo(["roles", name])),
      extra: button("Back", onBack, { icon: "left" }),
      blocked: !preview.data?.changed || !!preview.error,
      wide: true,
    },
    whenLoaded(preview, ({ differences }) => {
      const difference = differences?.[0];
      return difference
        ? [
            h(Impact, { catalog, name, isNew, value: draft }),
            deltasOf(difference).length > 0 &&
              el("section.impact", el("h3", "Definition"), deltaList(difference)),
          ]
        : callout("info", "This changes nothing.");
    }),
  );
}

/** @param {{ catalog: import("../model/catalog.js").Catalog, role: Api.Entry<Api.Role>, after?: () => void }} props */
export function RoleDeletion({ catalog, role, after }) {
  const path = useAccess().path("roles", role.name);
  return h(
    DeleteDialog,
    { noun: "role", path, entry: role, after },
    h(Impact, { catalog, name: role.name, isNew: false, value: {} }),
  );
}

/** @param {{ role: Api.Entry<Api.Role> }} props */
export function RoleRenaming({ role }) {
  const path = useAccess().path("roles", role.name, "rename");
  const [typed, setTyped] = useState(role.name);
  const name = typed.trim();
  return h(
    WriteDialog,
    {
      title: `Rename ${role.name}`,
      submit: "Rename",
      done: `Renamed ${role.name} to ${name}`,
      write: () => ({
        method: "POST",
        path,
        body: { name },
        headers: unchangedSince(role),
        slow: true,
      }),
      after: () => navigate(linkTo(["roles", name]), { replace: true }),
    },
    textField({ label: "New name", required: true, code: true, value: typed, onInput: setTyped }),
    callout(
      "warn",
      "Holders and other roles follow the new name. Routes, conditions and token claims that use the old one do not.",
    ),
  );
}
