import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { downloadFile } from "../core/api.js";
import { el } from "../core/element.js";
import { usePage } from "../core/loading.js";
import { linkTo, useQuery } from "../core/router.js";
import { OUTCOMES } from "../model/outcomes.js";
import { reasonText } from "../model/reasons.js";
import { badge, timestamp, twoLines } from "../ui/badges.js";
import { linkButton, TaskButton } from "../ui/buttons.js";
import { ChoiceFilter, TextFilter, toolbar } from "../ui/filters.js";
import { callout, emptyState, noMatches, whenLoaded } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { decisionChart } from "./chart.js";
import { PeriodFilter, periodOf, useSummary } from "./periods.js";

export function Decisions() {
  const access = useAccess();
  const { outcome, subject, permission, route, requestId, period } = useQuery();
  const filters = { outcome, subject, permission, route, requestId };
  const { since } = periodOf(period);
  const summary = useSummary(filters);
  /** @type {import("../core/loading.js").Loading<Api.Page<Api.Decision>>} */
  const page = usePage(access.path("decisions"), { ...filters, since });
  const outcomes = Object.entries(OUTCOMES).map(([id, { label }]) => [id, label]);
  return [
    toolbar(
      h(PeriodFilter, null),
      h(ChoiceFilter, {
        name: "outcome",
        label: "Outcome",
        options: [["", "Any outcome"], ...outcomes],
      }),
      h(TextFilter, { name: "subject", label: "Subject", exact: true }),
      h(TextFilter, { name: "permission", label: "Permission", exact: true }),
      h(TextFilter, { name: "route", label: "Route", exact: true }),
      h(TextFilter, { name: "requestId", label: "Request ID", exact: true }),
      h(TaskButton, {
        label: "Export CSV",
        icon: "download",
        run: () =>
          downloadFile("decisions.csv", access.path("decisions"), {
            ...filters,
            since,
            format: "csv",
          }),
      }),
    ),
    !page.error &&
      whenLoaded(summary, (data) => [
        data.complete === false && gapWarning(),
        data.steps.some((it) => it.allow + it.deny + it.shadowDeny > 0) && decisionChart(data),
      ]),
    pagedTable(page, {
      keyOf: (it) => it.id,
      columns: [
        { title: "Time", kind: "tight", cell: (it) => timestamp(it.at) },
        { title: "Outcome", kind: "tight", cell: outcomeCell },
        {
          title: "Subject",
          cell: (it) =>
            twoLines(
              it.subject,
              [
                !access.tenant && it.tenant && `in ${it.tenant}`,
                it.impersonator && `acted by ${it.impersonator}`,
              ]
                .filter(Boolean)
                .join(", "),
            ),
        },
        {
          title: "Request",
          cell: (it) =>
            twoLines(
              el("code.clamp", { title: it.path }, `${it.method} ${it.path}`),
              it.permissions?.join(", "),
            ),
        },
        access.can("decisions.read") && { title: "Actions", kind: "actions", cell: explainLink },
      ],
      empty: Object.values(filters).some(Boolean)
        ? noMatches("decisions")
        : emptyState(
            "audit",
            "No decisions in this period",
            "Denied requests appear here a moment after they happen. Try a longer period.",
          ),
    }),
  ];
}

/** @param {Api.Decision} decision */
function outcomeCell({ outcome, reason }) {
  const { label, tone, icon } = OUTCOMES[outcome];
  return twoLines(badge(label, tone, icon), outcome !== "allow" && reasonText(reason));
}

/** @param {Api.Decision} decision */
function explainLink({ id, requestId, tenant, subject, method, path }) {
  const href = linkTo(["explain"], {
    tenant,
    subject,
    method,
    url: path,
    request: requestId,
    decision: id,
  });
  return linkButton("Explain", href, { tone: "quiet", about: `${method} ${path} by ${subject}` });
}

export function gapWarning() {
  return callout(
    "warn",
    "The log has a gap in this period: a node had no room for some decisions, and dropped them.",
  );
}
