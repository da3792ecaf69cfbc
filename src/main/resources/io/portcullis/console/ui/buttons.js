import { useState } from "../vendor/hooks.js";
import { el } from "../core/element.js";
import { asSentence } from "../core/format.js";
import { notify } from "../core/notices.js";
import { drawIcon } from "./icons.js";

/**
 * @typedef {object} Look
 * @property {import("./icons.js").IconName} [icon]
 * @property {"primary" | "danger" | "quiet"} [tone]
 * @property {string} [about] what it acts on, for those who do not see its row
 * @property {boolean} [disabled]
 */

/**
 * @param {string} label
 * @param {() => unknown} onClick
 * @param {Look} [look]
 */
export function button(label, onClick, { icon, tone, about, disabled } = {}) {
  const name = about && `${label} ${about}`;
  return el(
    "button.button",
    { type: "button", class: tone, "aria-label": name, disabled, onClick },
    icon && drawIcon(icon),
    label,
  );
}

/**
 * @param {import("./icons.js").IconName} icon
 * @param {string} label
 * @param {() => unknown} onClick
 */
export function iconButton(icon, label, onClick) {
  return el(
    "button.button.quiet.square",
    { type: "button", "aria-label": label, title: label, onClick },
    drawIcon(icon),
  );
}

/**
 * @param {string} label
 * @param {string} href
 * @param {Look} [look]
 */
export function linkButton(label, href, { icon, tone, about } = {}) {
  return el(
    "a.button",
    { href, class: tone, "aria-label": about && `${label} ${about}` },
    icon && drawIcon(icon),
    label,
  );
}

/**
 * A button whose work takes a while, and whose failure becomes a notice.
 *
 * @param {{ label: string, icon: import("./icons.js").IconName, run: () => Promise<unknown> }} props
 */
export function TaskButton({ label, icon, run }) {
  const [busy, setBusy] = useState(false);
  const start = async () => {
    if (busy) return;
    setBusy(true);
    await run().catch((error) =>
      notify({ tone: "bad", title: `${label} failed`, text: asSentence(error.message) }),
    );
    setBusy(false);
  };
  return el(
    "button.button",
    { type: "button", "aria-disabled": busy, onClick: start },
    busy ? el("span.spinner") : drawIcon(icon),
    label,
  );
}

/**
 * A few choices side by side.
 *
 * @param {string} label
 * @param {[value: string, text: string, icon?: import("./icons.js").IconName][]} choices with an icon, the text is not shown
 * @param {string} chosen
 * @param {(value: string) => unknown} onChoose
 */
export function segmented(label, choices, chosen, onChoose) {
  const buttons = choices.map(([value, text, icon]) =>
    el(
      "button",
      {
        type: "button",
        "aria-pressed": value === chosen,
        "aria-label": icon && text,
        title: icon && text,
        onClick: () => value === chosen || onChoose(value),
      },
      icon ? drawIcon(icon) : text,
    ),
  );
  return el("div.segmented", { role: "group", "aria-label": label }, buttons);
}
