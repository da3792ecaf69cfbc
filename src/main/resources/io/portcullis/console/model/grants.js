import { localTime } from "../core/format.js";

/** @param {Api.Grant} grant */
export function fullGrant(grant) {
  return typeof grant === "string" ? { permission: grant } : grant;
}

/**
 * A subject's role or capability.
 *
 * @param {Api.Assigned} item
 * @returns {{ name: string, expires?: string }}
 */
export function fullAssignment(item) {
  return typeof item === "string"
    ? { name: item }
    : { name: item.role ?? item.capability ?? "", expires: item.expires };
}

/** @param {{ expires?: string }} terms */
export function hasExpired({ expires }) {
  return expires !== undefined && Date.parse(expires) <= Date.now();
}

/**
 * What narrows a grant, in words. Empty if nothing does.
 *
 * @param {Api.Terms} terms
 */
export function termsText({ object, when, expires }) {
  const ending = hasExpired({ expires }) ? "expired" : "until";
  return [
    object && `on ${object}`,
    when && `when ${when}`,
    expires && `${ending} ${localTime(expires)}`,
  ]
    .filter(Boolean)
    .join(", ");
}
