import { unchangedSince } from "../core/writes.js";
import { button } from "./buttons.js";
import { confirmWrite } from "./write-dialog.js";

/**
 * Disables a subject or a tenant, or enables it again.
 *
 * @param {string} what such as "user:alice in acme"
 * @param {string[]} path
 * @param {Api.Entry<Api.Settings>} entry
 */
export function disableButton(what, path, entry) {
  const disabled = !entry.value.disabled;
  const submit = disabled ? "Disable" : "Enable";
  const lead = disabled
    ? `Every request for ${what} is denied, those of this console too; a route in shadow mode only logs that. Roles and grants are kept.`
    : "Its roles and grants count again at once.";
  const ask = () =>
    confirmWrite(
      { title: `${submit} ${what}?`, lead, submit, done: `${submit}d ${what}`, danger: disabled },
      { method: "PATCH", path, body: { disabled }, headers: unchangedSince(entry) },
    );
  return button(submit, ask, { icon: disabled ? "ban" : "check" });
}
