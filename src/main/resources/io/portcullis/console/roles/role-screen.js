import { h } from "../vendor/preact.js";
import { ChangeList } from "../audit/changes.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { usePage } from "../core/loading.js";
import { linkTo, navigate } from "../core/router.js";
import { EVERYONE } from "../model/catalog.js";
import { AssignDialog } from "../subjects/giving.js";
import { badge, FoldedList, grantChip, roleBadge } from "../ui/badges.js";
import { button } from "../ui/buttons.js";
import { openDialog } from "../ui/dialog.js";
import { card, DefinedGlobally, factList, Page, Tabs } from "../ui/page.js";
import { callout, emptyState, skeleton, whenLoaded } from "../ui/states.js";
import { RoleGraph } from "./graph.js";
import { reachText } from "./impact.js";
import { canEditRole, roleTags, useReach, useRoleData } from "./role-data.js";
import { RoleDeletion, RoleEditor, RoleRenaming } from "./role-editor.js";

const HOLDERS_SHOWN = 12;

/** @param {{ name: string }} props */
export function RoleScreen({ name }) {
  const access = useAccess();
  const loading = useRoleData();
  const role = loading.data?.catalog.roles.get(name);
  const catalog = loading.data?.catalog;
  const toList = () => navigate(linkTo(["roles"]));
  const actions = role &&
    catalog && [
      canEditRole(access, role) && [
        button("Delete", () => openDialog(h(RoleDeletion, { catalog, role, after: toList })), {
          icon: "trash",
        }),
        name !== EVERYONE && button("Rename", () => openDialog(h(RoleRenaming, { role }))),
        button("Edit", () => openDialog(h(RoleEditor, { catalog, role })), { icon: "edit" }),
      ],
      access.can("subjects.write") &&
        name !== EVERYONE &&
        button("Assign", () => openDialog(h(AssignDialog, { name })), {
          icon: "plus",
          tone: "primary",
        }),
    ];
  return h(
    Page,
    {
      title: name,
      parent: ["Roles", linkTo(["roles"])],
      lead: [role?.value.label, role?.value.description].filter(Boolean).join(" · "),
      badges: role && roleTags(access, role),
      actions,
    },
    whenLoaded(loading, (data) => {
      if (!role)
        return loading.busy
          ? skeleton()
          : emptyState(
              "role",
              "There is no such role here",
              "It may have been renamed or deleted, or belong to another tenant.",
            );
      const history = access.can("audit.read") && !(access.tenant && role.global);
      return h(Tabs, {
        views: [
          { id: "overview", label: "Overview", view: h(Overview, { data, role }) },
          history && {
            id: "history",
            label: "History",
            view: h(ChangeList, { filters: { role: name } }),
          },
        ],
      });
    }),
  );
}

/** @param {{ data: import("./role-data.js").RoleData, role: Api.Entry<Api.Role> }} props */
function Overview({ data, role }) {
  const access = useAccess();
  const { name, value } = role;
  const family = data.catalog.lineage(name);
  return [
    role.global &&
      h(DefinedGlobally, { kind: "roles", text: "This role is the same in every tenant." }),
    value.system &&
      callout("info", "A system role changes only through a sync of the policy file."),
    card(
      { title: "Definition" },
      factList([
        ["Allows", h(FoldedList, { items: (value.allow ?? []).map(grantChip) })],
        ["Denies", h(FoldedList, { items: (value.deny ?? []).map(grantChip) })],
        ["Inherits", h(FoldedList, { items: (value.inherits ?? []).map(roleBadge) })],
        [
          "Capabilities",
          h(FoldedList, { items: (value.capabilities ?? []).map((it) => badge(it)) }),
        ],
        !!value.guard && ["Only for the guard", el("code", value.guard)],
      ]),
    ),
    name !== EVERYONE &&
      card(
        { title: "Holders" },
        el(
          "div.card-text.stack",
          h(ReachSummary, { role: name }),
          access.can("subjects.read") && h(SomeHolders, { role: name }),
        ),
      ),
    family.size > 1 &&
      card({ title: "Inheritance" }, h(RoleGraph, { data, names: family, current: name })),
  ];
}

/** @param {{ role: string }} props */
function ReachSummary({ role }) {
  const { tenant } = useAccess();
  return whenLoaded(useReach(role), (reach) =>
    el("p", "Held by ", el("strong", reachText(reach, tenant)), "."),
  );
}

/** @param {{ role: string }} props */
function SomeHolders({ role }) {
  const access = useAccess();
  /** @type {import("../core/loading.js").Loading<Api.Page<Api.Holder>>} */
  const page = usePage(access.path("holders"), { role, limit: HOLDERS_SHOWN });
  return whenLoaded(page, ({ items, next }) =>
    items.length === 0 && !next
      ? !access.tenant &&
        el("p.muted", "Nobody holds it globally. Switch to a tenant to see its holders.")
      : el(
          "div.badges",
          items.map(({ name }) => el("a.chip", { href: linkTo(["subjects", name]) }, name)),
          next && el("a", { href: linkTo(["subjects"], { role }) }, "See all"),
        ),
  );
}
