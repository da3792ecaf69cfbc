import { fullGrant } from "./grants.js";
import { parsePattern, segmentsOf, spelledOut } from "./patterns.js";

export const EVERYONE = "everyone";

/** @typedef {{ name: string, label?: string, segments: string[] }} PermissionRow */

/** The definitions that a scope can use. */
export class Catalog {
  /**
   * @param {Api.Entry<Api.Role>[]} roles
   * @param {Api.Entry<Api.Capability>[]} capabilities
   * @param {Api.Entry<Api.Labels>[]} declared
   */
  constructor(roles, capabilities, declared) {
    this.roles = new Map(roles.map((it) => [it.name, it]));
    this.capabilities = new Map(capabilities.map((it) => [it.name, it]));
    this.declared = declared;
  }

  /**
   * The catalog as it would be with a role defined so.
   *
   * @param {string} name
   * @param {Api.Role} value
   */
  withRole(name, value) {
    const roles = [...this.roles.values(), { name, etag: "", value }];
    return new Catalog(roles, [...this.capabilities.values()], this.declared);
  }

  /** @param {string} role */
  parentsOf(role) {
    return this.roles.get(role)?.value.inherits ?? [];
  }

  /**
   * A role and all that it inherits, each with the shortest chain of roles that leads to it.
   *
   * @param {string} role
   */
  ancestry(role) {
    const chains = new Map([[role, [role]]]);
    for (const [name, chain] of chains) {
      for (const parent of this.parentsOf(name)) {
        if (!chains.has(parent)) chains.set(parent, [...chain, parent]);
      }
    }
    return chains;
  }

  /**
   * A role, all that it inherits, and all that inherit it.
   *
   * @param {string} role
   */
  lineage(role) {
    const heirs = [...this.roles.keys()].filter((name) => this.ancestry(name).has(role));
    return new Set([...this.ancestry(role).keys(), ...heirs]);
  }

  /** The declared permissions, and those that a grant names outright, in order. */
  permissions() {
    const named = [...this.roles.values(), ...this.capabilities.values()]
      .flatMap(({ value }) => [...(value.allow ?? []), ...(value.deny ?? [])])
      .flatMap((grant) => spelledOut(parsePattern(fullGrant(grant).permission)))
      .map((name) => ({ name, value: /** @type {Api.Labels} */ ({}) }));
    /** @type {Map<string, PermissionRow>} */
    const rows = new Map();
    for (const { name, value } of [...named, ...this.declared]) {
      const segments = segmentsOf(name);
      rows.set(segments.join("."), { name, label: value.label, segments });
    }
    return [...rows].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, row]) => row);
  }
}
