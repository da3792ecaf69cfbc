import { el } from "../core/element.js";

/** Strokes on a grid of 24. */
const PATHS = {
  alert: "M12 4 2.5 20h19L12 4zM12 10v4.5M12 17.2v.1",
  arrow: "M5 12h14M13 6l6 6-6 6",
  asterisk: "M12 5v14M6 8.5l12 7M18 8.5l-12 7",
  audit: "M4 4v16h16M8.5 16v-4M13 16V8M17.5 16v-6",
  ban: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16zM6.5 6.5l11 11",
  capability: "M12 3 3 8l9 5 9-5-9-5zM3 12l9 5 9-5M3 16l9 5 9-5",
  check: "M5 12.5l4.5 4.5L19 7.5",
  clock: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16zM12 8v4l2.5 2",
  close: "M6 6l12 12M18 6 6 18",
  cluster: "M4 4.5h16v6H4zM4 13.5h16v6H4zM7.5 7.5h.1M7.5 16.5h.1",
  copy: "M9 9h11v11H9zM5.5 15H4V4h11v1.5",
  dark: "M20 14.5A8 8 0 0 1 9.5 4 8.2 8.2 0 1 0 20 14.5z",
  down: "M7 10l5 5 5-5",
  download: "M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14",
  edit: "M4 20l1-4.5L16.5 4 20 7.5 8.5 19 4 20zM14 6.5l3.5 3.5",
  explain:
    "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM9.5 9.5a2.5 2.5 0 1 1 3.7 2.2c-.8.5-1.2 1-1.2 1.8M12 16.8v.1",
  flag: "M5 21V4h13l-2.5 4.5L18 13H5",
  globe: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM3 12h18M12 3c-5 5-5 13 0 18 5-5 5-13 0-18z",
  half: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16zM12 4v16M12 9h7M12 15h7M12 12h8",
  info: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 11v5.5M12 7.7v.1",
  inherit: "M6 5v6a3 3 0 0 0 3 3h10M15 10l4 4-4 4",
  key: "M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM11.3 12.3 20 3.5M16.5 7l3 3",
  leave: "M10 4H5v16h5M10 12h10M16 8l4 4-4 4",
  left: "M14 7l-5 5 5 5",
  light:
    "M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM12 2.5v2M12 19.5v2M2.5 12h2M19.5 12h2M5.3 5.3l1.4 1.4M17.3 17.3l1.4 1.4M5.3 18.7l1.4-1.4M17.3 6.7l1.4-1.4",
  lock: "M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3",
  menu: "M4 7h16M4 12h16M4 17h16",
  minus: "M6 12h12",
  plus: "M12 5v14M5 12h14",
  refresh: "M19.5 13a7.6 7.6 0 1 1-1.7-5.9M19 3.5V8h-4.5",
  right: "M10 7l5 5-5 5",
  role: "M12 3 5 6v5.5c0 4.3 2.8 7.7 7 9.5 4.2-1.8 7-5.2 7-9.5V6l-7-3zM9 12l2.2 2.2L15 10",
  search: "M11 4.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM16 16l4 4",
  subject: "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM4.5 20.5c1-3.7 3.8-5.5 7.5-5.5s6.5 1.8 7.5 5.5",
  switcher: "M8 9.5l4-4 4 4M8 14.5l4 4 4-4",
  system: "M3.5 5h17v11h-17zM9 20h6M12 16v4",
  tenant: "M5 20V4h10v16M15 10h4v10M3 20h18M8.5 8h3M8.5 12h3M8.5 16h3",
  trash: "M4.5 7h15M9.5 7V4h5v3M6.5 7l1 13h9l1-13",
  upload: "M12 16V5M7.5 9 12 4.5 16.5 9M5 20h14",
};

/** @typedef {keyof typeof PATHS} IconName */

/**
 * Decoration: the words beside it carry the meaning.
 *
 * @param {IconName} name
 */
export function drawIcon(name) {
  return el(
    "svg.icon",
    { viewBox: "0 0 24 24", "aria-hidden": "true" },
    el("path", { d: PATHS[name] }),
  );
}
