import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { downloadFile } from "../core/api.js";
import { el } from "../core/element.js";
import { count } from "../core/format.js";
import { useNames, usePage } from "../core/loading.js";
import { linkTo, useQuery } from "../core/router.js";
import { EVERYONE } from "../model/catalog.js";
import { TenantSwitcher } from "../shell/tenant-switcher.js";
import { badgeList, roleBadge, statusBadge } from "../ui/badges.js";
import { button, linkButton, TaskButton } from "../ui/buttons.js";
import { openDialog } from "../ui/dialog.js";
import { ChoiceFilter, TextFilter, toolbar } from "../ui/filters.js";
import { Page } from "../ui/page.js";
import { emptyState } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { AssignDialog } from "./giving.js";
import { ImportDialog } from "./import-dialog.js";

export function SubjectsScreen() {
  const access = useAccess();
  const { search, role } = useQuery();
  const roles = useNames("roles");
  /** @type {import("../core/loading.js").Loading<Api.Page<{ name: string, roles?: string[], value?: Api.Subject }>>} */
  const page = usePage(access.path(role ? "holders" : "subjects"), role ? { role } : { search });
  const writable = access.can("subjects.write");
  const assign =
    writable &&
    button("Assign a role", () => openDialog(h(AssignDialog, { kind: "role" })), {
      icon: "plus",
      tone: "primary",
    });
  const actions = [
    h(TaskButton, {
      label: "Export CSV",
      icon: "download",
      run: () => downloadFile(`roles-${access.tenant ?? "global"}.csv`, access.path("matrix")),
    }),
    writable && button("Import CSV", () => openDialog(h(ImportDialog, null)), { icon: "upload" }),
    assign,
  ];
  const options = [
    ["", "Any role"],
    ...(roles ?? []).filter((it) => it !== EVERYONE).map((it) => [it]),
  ];
  return h(
    Page,
    {
      title: "Subjects",
      lead: access.tenant
        ? `The people and services that hold something ${access.where}.`
        : "Those with global roles or grants. Each tenant lists its own.",
      actions,
    },
    toolbar(
      !role && h(TextFilter, { name: "search", label: "Search subjects" }),
      (roles || role) && h(ChoiceFilter, { name: "role", label: "Holders of the role", options }),
      role && el("span.muted", "With those who inherit it."),
    ),
    pagedTable(page, {
      keyOf: (it) => it.name,
      columns: [
        {
          title: "Subject",
          cell: ({ name }) => el("a.name", { href: linkTo(["subjects", name]) }, name),
        },
        {
          title: "Roles",
          cell: (it) => badgeList((it.roles ?? it.value?.roles ?? []).map(roleBadge), 4),
        },
        !role && {
          title: "Also holds",
          cell: ({ value }) => el("span.muted", extrasText(value ?? {})),
        },
        !role && { title: "Status", kind: "tight", cell: ({ value }) => statusBadge(value ?? {}) },
      ],
      empty:
        role || search
          ? nobodyFound(access, role, search)
          : emptyState(
              "subject",
              "Nobody here yet",
              "Subjects need no registration. One appears as soon as it is given a role.",
              assign,
            ),
    }),
  );
}

/** @param {Api.Subject} subject */
function extrasText({ capabilities, allow, deny }) {
  return [
    capabilities && count(capabilities.length, "capability", "capabilities"),
    allow && count(allow.length, "allow"),
    deny && count(deny.length, "deny", "denies"),
  ]
    .filter(Boolean)
    .join(", ");
}

/**
 * @param {import("../core/access.js").Access} access
 * @param {string | undefined} role
 * @param {string | undefined} search
 */
function nobodyFound(access, role, search) {
  if (!role && search && /^[^:]+:./.test(search)) {
    return emptyState(
      "search",
      `Nothing is stored about that subject ${access.where}`,
      "You can still open it, to see what it may do or to give it a role.",
      linkButton("Open this subject", linkTo(["subjects", search])),
    );
  }
  const title = role ? `Nobody holds ${role} ${access.where}` : `No subjects match ${access.where}`;
  if (access.tenant) {
    return emptyState(
      "search",
      title,
      role ? "Assign it, or choose another role." : "Check the spelling.",
    );
  }
  return emptyState(
    "search",
    title,
    "Most people are in a tenant, and are found there.",
    button("Switch tenant", () => openDialog(h(TenantSwitcher, null))),
  );
}
