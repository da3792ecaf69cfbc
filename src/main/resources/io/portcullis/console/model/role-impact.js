import { Coverage } from "./coverage.js";
import { termsText } from "./grants.js";

/** @type {Record<import("./coverage.js").Standing, number>} */
const STRENGTH = { denied: 0, none: 1, conditional: 2, direct: 3, wildcard: 3, inherited: 3 };

/**
 * The permissions that a role's holders gain and lose if it is defined anew. A permission that the
 * role still gets another way is in neither list. Wildcards are listed too, as they reach
 * permissions that nobody has declared, such as those of the admin API.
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
    gains: {
      permissions: moves.filter(({ from, to }) => STRENGTH[to] > STRENGTH[from]).map(describeMove),
      wildcards: [
        ...wildcardsOnlyIn(after, before, "allow", "all that it matches"),
        ...wildcardsOnlyIn(before, after, "deny", "no longer denied"),
      ],
    },
    losses: {
      permissions: moves.filter(({ from, to }) => STRENGTH[to] < STRENGTH[from]).map(describeMove),
      wildcards: [
        ...wildcardsOnlyIn(before, after, "allow", "all that it matches"),
        ...wildcardsOnlyIn(after, before, "deny", "now denied"),
      ],
    },
  };
}

/**
 * @param {Coverage} one
 * @param {Coverage} other
 * @param {"allow" | "deny"} effect
 * @param {string} note
 */
function wildcardsOnlyIn(one, other, effect, note) {
  /** @param {Coverage} coverage */
  const wildcards = ({ rules }) =>
    new Set(
      rules
        .filter((it) => it.effect === effect && it.pattern.wild)
        .map(({ grant }) => `${grant.permission} ${termsText(grant)}`.trim()),
    );
  const others = wildcards(other);
  return [...wildcards(one)].filter((it) => !others.has(it)).map((name) => ({ name, note }));
}

/** @param {{ name: string, from: string, to: string }} move */
function describeMove({ name, from, to }) {
  if (to === "conditional" || to === "denied") return { name, note: `now ${to}` };
  return { name, note: from === "denied" ? "no longer denied" : "" };
}
