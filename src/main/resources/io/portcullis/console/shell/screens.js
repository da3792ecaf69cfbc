import { h } from "../vendor/preact.js";
import { AuditScreen } from "../audit/audit-screen.js";
import { ClusterScreen } from "../cluster/cluster-screen.js";
import { CapabilitiesScreen } from "../definitions/capabilities.js";
import { FeatureScreen, FeaturesScreen } from "../definitions/features.js";
import { PermissionsScreen } from "../definitions/permissions.js";
import { TenantScreen, TenantsScreen } from "../definitions/tenants.js";
import { ExplainScreen } from "../explain/explain-screen.js";
import { KeysScreen } from "../keys/keys-screen.js";
import { RoleScreen } from "../roles/role-screen.js";
import { RolesScreen } from "../roles/roles-screen.js";
import { SubjectScreen } from "../subjects/subject-screen.js";
import { SubjectsScreen } from "../subjects/subjects-screen.js";

/**
 * @typedef {object} ScreenEntry
 * @property {string} id the first segment of its address
 * @property {string} label
 * @property {string} group
 * @property {import("../ui/icons.js").IconName} icon
 * @property {boolean} open whether this admin may use it here
 * @property {(name: string | undefined) => View} show takes the second segment
 */

/**
 * @param {import("../core/access.js").Access} access
 * @returns {ScreenEntry[]}
 */
export function screensFor(access) {
  /** @type {(group: string, id: string, label: string, icon: ScreenEntry["icon"], show: ScreenEntry["show"]) => ScreenEntry} */
  const screen = (group, id, label, icon, show) => ({
    group,
    id,
    label,
    icon,
    show,
    open: access.can(`${id}.read`),
  });
  const { tenant } = access;
  return [
    screen("Access", "roles", "Roles", "role", (name) =>
      name ? h(RoleScreen, { name }) : h(RolesScreen, null),
    ),
    screen("Access", "subjects", "Subjects", "subject", (name) =>
      name ? h(SubjectScreen, { name }) : h(SubjectsScreen, null),
    ),
    screen("Access", "keys", "API keys", "key", () => h(KeysScreen, null)),
    {
      ...screen("Investigate", "explain", "Explain", "explain", () => h(ExplainScreen, null)),
      open: access.can("decisions.read"),
    },
    screen("Investigate", "audit", "Audit", "audit", () => h(AuditScreen, null)),
    screen("Define", "permissions", "Permissions", "lock", () => h(PermissionsScreen, null)),
    screen("Define", "capabilities", "Capabilities", "capability", () =>
      h(CapabilitiesScreen, null),
    ),
    screen("Define", "features", "Features", "flag", (name) =>
      name ? h(FeatureScreen, { name }) : h(FeaturesScreen, null),
    ),
    screen("Operate", "tenants", tenant ? "Tenant settings" : "Tenants", "tenant", () =>
      tenant ? h(TenantScreen, { name: tenant }) : h(TenantsScreen, null),
    ),
    {
      ...screen("Operate", "cluster", "Cluster", "cluster", () => h(ClusterScreen, null)),
      open: access.canGlobally("cluster.read"),
    },
  ];
}
