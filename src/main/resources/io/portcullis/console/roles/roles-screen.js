import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { count, matchesSearch } from "../core/format.js";
import { linkTo, useQuery } from "../core/router.js";
import { EVERYONE } from "../model/catalog.js";
import { badgeList, roleBadge, twoLines } from "../ui/badges.js";
import { button, iconButton } from "../ui/buttons.js";
import { openDialog } from "../ui/dialog.js";
import { ChoiceFilter, TextFilter, toolbar } from "../ui/filters.js";
import { card, Page, Tabs } from "../ui/page.js";
import { emptyState, noMatches, whenLoaded } from "../ui/states.js";
import { dataTable } from "../ui/table.js";
import { RoleGraph } from "./graph.js";
import { RoleMatrix } from "./matrix.js";
import { canEditRole, roleTags, useRoleData } from "./role-data.js";
import { RoleDeletion, RoleEditor } from "./role-editor.js";

export function RolesScreen() {
  const access = useAccess();
  const loading = useRoleData();
  const catalog = loading.data?.catalog;
  const create =
    access.can("roles.write") &&
    catalog &&
    button("New role", () => openDialog(h(RoleEditor, { catalog })), {
      icon: "plus",
      tone: "primary",
    });
  return h(
    Page,
    {
      title: "Roles",
      lead: `What each role allows ${access.tenant ? access.where : "in every tenant"}, and where that comes from.`,
      actions: create,
    },
    whenLoaded(loading, (data) =>
      data.catalog.roles.size === 0
        ? emptyState(
            "role",
            "No roles yet",
            "A role is a set of permissions that you give to many people at once.",
            create,
          )
        : h(Tabs, {
            views: [
              { id: "matrix", label: "Matrix", view: h(RoleMatrix, { data }) },
              { id: "list", label: "List", view: h(RoleList, { data }) },
              { id: "inheritance", label: "Inheritance", view: h(Inheritance, { data }) },
            ],
          }),
    ),
  );
}

/** @param {{ data: import("./role-data.js").RoleData }} props */
function RoleList({ data }) {
  const access = useAccess();
  const { search } = useQuery();
  const { catalog, usage } = data;
  const roles = [...catalog.roles.values()].filter((it) =>
    matchesSearch(search, it.name, it.value.label),
  );
  /** @type {(import("../ui/table.js").Column<Api.Entry<Api.Role>> | false)[]} */
  const columns = [
    {
      title: "Role",
      cell: (role) =>
        twoLines(
          el(
            "span.row",
            el("a.name", { href: linkTo(["roles", role.name]) }, role.name),
            roleTags(access, role),
          ),
          role.value.label,
        ),
    },
    { title: "Inherits", cell: ({ value }) => badgeList((value.inherits ?? []).map(roleBadge), 3) },
    { title: "Allows", kind: "number", cell: ({ value }) => count(value.allow?.length ?? 0) },
    { title: "Denies", kind: "number", cell: ({ value }) => count(value.deny?.length ?? 0) },
    {
      title: "Assigned to",
      kind: "number",
      cell: ({ name }) => (name === EVERYONE ? "All" : count(usage.get(name)?.holders ?? 0)),
    },
    access.can("roles.write") && {
      title: "Actions",
      kind: "actions",
      cell: (role) =>
        canEditRole(access, role) && [
          iconButton("edit", `Edit ${role.name}`, () =>
            openDialog(h(RoleEditor, { catalog, role })),
          ),
          iconButton("trash", `Delete ${role.name}`, () =>
            openDialog(h(RoleDeletion, { catalog, role })),
          ),
        ],
    },
  ];
  return [
    toolbar(h(TextFilter, { name: "search", label: "Search roles" })),
    roles.length > 0 ? dataTable(roles, columns, (it) => it.name) : noMatches("roles"),
  ];
}

/** @param {{ data: import("./role-data.js").RoleData }} props */
function Inheritance({ data }) {
  const { role } = useQuery();
  const all = [...data.catalog.roles.keys()];
  const linked = new Set(
    all.flatMap((name) => data.catalog.parentsOf(name).flatMap((parent) => [name, parent])),
  );
  const alone = all.filter((name) => !linked.has(name));
  const names = role ? data.catalog.lineage(role) : linked;
  return [
    toolbar(
      h(ChoiceFilter, {
        name: "role",
        label: "Show the family of",
        options: [["", "All roles"], ...all.map((name) => [name])],
      }),
      el("span.muted", "An arrow leads from a role to one that inherits it."),
    ),
    names.size > 0
      ? el("div.card", h(RoleGraph, { data, names, current: role }))
      : emptyState(
          "inherit",
          "No role inherits another",
          "Edit a role to let it build on others, and the picture appears here.",
        ),
    !role &&
      alone.length > 0 &&
      card(
        { title: "Roles that stand alone" },
        el(
          "div.card-text.badges",
          alone.map((name) => el("a.chip", { href: linkTo(["roles", name]) }, name)),
        ),
      ),
  ];
}
