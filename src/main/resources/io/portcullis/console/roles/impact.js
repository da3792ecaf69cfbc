import { useMemo } from "../vendor/hooks.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { count } from "../core/format.js";
import { EVERYONE } from "../model/catalog.js";
import { roleImpact } from "../model/role-impact.js";
import { deltaItem } from "../ui/deltas.js";
import { callout, whenLoaded } from "../ui/states.js";
import { useReach } from "./role-data.js";

/**
 * Whom a change to a role touches, and which permissions it adds and removes.
 *
 * @param {{ catalog: import("../model/catalog.js").Catalog, name: string, isNew: boolean, value: Api.Role }} props
 */
export function Impact({ catalog, name, isNew, value }) {
  const { tenant } = useAccess();
  const loading = useReach(isNew ? undefined : name);
  const { gains, losses } = useMemo(() => roleImpact(catalog, name, value), [catalog, name, value]);
  /** @param {Api.Reach} reach */
  const touched = (reach) => {
    if (name === EVERYONE || catalog.ancestry(EVERYONE).has(name))
      return callout("warn", el("p", "This touches ", el("strong", "every subject"), "."));
    if (reach.subjects === 0)
      return callout(
        "info",
        "Nobody is assigned this role, so no stored subject's access changes.",
      );
    return callout("warn", el("p", "This touches ", el("strong", reachText(reach, tenant)), "."));
  };
  return [
    whenLoaded(loading, touched),
    el("div.columns", moveList("Adds", "added", gains), moveList("Removes", "removed", losses)),
  ];
}

/**
 * @param {Api.Reach} reach
 * @param {string | undefined} tenant
 */
export function reachText({ subjects, tenants, heirs, complete }, tenant) {
  return [
    !complete && "at least",
    count(subjects, "subject"),
    !tenant && tenants > 0 && `in ${count(tenants, "tenant")}`,
    heirs > 0 && `(directly or through ${count(heirs, "other role")})`,
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * @param {string} verb
 * @param {"added" | "removed"} sign
 * @param {ReturnType<typeof roleImpact>["gains"]} moves
 */
function moveList(verb, sign, { permissions, wildcards }) {
  const amounts = [
    permissions.length > 0 && count(permissions.length, "permission"),
    wildcards.length > 0 && count(wildcards.length, "wildcard"),
  ];
  const items = [...wildcards, ...permissions].map(({ name, note }) =>
    deltaItem(sign, el("code", name), note && el("span.muted", ` ${note}`)),
  );
  return el(
    "section.impact",
    el("h3", `${verb} ${amounts.filter(Boolean).join(" and ") || "no permissions"}`),
    items.length > 0 && el("ul.deltas", items),
  );
}
