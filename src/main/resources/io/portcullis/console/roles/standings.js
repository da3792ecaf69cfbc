import { el } from "../core/element.js";
import { drawIcon } from "../ui/icons.js";

/** @type {Record<import("../model/coverage.js").Standing, { label: string, meaning: string, icon?: import("../ui/icons.js").IconName }>} */
export const STANDINGS = {
  direct: { label: "Direct", meaning: "The role names this permission itself.", icon: "check" },
  inherited: {
    label: "Inherited",
    meaning: "It comes from another role or a capability.",
    icon: "inherit",
  },
  wildcard: { label: "Wildcard", meaning: "A wildcard of the role covers it.", icon: "asterisk" },
  conditional: {
    label: "Conditional",
    meaning: "It depends on the object or on a condition.",
    icon: "half",
  },
  denied: { label: "Denied", meaning: "A deny overrides every allow, from any role.", icon: "ban" },
  none: { label: "Not granted", meaning: "Nothing in this role allows it." },
};

/** @param {import("../model/coverage.js").Standing} standing */
export function standingMark(standing) {
  const { icon } = STANDINGS[standing];
  return el("span.mark", { class: standing }, icon && drawIcon(icon));
}

export function standingLegend() {
  const standings = /** @type {import("../model/coverage.js").Standing[]} */ (
    Object.keys(STANDINGS)
  );
  return el(
    "ul.legend",
    { "aria-label": "Legend" },
    standings
      .filter((it) => it !== "none")
      .map((it) =>
        el("li", { title: STANDINGS[it].meaning }, standingMark(it), STANDINGS[it].label),
      ),
  );
}
