import { Coverage } from "./coverage.js";

/** @type {Record<import("./coverage.js").Standing, number>} */
const STRENGTH = { denied: 0, none: 1, conditional: 2, direct: 3, wildcard: 3, inherited: 3 };

/**
 * The permissions that a role's holders gain and lose if it is defined anew. A permission that the
 * role still gets another way is in neither list.
 *
 * @param {import("./catalog.js").Catalog} catalog
 * @param {string} name
 * @param {Api.Role} value empty for a deletion
 */
export function roleImpact(catalog, name, value) {
  const changed = catalog.withRole(name, value);
  const [before, after] = [new Coverage(catalog, name), new Coverage(changed, name)];
  const rows = [...catalog.permissions(), ...changed.permissions()];
  const moves = [...new Map(rows.map((row) => [row.name, row])).values()].map((row) => ({
    name: row.name,
    from: before.standingOf(row),
    to: after.standingOf(row),
  }));
  return {
    gains: moves.filter(({ from, to }) => STRENGTH[to] > STRENGTH[from]).map(describeMove),
    losses: moves.filter(({ from, to }) => STRENGTH[to] < STRENGTH[from]).map(describeMove),
  };
}

/** @param {{ name: string, from: string, to: string }} move */
function describeMove({ name, from, to }) {
  if (to === "conditional" || to === "denied") return { name, note: `now ${to}` };
  return { name, note: from === "denied" ? "no longer denied" : "" };
}
