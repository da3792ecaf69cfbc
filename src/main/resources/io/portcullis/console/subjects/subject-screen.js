import { h } from "../vendor/preact.js";
import { ChangeList } from "../audit/changes.js";
import { useAccess } from "../core/access.js";
import { getEntry } from "../core/api.js";
import { el } from "../core/element.js";
import { useLoad, usePage } from "../core/loading.js";
import { linkTo, navigate } from "../core/router.js";
import { AttributesCard } from "../ui/attributes.js";
import { badgeList, roleBadge, statusBadge } from "../ui/badges.js";
import { button, linkButton } from "../ui/buttons.js";
import { openDialog } from "../ui/dialog.js";
import { disableButton } from "../ui/disabling.js";
import { DeleteDialog } from "../ui/entry-dialogs.js";
import { card, Page, Tabs } from "../ui/page.js";
import { whenLoaded } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { confirmWrite } from "../ui/write-dialog.js";
import { EffectivePermissions } from "./effective.js";
import { Holdings } from "./holdings.js";

/** @param {{ name: string }} props */
export function SubjectScreen({ name }) {
  const access = useAccess();
  const path = access.path("subjects", name);
  /** @type {import("../core/loading.js").Loading<Api.Entry<Api.Subject>>} */
  const loading = useLoad((signal) => getEntry(path, signal), []);
  const subject = loading.data;
  const writable = access.can("subjects.write");
  const stored = subject && Object.keys(subject.value).length > 0;
  const toList = () => navigate(linkTo(["subjects"]));
  const actions = subject && [
    access.can("decisions.read") &&
      linkButton("Explain", linkTo(["explain"], { subject: name }), { icon: "explain" }),
    !access.tenant && access.can("keys.write") && button("Revoke tokens", () => revokeTokens(name)),
    writable && disableButton(`${name} ${access.where}`, path, subject),
    writable &&
      stored &&
      button(
        "Delete",
        () => openDialog(h(DeleteDialog, { noun: "subject", path, entry: subject, after: toList })),
        { icon: "trash" },
      ),
  ];
  return h(
    Page,
    {
      title: name,
      parent: ["Subjects", linkTo(["subjects"])],
      badges: stored && statusBadge(subject.value),
      actions,
    },
    whenLoaded(loading, (entry) =>
      h(Tabs, {
        views: [
          {
            id: "access",
            label: "Access",
            view: [
              !access.tenant && h(Memberships, { name }),
              h(Holdings, { subject: entry }),
              h(AttributesCard, { path, entry, writable }),
            ],
          },
          {
            id: "effective",
            label: "Effective permissions",
            view: h(EffectivePermissions, { name }),
          },
          access.can("audit.read") && {
            id: "history",
            label: "History",
            view: h(ChangeList, { filters: { subject: name } }),
          },
        ],
      }),
    ),
  );
}

/** @param {string} name */
function revokeTokens(name) {
  confirmWrite(
    {
      title: `Revoke the tokens of ${name}?`,
      lead: "Every token issued until now stops working. Signing in again gives one that works.",
      submit: "Revoke tokens",
      done: `Revoked the tokens of ${name}`,
      danger: true,
    },
    { method: "POST", path: ["subjects", name, "revoke-tokens"] },
  );
}

/** @param {{ name: string }} props */
function Memberships({ name }) {
  /** @type {import("../core/loading.js").Loading<Api.Page<Api.Holder>>} */
  const page = usePage(["subjects", name, "tenants"]);
  return card(
    { title: "Tenants", note: "Open one to see or change what this subject holds there." },
    pagedTable(page, {
      keyOf: (it) => it.name,
      columns: [
        {
          title: "Tenant",
          cell: (it) =>
            el("a.name", { href: linkTo(["subjects", name], { tenant: it.name }) }, it.name),
        },
        { title: "Roles", cell: (it) => badgeList(it.roles.map(roleBadge)) },
      ],
      empty: el("p.card-text", "In no tenant."),
    }),
  );
}
