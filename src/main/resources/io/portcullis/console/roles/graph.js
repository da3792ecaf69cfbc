import { useId, useMemo, useState } from "../vendor/hooks.js";
import { el } from "../core/element.js";
import { linkTo } from "../core/router.js";
import { holdersText } from "./role-data.js";

const NODE = { width: 176, height: 48 };
const GAP = { across: 64, down: 12 };

/**
 * Roles in columns, each to the right of all that it inherits.
 *
 * @param {{ data: import("./role-data.js").RoleData, names: Set<string>, current?: string }} props
 */
export function RoleGraph({ data, names, current }) {
  const marker = useId();
  const [pointed, setPointed] = useState("");
  const { catalog } = data;
  /** @param {string} name */
  const parentsOf = (name) => catalog.parentsOf(name).filter((it) => names.has(it));
  const spots = useMemo(() => arrange([...names].sort(), parentsOf), [catalog, names]);
  const lit = pointed ? catalog.lineage(pointed) : names;
  const size = {
    width: Math.max(...[...spots.values()].map((it) => it.x)) + NODE.width,
    height: Math.max(...[...spots.values()].map((it) => it.y)) + NODE.height,
  };

  const edges = [...spots].flatMap(([name, to]) =>
    parentsOf(name).map((parent) =>
      el("path.edge", {
        d: curve(spots.get(parent) ?? to, to),
        "marker-end": `url(#${marker})`,
        class: lit.has(name) && lit.has(parent) ? undefined : "dim",
      }),
    ),
  );
  const nodes = [...spots].map(([name, { x, y }]) => {
    const [point, leave] = [() => setPointed(name), () => setPointed("")];
    const attributes = {
      href: linkTo(["roles", name]),
      title: name,
      class: lit.has(name) ? undefined : "dim",
      "aria-current": name === current,
      style: { left: x, top: y, ...NODE },
      onMouseEnter: point,
      onMouseLeave: leave,
      onFocus: point,
      onBlur: leave,
    };
    const parents = parentsOf(name).join(", ");
    return el(
      "a.node",
      attributes,
      el("strong.clip", name),
      el("span.note", holdersText(data, name)),
      parents && el("span.unseen", `, inherits ${parents}`),
    );
  });
  const arrowhead = el(
    "marker",
    {
      id: marker,
      viewBox: "0 0 8 8",
      refX: 7,
      refY: 4,
      markerWidth: 6,
      markerHeight: 6,
      orient: "auto",
    },
    el("path.arrowhead", { d: "M0 0 8 4 0 8z" }),
  );
  return el(
    "div.graph",
    el(
      "div.graph-sheet",
      { style: size },
      el("svg", { ...size, "aria-hidden": "true" }, arrowhead, edges),
      nodes,
    ),
  );
}

/**
 * Puts each role level with its parents where there is room, which keeps most lines from crossing.
 *
 * @param {string[]} names
 * @param {(name: string) => string[]} parentsOf
 */
function arrange(names, parentsOf) {
  /** @type {Map<string, { x: number, y: number }>} */
  const spots = new Map();
  /** @param {string} name */
  const level = (name) => Math.min(...parentsOf(name).map((it) => spots.get(it)?.y ?? 0));
  for (let x = 0; ; x += NODE.width + GAP.across) {
    const ready = names.filter(
      (name) => !spots.has(name) && parentsOf(name).every((it) => spots.has(it)),
    );
    if (ready.length === 0) return spots;
    let free = 0;
    for (const name of x === 0 ? ready : ready.sort((a, b) => level(a) - level(b))) {
      const y = x === 0 ? free : Math.max(free, level(name));
      const heirs = names.filter((it) => parentsOf(it)[0] === name).length;
      spots.set(name, { x, y });
      free = y + Math.max(1, heirs) * (NODE.height + GAP.down);
    }
  }
}

/**
 * @param {{ x: number, y: number }} from
 * @param {{ x: number, y: number }} to
 */
function curve(from, to) {
  const [start, end] = [from.y + NODE.height / 2, to.y + NODE.height / 2];
  const bend = to.x - GAP.across / 2;
  return `M${from.x + NODE.width} ${start}H${to.x - GAP.across}C${bend} ${start} ${bend} ${end} ${to.x - 8} ${end}h7`;
}
