import { useState } from "../vendor/hooks.js";
import { el } from "../core/element.js";
import { count, localTime } from "../core/format.js";
import { fullAssignment, fullGrant, hasExpired, termsText } from "../model/grants.js";
import { button } from "./buttons.js";
import { drawIcon } from "./icons.js";

const FOLDED_FROM = 24;

/**
 * @param {string} text
 * @param {"good" | "bad" | "warn" | "accent"} [tone]
 * @param {import("./icons.js").IconName} [icon]
 */
export function badge(text, tone, icon) {
  return el(
    "span.badge",
    { class: tone, title: text },
    icon && drawIcon(icon),
    el("span.clip", text),
  );
}

/** @param {{ disabled?: boolean }} entry */
export function statusBadge({ disabled }) {
  return disabled ? badge("Disabled", "bad", "ban") : badge("Active", "good", "check");
}

/** @param {"allow" | "deny"} effect */
export function effectBadge(effect) {
  return effect === "allow" ? badge("Allow", "good", "check") : badge("Deny", "bad", "ban");
}

/**
 * The first few of a list, and how many more there are.
 *
 * @param {View[]} items
 * @param {number} [most]
 */
export function badgeList(items, most = 6) {
  if (items.length === 0) return el("span.muted", "None");
  const more = items.length - most;
  return el(
    "span.badges",
    items.slice(0, most),
    more > 0 && el("span.muted", `+${count(more)} more`),
  );
}

/**
 * A whole list, of which a long one shows its start until the reader asks for the rest.
 *
 * @param {{ items: View[] }} props
 */
export function FoldedList({ items }) {
  const [open, setOpen] = useState(false);
  if (items.length <= FOLDED_FROM) return badgeList(items, Infinity);
  return el(
    "span.badges",
    el("span.badges", open ? items : items.slice(0, FOLDED_FROM)),
    button(open ? "Show fewer" : `Show all ${count(items.length)}`, () => setOpen(!open), {
      tone: "quiet",
    }),
  );
}

/** @param {Api.Assigned} assigned */
export function roleBadge(assigned) {
  const { name, expires } = fullAssignment(assigned);
  if (hasExpired({ expires })) return badge(`${name} (expired)`, undefined, "clock");
  return badge(name, "accent", expires ? "clock" : undefined);
}

/** @param {Api.Grant} grant */
export function grantChip(grant) {
  const { permission, ...terms } = fullGrant(grant);
  const limits = termsText(terms);
  return el("span.chip", el("code", permission), limits && el("span.muted", ` ${limits}`));
}

/**
 * Steps that lead to a grant.
 *
 * @param {string[]} steps
 */
export function chainOf(steps) {
  return el(
    "span.chain",
    steps.map((step, i) =>
      el("span.chain-step", i > 0 && el("span.chain-arrow", " → "), el("span.chip", step)),
    ),
  );
}

/**
 * A name, with a line about it beneath.
 *
 * @param {View} name
 * @param {View} [note]
 */
export function twoLines(name, note) {
  return el("div.two-lines", el("div", name), note && el("div.note", note));
}

/** @param {string} instant */
export function timestamp(instant) {
  return el("time", { dateTime: instant, title: instant }, localTime(instant, { seconds: true }));
}

/** @param {string | undefined} expires */
export function expiryText(expires) {
  if (!expires) return el("span.muted", "Never");
  return hasExpired({ expires })
    ? badge(`Expired ${localTime(expires)}`, "warn", "clock")
    : localTime(expires);
}
