import { useContext } from "../vendor/hooks.js";
import { createContext } from "../vendor/preact.js";

/** What the signed-in admin may do in the scope on screen. The API enforces it; this hides it. */
export class Access {
  /**
   * @param {Api.Whoami} whoami
   * @param {string | undefined} tenant
   */
  constructor(whoami, tenant) {
    this.name = whoami.name;
    this.tenant = tenant;
    this.global = whoami.permissions;
    this.here = tenant
      ? (whoami.tenants.find((it) => it.name === tenant)?.permissions ?? [])
      : whoami.permissions;
  }

  /** @param {string} permission such as `roles.write` */
  can(permission) {
    return this.here.includes(`portcullis.${permission}`);
  }

  /** @param {string} permission */
  canGlobally(permission) {
    return this.global.includes(`portcullis.${permission}`);
  }

  /**
   * Whether global definitions of a kind can be changed here. Inside a tenant they never can, so
   * that nobody changes every tenant while looking at one.
   *
   * @param {string} kind
   */
  canDefine(kind) {
    return !this.tenant && this.can(`${kind}.write`);
  }

  /**
   * The path of a call in this scope.
   *
   * @param {...string} segments
   */
  path(...segments) {
    return this.tenant ? ["tenants", this.tenant, ...segments] : segments;
  }

  /** The scope, for use in a sentence. */
  get where() {
    return this.tenant ? `in ${this.tenant}` : "globally";
  }
}

export const AccessContext = createContext(
  new Access({ name: "", permissions: [], tenants: [] }, undefined),
);

export function useAccess() {
  return useContext(AccessContext);
}
