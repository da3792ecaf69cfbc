import { useLayoutEffect, useMemo, useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { el } from "../core/element.js";
import { count, matchesSearch } from "../core/format.js";
import { linkTo, navigate, setFilters, useQuery } from "../core/router.js";
import { Coverage, isGranted } from "../model/coverage.js";
import { button } from "../ui/buttons.js";
import { openDialog } from "../ui/dialog.js";
import { TextFilter, toolbar } from "../ui/filters.js";
import { drawIcon } from "../ui/icons.js";
import { callout, emptyState, noMatches } from "../ui/states.js";
import { CellDialog } from "./cell-dialog.js";
import { Grid } from "./grid.js";
import { holdersText } from "./role-data.js";
import { standingLegend, standingMark, STANDINGS } from "./standings.js";

/** With more permissions than this, modules start folded. */
const UNFOLDED_UP_TO = 60;

/** @typedef {import("../model/catalog.js").PermissionRow} PermissionRow */
/** @typedef {{ module: string, members: PermissionRow[], open: boolean }} ModuleRow */

/** @param {{ data: import("./role-data.js").RoleData }} props */
export function RoleMatrix({ data }) {
  const { catalog } = data;
  const query = useQuery();
  const permissions = useMemo(() => catalog.permissions(), [catalog]);
  const coverageOf = useMemo(() => coverages(catalog), [catalog]);
  const [toggled, setToggled] = useState(/** @type {Set<string>} */ (new Set()));
  const found = permissions.filter((it) => matchesSearch(query.search, it.name, it.label));
  const unfolded = query.modules ? query.modules === "open" : found.length <= UNFOLDED_UP_TO;
  useLayoutEffect(() => setToggled(new Set()), [unfolded, query.search]);

  const named = [...catalog.roles.keys()].filter((name) => matchesSearch(query.role, name));
  // Among many roles, the few that a searched permission concerns would be out of view.
  const { concerned = [], others = [] } = Object.groupBy(named, (role) =>
    query.search && found.some((it) => coverageOf(role).standingOf(it) !== "none")
      ? "concerned"
      : "others",
  );
  const roles = [...concerned, ...others];
  const corner = { view: `${count(found.length, "permission")}, ${count(roles.length, "role")}` };
  const rows = [...Map.groupBy(found, (it) => it.segments[0] ?? "")].flatMap(
    ([module, members]) => {
      const open = unfolded !== toggled.has(module);
      return [{ module, members, open }, ...(open ? members : [])];
    },
  );

  /** @type {(row: number, column: number) => import("./grid.js").GridCell} */
  const cellAt = (row, column) => {
    const [line, role] = [rows[row - 1], roles[column - 1]];
    if (!line) return role ? roleHead(data, role) : corner;
    if (!("module" in line))
      return role ? permissionCell(catalog, coverageOf(role), role, line) : permissionHead(line);
    const toggle = () =>
      setToggled(
        new Set(
          toggled.has(line.module)
            ? [...toggled].filter((it) => it !== line.module)
            : [...toggled, line.module],
        ),
      );
    return {
      ...(role ? moduleCell(coverageOf(role), role, line) : moduleHead(line)),
      activate: toggle,
    };
  };
  /** @param {number} row */
  const rowClass = (row) => ("module" in (rows[row - 1] ?? {}) ? "module" : undefined);

  if (permissions.length === 0) {
    return emptyState(
      "lock",
      "No permissions to show",
      "The matrix has a row for each permission that is declared, or that a role names without a wildcard.",
    );
  }
  return [
    toolbar(
      h(TextFilter, { name: "search", label: "Filter permissions" }),
      h(TextFilter, { name: "role", label: "Filter roles" }),
      button(unfolded ? "Collapse all" : "Expand all", () =>
        setFilters({ modules: unfolded ? "closed" : "open" }),
      ),
      standingLegend(),
    ),
    data.partial &&
      callout("warn", "You may not read capabilities, so what roles get from them is not shown."),
    found.length === 0 || roles.length === 0
      ? noMatches(roles.length === 0 ? "roles" : "permissions")
      : h(Grid, {
          label: "Permissions by role",
          rows: rows.length,
          columns: roles.length,
          cellAt,
          rowClass,
        }),
  ];
}

/**
 * A role's column is worked out when it first shows.
 *
 * @param {import("../model/catalog.js").Catalog} catalog
 */
function coverages(catalog) {
  /** @type {Map<string, Coverage>} */
  const known = new Map();
  return (/** @type {string} */ role) => {
    const coverage = known.get(role) ?? new Coverage(catalog, role);
    known.set(role, coverage);
    return coverage;
  };
}

/**
 * @param {import("./role-data.js").RoleData} data
 * @param {string} role
 */
function roleHead(data, role) {
  const holders = holdersText(data, role);
  return {
    label: `${role}, ${holders}`,
    view: [el("strong", role), el("span.note.clip", holders)],
    activate: () => navigate(linkTo(["roles", role])),
  };
}

/** @param {ModuleRow} row */
function moduleHead({ module, members, open }) {
  return {
    label: `${module}, ${count(members.length, "permission")}`,
    expanded: open,
    view: [
      drawIcon(open ? "down" : "right"),
      el("strong.clip", module),
      el("span.note", count(members.length)),
    ],
  };
}

/**
 * @param {Coverage} coverage
 * @param {string} role
 * @param {ModuleRow} row
 */
function moduleCell(coverage, role, { module, members }) {
  const standings = members.map((it) => coverage.standingOf(it));
  const granted = standings.filter(isGranted).length;
  const denied = standings.filter((it) => it === "denied").length;
  return {
    label: `${role}, ${module}: ${granted} of ${members.length} granted, ${denied} denied`,
    view: [
      granted > 0 &&
        el(
          "span.share",
          { class: granted === members.length ? "whole" : undefined },
          `${granted}/${members.length}`,
        ),
      denied > 0 && el("span.share.denied", drawIcon("ban"), denied),
      granted + denied === 0 && standingMark("none"),
    ],
  };
}

/** @param {PermissionRow} permission */
function permissionHead({ name, label }) {
  return {
    label: label ? `${name}: ${label}` : name,
    view: [el("code.clip", name), el("span.note.clip", label)],
  };
}

/**
 * @param {import("../model/catalog.js").Catalog} catalog
 * @param {Coverage} coverage
 * @param {string} role
 * @param {PermissionRow} permission
 */
function permissionCell(catalog, coverage, role, permission) {
  const standing = coverage.standingOf(permission);
  return {
    label: `${role}, ${permission.name}: ${STANDINGS[standing].label}`,
    view: standingMark(standing),
    activate: () => openDialog(h(CellDialog, { catalog, name: role, permission })),
  };
}
