import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { Coverage } from "../model/coverage.js";
import { termsText } from "../model/grants.js";
import { parsePattern, spelledOut } from "../model/patterns.js";
import { chainOf, effectBadge } from "../ui/badges.js";
import { button } from "../ui/buttons.js";
import { Dialog, openDialog } from "../ui/dialog.js";
import { DefinedGlobally } from "../ui/page.js";
import { callout } from "../ui/states.js";
import { canEditRole } from "./role-data.js";
import { RoleEditor } from "./role-editor.js";
import { standingMark, STANDINGS } from "./standings.js";

/**
 * Why one cell of the matrix is as it is, and ways to change it.
 *
 * @param {{ catalog: import("../model/catalog.js").Catalog, name: string, permission: import("../model/catalog.js").PermissionRow }} props
 */
export function CellDialog({ catalog, name, permission }) {
  const access = useAccess();
  const role = catalog.roles.get(name);
  if (!role) return null;
  const coverage = new Coverage(catalog, name);
  const standing = coverage.standingOf(permission);
  const rules = coverage.rulesFor(permission);

  /** @param {"allow" | "deny"} effect */
  const toggle = (effect) => {
    const grants = role.value[effect] ?? [];
    const others = grants.flatMap((grant) => withoutPermission(grant, permission.segments));
    const named = JSON.stringify(others) !== JSON.stringify(grants);
    const proposal = { [effect]: named ? others : [...grants, permission.name] };
    const label = named ? `Remove the ${effect}` : effect === "allow" ? "Allow" : "Deny";
    return button(label, () => openDialog(h(RoleEditor, { catalog, role, proposal })), {
      icon: named ? "minus" : effect === "allow" ? "check" : "ban",
    });
  };
  return h(
    Dialog,
    {
      title: `${name} and ${permission.name}`,
      lead: permission.label,
      extra: canEditRole(access, role) && [toggle("allow"), toggle("deny")],
    },
    el(
      "div.row",
      standingMark(standing),
      el("strong", STANDINGS[standing].label),
      el("span.muted", STANDINGS[standing].meaning),
    ),
    rules.length > 0 &&
      el(
        "ul.sources",
        rules.map(({ effect, grant, via }) =>
          el(
            "li",
            effectBadge(effect),
            chainOf([...via, `${grant.permission} ${termsText(grant)}`.trim()]),
          ),
        ),
      ),
    role.global &&
      h(DefinedGlobally, { kind: "roles", text: "This role is the same in every tenant." }),
    role.value.system &&
      callout("info", "A system role changes only through a sync of the policy file."),
  );
}

/**
 * A grant without one permission that it names. Wildcards and narrowed grants are left as they are.
 *
 * @param {Api.Grant} grant
 * @param {string[]} segments
 * @returns {Api.Grant[]}
 */
function withoutPermission(grant, segments) {
  const named = typeof grant === "string" ? spelledOut(parsePattern(grant)) : [];
  const unwanted = segments.join(".");
  return named.includes(unwanted) ? named.filter((it) => it !== unwanted) : [grant];
}
