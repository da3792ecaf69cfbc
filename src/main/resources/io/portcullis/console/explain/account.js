import { el } from "../core/element.js";
import { reasonText } from "../model/reasons.js";
import { badge, chainOf } from "../ui/badges.js";

/*
 * The API's account of a decision is lines of text, whose wording is not stable. Lines of a known
 * form are dressed up, and any other is shown as it is.
 */

const INDENT_PX = 12;

/** @type {[opening: string, label: string, tone: "good" | "bad" | "warn", icon: import("../ui/icons.js").IconName][]} */
const FINDINGS = [
  ["allowed by ", "Allowed by", "good", "check"],
  ["held by ", "Held by", "good", "check"],
  ["denied by ", "Denied by", "bad", "ban"],
  ["overridden: ", "Overridden", "warn", "minus"],
  ["near miss: ", "Near miss", "warn", "alert"],
];

/** @param {string} line */
export function accountLine(line) {
  const text = line.trimStart();
  const depth = line.length - text.length;
  return el(
    "li",
    { class: depth > 0 ? "nested" : undefined, style: { marginLeft: depth * INDENT_PX } },
    partView(text) ?? findingView(text) ?? el("span", text),
  );
}

/** @param {string} text such as "permission posts.edit: not met (no_grant)" */
function partView(text) {
  const [, part, reason] = /^(.*): (?:met|not met \((\w+)\))$/.exec(text) ?? [];
  if (!part) return undefined;
  return [
    reason ? badge("Not met", "bad", "close") : badge("Met", "good", "check"),
    el("strong", part),
    reason && el("span.muted", reasonText(reason)),
  ];
}

/** @param {string} text such as "denied by user:alice → editor in acme → billing.**" */
function findingView(text) {
  const finding = FINDINGS.find(([opening]) => text.startsWith(opening));
  if (!finding) return undefined;
  const [opening, label, tone, icon] = finding;
  const [, chain = "", remark] =
    /^(.*?)(?:, ((?:but|as) .*))?$/.exec(text.slice(opening.length)) ?? [];
  return [
    badge(label, tone, icon),
    chain.includes(" → ") ? chainOf(chain.split(" → ")) : el("span", chain),
    remark && el("span", remark),
  ];
}
