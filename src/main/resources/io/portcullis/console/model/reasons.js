const REASONS = new Map([
  ["allowed", "The requirement is met"],
  ["credential_revoked", "The token was revoked"],
  ["subject_disabled", "The subject is disabled"],
  ["tenant_unknown", "The tenant does not exist"],
  ["tenant_disabled", "The tenant is disabled"],
  ["not_in_tenant", "The subject holds nothing in this tenant"],
  ["feature_off", "A feature is switched off"],
  ["denied_by_grant", "A deny overrides any allow"],
  ["no_grant", "Nothing grants the permission"],
  ["role_missing", "A required role is missing"],
  ["roles_differ", "The roles are not exactly those required"],
  ["capability_missing", "A required capability is missing"],
  ["scope_missing", "The token lacks a required scope"],
  ["address_not_listed", "The client's address is not listed"],
  ["address_unknown", "The client's address is not known"],
  ["outside_time_window", "It is outside the allowed hours"],
  ["condition_false", "A condition is false"],
  ["condition_error", "A condition could not be evaluated"],
  ["custom_false", "An extension said no"],
  ["extension_error", "An extension failed"],
  ["negated", "Something holds that must not"],
  ["credential_narrowed", "The API key does not cover this"],
  ["too_complex", "The check was too complex to finish"],
]);

/** @param {string} code a decision's reason */
export function reasonText(code) {
  return REASONS.get(code) ?? code.replaceAll("_", " ");
}
