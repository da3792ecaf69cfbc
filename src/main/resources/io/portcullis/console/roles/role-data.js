import { useAccess } from "../core/access.js";
import { getAll, getJson } from "../core/api.js";
import { count } from "../core/format.js";
import { useLoad } from "../core/loading.js";
import { Catalog, EVERYONE } from "../model/catalog.js";
import { badge } from "../ui/badges.js";

/**
 * @typedef {object} RoleData
 * @property {Catalog} catalog
 * @property {Map<string, Api.Usage>} usage
 * @property {boolean} partial whether capabilities are missing, as the admin may not read them
 */

/** @returns {import("../core/loading.js").Loading<RoleData>} */
export function useRoleData() {
  const access = useAccess();
  return useLoad(async (signal) => {
    /** @param {string} kind */
    const list = async (kind) =>
      access.can(`${kind}.read`) ? getAll(access.path(kind), signal) : [];
    const [roles, capabilities, permissions, usage] = await Promise.all([
      list("roles"),
      list("capabilities"),
      list("permissions"),
      getAll(access.path("role-usage"), signal),
    ]);
    return {
      catalog: new Catalog(roles, capabilities, permissions),
      usage: new Map(usage.map((it) => [it.name, it])),
      partial: !access.can("capabilities.read") && roles.some((it) => it.value.capabilities),
    };
  }, []);
}

/**
 * How many subjects hold a role, by inheritance too.
 *
 * @param {string | undefined} role undefined for one that does not exist yet
 * @returns {import("../core/loading.js").Loading<Api.Reach>}
 */
export function useReach(role) {
  const access = useAccess();
  return useLoad(
    async (signal) =>
      role
        ? getJson(access.path("roles", role, "reach"), { signal })
        : { subjects: 0, tenants: 0, heirs: 0, complete: true },
    [role],
  );
}

/**
 * @param {import("../core/access.js").Access} access
 * @param {Api.Entry<Api.Role>} role
 */
export function canEditRole(access, role) {
  return access.can("roles.write") && !role.value.system && !(access.tenant && role.global);
}

/**
 * @param {RoleData} data
 * @param {string} role
 */
export function holdersText({ usage }, role) {
  return role === EVERYONE ? "all subjects" : count(usage.get(role)?.holders ?? 0, "holder");
}

/**
 * @param {import("../core/access.js").Access} access
 * @param {Api.Entry<Api.Role>} role
 */
export function roleTags(access, { global, value }) {
  return [
    access.tenant && global && badge("Global", undefined, "globe"),
    value.system && badge("System", undefined, "lock"),
  ];
}
