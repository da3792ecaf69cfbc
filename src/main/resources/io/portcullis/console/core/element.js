import { h } from "../vendor/preact.js";

/**
 * An element: `el("p.hint", "text")` or `el("a", { href }, "text")`. Strings among the children
 * only ever become text nodes.
 *
 * @param {string} selector a tag, and classes after dots
 * @param {...(View | Record<string, unknown>)} parts attributes if any, then children
 * @returns {import("../vendor/preact.js").VNode}
 */
export function el(selector, ...parts) {
  const [tag = "div", ...classes] = selector.split(".");
  const given = parts[0]?.constructor === Object ? parts.shift() : {};
  const attributes = /** @type {Record<string, unknown>} */ (given);
  const names = [...classes, attributes.class].filter(Boolean).join(" ");
  return h(tag, /** @type {{}} */ ({ ...attributes, class: names || undefined }), ...parts);
}
