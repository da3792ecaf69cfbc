import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { count } from "../core/format.js";
import { reloadAll } from "../core/loading.js";
import { linkTo, useQuery } from "../core/router.js";
import { button, linkButton } from "../ui/buttons.js";
import { ChoiceFilter, TextFilter, toolbar } from "../ui/filters.js";
import { meter } from "../ui/meter.js";
import { Page, Tabs } from "../ui/page.js";
import { emptyState, noMatches, whenLoaded } from "../ui/states.js";
import { dataTable } from "../ui/table.js";
import { ChangeList } from "./changes.js";
import { Decisions, gapWarning } from "./decisions.js";
import { PERIOD_OPTIONS, PeriodFilter, periodOf, useSummary } from "./periods.js";

export function AuditScreen() {
  const { where, tenant } = useAccess();
  return h(
    Page,
    {
      title: "Audit",
      lead: `What was decided, and who changed what, ${tenant ? where : "in every tenant"}.`,
      actions: button("Refresh", reloadAll, { icon: "refresh" }),
    },
    h(Tabs, {
      views: [
        { id: "decisions", label: "Decisions", view: h(Decisions, null) },
        { id: "changes", label: "Changes", view: h(Changes, null) },
        { id: "shadow", label: "Shadow mode", view: h(ShadowRoutes, null) },
      ],
    }),
  );
}

function Changes() {
  const { subject, role, actor, period } = useQuery();
  const filters = { subject, role, actor, since: period && periodOf(period).since };
  return [
    toolbar(
      h(ChoiceFilter, {
        name: "period",
        label: "Period",
        options: [["", "All time"], ...PERIOD_OPTIONS],
      }),
      h(TextFilter, { name: "actor", label: "Changed by", exact: true }),
      !role && h(TextFilter, { name: "subject", label: "Subject", exact: true }),
      !subject && h(TextFilter, { name: "role", label: "Role", exact: true }),
    ),
    h(ChangeList, {
      filters,
      empty: Object.values(filters).some(Boolean) ? noMatches("changes") : undefined,
    }),
  ];
}

function ShadowRoutes() {
  const { period } = useQuery();
  const loading = useSummary({ outcome: "shadow_deny" });
  return [
    toolbar(
      h(PeriodFilter, null),
      el(
        "span.muted",
        "Requests that a route in shadow mode let through, and would otherwise have denied.",
      ),
    ),
    whenLoaded(loading, ({ routes, complete }) => {
      const most = Math.max(...routes.map((it) => it.shadowDeny));
      return [
        complete === false && gapWarning(),
        routes.length === 0
          ? emptyState(
              "half",
              "Nothing would have been denied",
              "Put a route in shadow mode to try its rule on real traffic before you enforce it.",
            )
          : dataTable(routes, [
              { title: "Route", cell: ({ route }) => el("code", route ?? "No route") },
              {
                title: "Would be denied",
                cell: ({ shadowDeny }) => meter(shadowDeny / most, count(shadowDeny)),
              },
              {
                title: "Actions",
                kind: "actions",
                cell: ({ route }) =>
                  linkButton(
                    "See requests",
                    linkTo(["audit"], { outcome: "shadow_deny", route, period }),
                    { tone: "quiet", about: route },
                  ),
              },
            ]),
      ];
    }),
  ];
}
