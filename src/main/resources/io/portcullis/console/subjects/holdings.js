import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { linkTo } from "../core/router.js";
import { fullAssignment, fullGrant, termsText } from "../model/grants.js";
import { badge, badgeList, effectBadge, expiryText, twoLines } from "../ui/badges.js";
import { button, iconButton } from "../ui/buttons.js";
import { openDialog } from "../ui/dialog.js";
import { card } from "../ui/page.js";
import { dataTable } from "../ui/table.js";
import { confirmWrite } from "../ui/write-dialog.js";
import { AssignDialog, GrantDialog } from "./giving.js";

/**
 * What is stored about a subject in this scope.
 *
 * @param {{ subject: Api.Entry<Api.Subject> }} props
 */
export function Holdings({ subject }) {
  const flags = Object.entries(subject.value.flags ?? {});
  return [
    h(AssignedCard, { subject, kind: "role" }),
    h(GrantsCard, { subject }),
    h(AssignedCard, { subject, kind: "capability" }),
    flags.length > 0 &&
      card(
        { title: "Feature flags", note: "These override the tenant's switches." },
        el(
          "div.card-text",
          badgeList(
            flags.map(([name, on]) => badge(`${name}: ${on ? "on" : "off"}`)),
            Infinity,
          ),
        ),
      ),
  ];
}

/** @param {{ subject: Api.Entry<Api.Subject>, kind: "role" | "capability" }} props */
function AssignedCard({ subject, kind }) {
  const access = useAccess();
  const isRole = kind === "role";
  const items = (subject.value[isRole ? "roles" : "capabilities"] ?? []).map(fullAssignment);
  const writable = access.can("subjects.write");
  /** @param {{ name?: string, expires?: string }} item */
  const assign = (item) => openDialog(h(AssignDialog, { subject: subject.name, kind, ...item }));
  /** @param {string} name */
  const remove = (name) =>
    confirmWrite(
      {
        title: `Remove ${name} from ${subject.name}?`,
        lead: `It stops counting ${access.where} at once, on every node.`,
        submit: `Remove ${kind}`,
        done: `Removed ${name} from ${subject.name}`,
        danger: true,
      },
      isRole
        ? { method: "DELETE", path: access.path("subjects", subject.name, "roles", name) }
        : {
            method: "POST",
            path: access.path("subjects", subject.name, "remove"),
            body: { capabilities: [name] },
          },
    );
  return card(
    {
      title: isRole ? "Roles" : "Capabilities",
      actions:
        writable &&
        button(`Assign ${kind}`, () => assign({}), {
          icon: "plus",
          tone: isRole ? "primary" : undefined,
        }),
    },
    items.length === 0
      ? el("p.card-text", `No ${kind} is assigned ${access.where}.`)
      : dataTable(
          items,
          [
            {
              title: "Name",
              cell: ({ name }) =>
                isRole && access.can("roles.read")
                  ? el("a.name", { href: linkTo(["roles", name]) }, name)
                  : el("span.name", name),
            },
            { title: "Expires", cell: ({ expires }) => expiryText(expires) },
            writable && {
              title: "Actions",
              kind: "actions",
              cell: (item) => [
                iconButton("clock", `Change the expiry of ${item.name}`, () => assign(item)),
                iconButton("trash", `Remove ${item.name}`, () => remove(item.name)),
              ],
            },
          ],
          (it) => it.name,
        ),
  );
}

/** @param {{ subject: Api.Entry<Api.Subject> }} props */
function GrantsCard({ subject }) {
  const access = useAccess();
  const writable = access.can("subjects.write");
  const rows = /** @type {const} */ (["allow", "deny"]).flatMap((effect) =>
    (subject.value[effect] ?? []).map((it) => ({ effect, grant: fullGrant(it) })),
  );
  /** @param {(typeof rows)[number]} row */
  const remove = ({ effect, grant }) =>
    confirmWrite(
      {
        title: `Remove the ${effect} of ${grant.permission}?`,
        lead: `From ${subject.name} ${access.where}. ${termsText(grant)}`,
        submit: "Remove grant",
        done: `Removed the ${effect} of ${grant.permission}`,
        danger: true,
      },
      {
        method: "POST",
        path: access.path("subjects", subject.name, "remove"),
        body: { [effect]: [grant] },
      },
    );
  return card(
    {
      title: "Direct grants",
      note: "Exceptions for this subject alone, on everything or on one object.",
      actions:
        writable &&
        button("Add grant", () => openDialog(h(GrantDialog, { subject: subject.name })), {
          icon: "plus",
        }),
    },
    rows.length === 0
      ? el("p.card-text", "No direct grants.")
      : dataTable(rows, [
          { title: "Effect", kind: "tight", cell: ({ effect }) => effectBadge(effect) },
          {
            title: "Permission",
            cell: ({ grant }) =>
              twoLines(el("code", grant.permission), termsText({ when: grant.when })),
          },
          {
            title: "Object",
            cell: ({ grant }) =>
              grant.object ? el("code", grant.object) : el("span.muted", "Any"),
          },
          { title: "Expires", cell: ({ grant }) => expiryText(grant.expires) },
          writable && {
            title: "Actions",
            kind: "actions",
            cell: (row) =>
              iconButton("trash", `Remove the ${row.effect} of ${row.grant.permission}`, () =>
                remove(row),
              ),
          },
        ]),
  );
}
