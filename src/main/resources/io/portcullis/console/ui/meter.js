import { el } from "../core/element.js";

/**
 * A bar, with its figure beside it.
 *
 * @param {number} share from 0 to 1
 * @param {string} figure
 */
export function meter(share, figure) {
  return el(
    "span.meter",
    el("span.meter-track", el("span", { style: { width: `${share * 100}%` } })),
    el("span", figure),
  );
}
