import { useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { useNames } from "../core/loading.js";
import { EVERYONE } from "../model/catalog.js";
import { ExpiryField, selectField, textField, useDraft } from "../ui/fields.js";
import { termFields, tidyGrant } from "../ui/grant-list.js";
import { WriteDialog } from "../ui/write-dialog.js";

/**
 * @param {Pick<import("../ui/fields.js").FieldProps, "value" | "onInput" | "hint">} binding
 */
export function subjectField(binding) {
  return textField({
    label: "Subject",
    required: true,
    code: true,
    placeholder: "user:alice",
    ...binding,
  });
}

/**
 * Assigns a role or a capability, or changes when it ends. It asks for what it is not given.
 *
 * @param {{ subject?: string, kind?: "role" | "capability", name?: string, expires?: string }} props
 */
export function AssignDialog({ subject, kind = "role", name, expires }) {
  const access = useAccess();
  const names = useNames(kind === "role" ? "roles" : "capabilities");
  const { draft, bind } = useDraft({ subject: subject ?? "", name: name ?? "", expires });
  const holder = subject ?? draft.subject.trim();
  const write = () =>
    kind === "role"
      ? {
          method: "PUT",
          path: access.path("subjects", holder, "roles", draft.name),
          body: { expires: draft.expires },
        }
      : {
          method: "POST",
          path: access.path("subjects", holder, "add"),
          body: { capabilities: [{ capability: draft.name, expires: draft.expires }] },
        };
  const field = { label: kind === "role" ? "Role" : "Capability", required: true, ...bind("name") };
  const options = [
    ["", `Choose a ${kind}`],
    ...(names ?? []).filter((it) => kind !== "role" || it !== EVERYONE).map((it) => [it]),
  ];
  return h(
    WriteDialog,
    {
      title: `Assign ${name ?? `a ${kind}`}${subject ? ` to ${subject}` : ""}`,
      lead: access.tenant
        ? `It counts ${access.where} alone.`
        : "This is a global assignment, which can count in every tenant.",
      submit: "Assign",
      done: `Assigned ${draft.name} to ${holder}`,
      write,
    },
    !subject &&
      subjectField({
        hint: "The guard, a colon, and the id from your identity provider.",
        ...bind("subject"),
      }),
    !name && (names ? selectField({ ...field, options }) : textField({ ...field, code: true })),
    h(ExpiryField, bind("expires")),
  );
}

/** @param {{ subject: string }} props */
export function GrantDialog({ subject }) {
  const access = useAccess();
  const suggestions = useNames("permissions");
  const [effect, setEffect] = useState("allow");
  const [grant, setGrant] = useState(/** @type {Api.FullGrant} */ ({ permission: "" }));
  return h(
    WriteDialog,
    {
      title: `Add a grant to ${subject}`,
      lead: `It counts ${access.where}. A deny beats every allow.`,
      submit: "Add grant",
      done: `Added the ${effect} of ${grant.permission}`,
      write: () => ({
        method: "POST",
        path: access.path("subjects", subject, "add"),
        body: { [effect]: [tidyGrant(grant)] },
      }),
    },
    el(
      "div.columns",
      textField({
        label: "Permission",
        required: true,
        code: true,
        placeholder: "posts.edit or posts.*",
        suggestions,
        value: grant.permission,
        onInput: (permission) => setGrant({ ...grant, permission }),
      }),
      selectField({
        label: "Effect",
        options: [
          ["allow", "Allow"],
          ["deny", "Deny"],
        ],
        value: effect,
        onInput: setEffect,
      }),
    ),
    termFields(grant, (terms) => setGrant({ ...grant, ...terms })),
  );
}
