import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { getJson } from "../core/api.js";
import { el } from "../core/element.js";
import { count, matchesSearch } from "../core/format.js";
import { useLoad } from "../core/loading.js";
import { linkTo, useQuery } from "../core/router.js";
import { termsText } from "../model/grants.js";
import { parsePattern, patternMatches, segmentsOf } from "../model/patterns.js";
import { reasonText } from "../model/reasons.js";
import { badge, chainOf, effectBadge, twoLines } from "../ui/badges.js";
import { linkButton } from "../ui/buttons.js";
import { TextFilter, toolbar } from "../ui/filters.js";
import { card } from "../ui/page.js";
import { callout, emptyState, noMatches, whenLoaded } from "../ui/states.js";
import { dataTable } from "../ui/table.js";

const MOST_ROWS = 200;

/**
 * What a subject ends up with, and the chain that leads to each part.
 *
 * @param {{ name: string }} props
 */
export function EffectivePermissions({ name }) {
  const access = useAccess();
  const { search } = useQuery();
  /** @type {import("../core/loading.js").Loading<Api.Effective>} */
  const loading = useLoad(
    (signal) => getJson(access.path("subjects", name, "effective"), { signal }),
    [],
  );
  return whenLoaded(loading, ({ barred, allow, deny, permissions }) => {
    const declared = permissions.filter((it) => matchesSearch(search, it.name));
    const grants = [
      ...deny.map((it) => ({ ...it, denies: true })),
      ...allow.map((it) => ({ ...it, denies: false })),
    ].filter((it) => matchesSearch(search, it.permission));
    return [
      barred &&
        callout(
          "warn",
          el("strong", "Every request is refused"),
          el("p", `${reasonText(barred)}.`),
        ),
      allow.length + deny.length === 0
        ? emptyState(
            "lock",
            "No permissions",
            `No role or grant gives this subject anything ${access.where}.`,
          )
        : [
            toolbar(h(TextFilter, { name: "search", label: "Filter permissions" })),
            declared.length > 0 &&
              card(
                {
                  title: "Declared permissions",
                  note: "The verdict is for a request that names no object.",
                },
                firstRows(declared, declaredColumns(access, name, deny)),
              ),
            grants.length > 0 &&
              card(
                {
                  title: "All grants",
                  note: "Every pattern that reaches this subject. Roles that a token claims are not seen.",
                },
                firstRows(grants, [
                  {
                    title: "Effect",
                    kind: "tight",
                    cell: (it) => effectBadge(it.denies ? "deny" : "allow"),
                  },
                  {
                    title: "Pattern",
                    cell: (it) => twoLines(el("code", it.permission), termsText(it)),
                  },
                  {
                    title: "Comes from",
                    cell: (it) => chainOf(it.via.length > 0 ? it.via : ["direct"]),
                  },
                ]),
              ),
            declared.length + grants.length === 0 && noMatches("permissions"),
          ],
    ];
  });
}

/**
 * @param {import("../core/access.js").Access} access
 * @param {string} subject
 * @param {Api.Source[]} denies
 * @returns {(import("../ui/table.js").Column<Api.Effective["permissions"][number]> | false)[]}
 */
function declaredColumns(access, subject, denies) {
  const patterns = denies.map((source) => ({ source, pattern: parsePattern(source.permission) }));
  /** @param {string} permission */
  const deniesOf = (permission) =>
    patterns
      .filter((it) => patternMatches(it.pattern, segmentsOf(permission)))
      .map((it) => it.source);
  return [
    { title: "Permission", cell: (it) => el("code", it.name) },
    { title: "Verdict", cell: verdictCell },
    {
      title: "Comes from",
      cell: (it) =>
        el(
          "ul.sources",
          deniesOf(it.name).map((source) => el("li", effectBadge("deny"), sourceChain(source))),
          it.sources.map((source) => el("li", sourceChain(source))),
        ),
    },
    access.can("decisions.read") && {
      title: "Actions",
      kind: "actions",
      cell: (it) =>
        linkButton("Explain", linkTo(["explain"], { subject, permission: it.name }), {
          tone: "quiet",
          about: it.name,
        }),
    },
  ];
}

/** @param {Api.Source} source */
function sourceChain(source) {
  return chainOf([...source.via, `${source.permission} ${termsText(source)}`.trim()]);
}

/**
 * @template T
 * @param {T[]} rows
 * @param {(import("../ui/table.js").Column<T> | false)[]} columns
 */
function firstRows(rows, columns) {
  return [
    dataTable(rows.slice(0, MOST_ROWS), columns),
    rows.length > MOST_ROWS &&
      el(
        "p.card-text",
        `The first ${MOST_ROWS} of ${count(rows.length)}. Filter to see the others.`,
      ),
  ];
}

/** @param {Api.Effective["permissions"][number]} permission */
function verdictCell({ allowed, reason, sources }) {
  if (allowed) return badge("Allowed", "good", "check");
  const narrowed = reason === "no_grant" && sources.some((it) => it.object ?? it.when);
  return narrowed || reason === "condition_error"
    ? twoLines(badge("Conditional", "warn", "half"), "Depends on the request")
    : twoLines(badge("Denied", "bad", "ban"), reasonText(reason));
}
