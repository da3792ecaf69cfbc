import { EVERYONE } from "./catalog.js";
import { fullGrant, hasExpired } from "./grants.js";
import { parsePattern, patternConfers, patternMatches } from "./patterns.js";

/** @typedef {"direct" | "wildcard" | "inherited" | "conditional" | "denied" | "none"} Standing */

/**
 * A grant that a role ends up with.
 *
 * @typedef {object} Rule
 * @property {"allow" | "deny"} effect
 * @property {Api.FullGrant} grant
 * @property {import("./patterns.js").Pattern} pattern
 * @property {string[]} via the role, then the roles and capability through which it gets the grant
 */

/** What one role makes of each permission. Features, and whatever else a subject holds, are left out. */
export class Coverage {
  /**
   * @param {import("./catalog.js").Catalog} catalog
   * @param {string} role
   */
  constructor(catalog, role) {
    const ancestry = catalog.ancestry(role);
    const held = [...ancestry].flatMap(([name, via]) => rulesOfRole(catalog, name, via));
    const common = [...catalog.ancestry(EVERYONE)]
      .filter(([name]) => !ancestry.has(name))
      .flatMap(([name, via]) => rulesOf("deny", catalog.roles.get(name)?.value, via));
    this.rules = [...held, ...common];
    /** @type {Map<string, Standing>} */
    this.known = new Map();
  }

  /** @param {import("./catalog.js").PermissionRow} permission */
  rulesFor({ segments }) {
    return this.rules.filter(({ effect, pattern }) =>
      effect === "allow" ? patternConfers(pattern, segments) : patternMatches(pattern, segments),
    );
  }

  /** @param {import("./catalog.js").PermissionRow} permission */
  standingOf(permission) {
    const standing = this.known.get(permission.name) ?? judge(this.rulesFor(permission));
    this.known.set(permission.name, standing);
    return standing;
  }
}

/** @param {Standing} standing */
export function isGranted(standing) {
  return standing !== "none" && standing !== "denied";
}

/**
 * @param {import("./catalog.js").Catalog} catalog
 * @param {string} name
 * @param {string[]} via
 */
function rulesOfRole(catalog, name, via) {
  const role = catalog.roles.get(name)?.value;
  const bundled = (role?.capabilities ?? []).flatMap((capability) =>
    rulesOf("allow", catalog.capabilities.get(capability)?.value, [
      ...via,
      `capability ${capability}`,
    ]),
  );
  return [...rulesOf("allow", role, via), ...bundled, ...rulesOf("deny", role, via)];
}

/**
 * @param {"allow" | "deny"} effect
 * @param {Api.Grants | undefined} owner
 * @param {string[]} via
 * @returns {Rule[]}
 */
function rulesOf(effect, owner, via) {
  return (owner?.[effect] ?? [])
    .map(fullGrant)
    .filter((grant) => !hasExpired(grant))
    .map((grant) => ({ effect, grant, via, pattern: parsePattern(grant.permission) }));
}

/**
 * @param {Rule[]} rules those that match one permission
 * @returns {Standing}
 */
function judge(rules) {
  const outright = rules.filter(({ grant }) => !grant.object && !grant.when);
  if (outright.some((it) => it.effect === "deny")) return "denied";
  if (!rules.some((it) => it.effect === "allow")) return "none";
  if (outright.length === 0 || rules.some((it) => it.effect === "deny")) return "conditional";
  const own = outright.filter((it) => it.via.length === 1);
  if (own.length === 0) return "inherited";
  return own.every((it) => it.pattern.wild) ? "wildcard" : "direct";
}
