import { useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { asSentence, localTime } from "../core/format.js";
import { useNames, usePage } from "../core/loading.js";
import { useQuery } from "../core/router.js";
import { subjectField } from "../subjects/giving.js";
import { badgeList, expiryText, grantChip, twoLines } from "../ui/badges.js";
import { button } from "../ui/buttons.js";
import { Dialog, openDialog } from "../ui/dialog.js";
import { ExpiryField, textField, useDraft } from "../ui/fields.js";
import { TextFilter, toolbar } from "../ui/filters.js";
import { GrantList } from "../ui/grant-list.js";
import { Page } from "../ui/page.js";
import { callout, emptyState, noMatches } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { confirmWrite, WriteDialog } from "../ui/write-dialog.js";

export function KeysScreen() {
  const access = useAccess();
  const { subject } = useQuery();
  /** @type {import("../core/loading.js").Loading<Api.Page<Api.Key>>} */
  const page = usePage(access.path("keys"), { subject });
  const writable = access.can("keys.write");
  const create =
    writable &&
    button("New key", () => openDialog(h(KeyDialog, null)), { icon: "plus", tone: "primary" });
  /** @param {Api.Key} key */
  const revoke = ({ id, label = id }) =>
    confirmWrite(
      {
        title: `Revoke the key ${label}?`,
        lead: "It stops working at once, on every node. This cannot be undone.",
        submit: "Revoke key",
        done: `Revoked the key ${label}`,
        danger: true,
      },
      { method: "DELETE", path: access.path("keys", id) },
    );
  return h(
    Page,
    {
      title: "API keys",
      lead: "A key acts as its subject, and can be narrowed to less than the subject holds.",
      actions: create,
    },
    toolbar(h(TextFilter, { name: "subject", label: "Subject, as service:billing", exact: true })),
    pagedTable(page, {
      keyOf: (it) => it.id,
      columns: [
        {
          title: "Key",
          cell: ({ id, label }) => twoLines(el("span.name", label ?? id), label && el("code", id)),
        },
        {
          title: "Subject",
          cell: (it) => twoLines(it.subject, !access.tenant && it.tenant && `in ${it.tenant}`),
        },
        {
          title: "Narrowed to",
          cell: ({ scopes }) =>
            scopes ? badgeList(scopes.map(grantChip), 4) : el("span.muted", "Not narrowed"),
        },
        { title: "Created", cell: (it) => twoLines(localTime(it.createdAt), `by ${it.createdBy}`) },
        { title: "Expires", cell: (it) => expiryText(it.expires) },
        writable && {
          title: "Actions",
          kind: "actions",
          cell: (it) =>
            button("Revoke", () => revoke(it), { tone: "quiet", about: it.label ?? it.id }),
        },
      ],
      empty: subject
        ? noMatches("keys")
        : emptyState(
            "key",
            "No API keys yet",
            "Keys are for services and scripts that cannot sign in with your identity provider.",
            create,
          ),
    }),
  );
}

function KeyDialog() {
  const access = useAccess();
  const suggestions = useNames("permissions");
  const { draft, bind } = useDraft({
    subject: "",
    label: "",
    scopes: /** @type {Api.Grant[]} */ ([]),
    expires: /** @type {string | undefined} */ (undefined),
  });
  const body = {
    subject: draft.subject.trim(),
    label: draft.label || undefined,
    scopes: draft.scopes.length > 0 ? draft.scopes : undefined,
    expires: draft.expires,
  };
  return h(
    WriteDialog,
    {
      title: "New API key",
      lead: access.tenant
        ? `It works ${access.where} alone.`
        : "It works wherever its subject holds something.",
      submit: "Create key",
      done: `Created a key for ${body.subject}`,
      write: () => ({ method: "POST", path: access.path("keys"), body }),
      after: ({ key, warning }) => openDialog(h(NewKey, { secret: key, warning })),
    },
    el(
      "div.columns",
      subjectField(bind("subject")),
      textField({ label: "Label", placeholder: "Nightly export", ...bind("label") }),
    ),
    h(GrantList, {
      label: "Narrow it to",
      noun: "permission",
      plain: true,
      suggestions,
      ...bind("scopes"),
    }),
    h(ExpiryField, bind("expires")),
  );
}

/** @param {{ secret?: string, warning?: string }} props */
function NewKey({ secret, warning }) {
  const [copied, setCopied] = useState(false);
  if (!secret) {
    return h(
      Dialog,
      { title: "The key cannot be shown" },
      callout(
        "warn",
        "It was stored, but the answer that holds it was lost. Revoke it, and create another.",
      ),
    );
  }
  // Browsers offer the clipboard only over HTTPS and on localhost.
  const copy =
    navigator.clipboard &&
    button(
      copied ? "Copied" : "Copy",
      () => navigator.clipboard.writeText(secret).then(() => setCopied(true)),
      { icon: copied ? "check" : "copy" },
    );
  return h(
    Dialog,
    {
      title: "Copy the key now",
      lead: "Only a hash of it is stored, so it is never shown again.",
      extra: copy,
    },
    el("pre.sample.secret", secret),
    warning && callout("warn", asSentence(warning)),
  );
}
