import { useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { getJson } from "../core/api.js";
import { el } from "../core/element.js";
import { count } from "../core/format.js";
import { useLoad, usePage } from "../core/loading.js";
import { timestamp, twoLines } from "../ui/badges.js";
import { button } from "../ui/buttons.js";
import { deltaList } from "../ui/deltas.js";
import { Dialog, openDialog } from "../ui/dialog.js";
import { factList } from "../ui/page.js";
import { emptyState, whenLoaded } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";

const ENTRIES_IN_A_ROW = 3;
const DELTAS_IN_A_ROW = 4;
const EFFECTS = { added: "Added", changed: "Changed", removed: "Removed" };

/**
 * The change log, or the history of one subject or role.
 *
 * @param {{ filters: Query, empty?: View }} props
 */
export function ChangeList({ filters, empty }) {
  const access = useAccess();
  /** @type {import("../core/loading.js").Loading<Api.Page<Api.Change>>} */
  const page = usePage(access.path("changes"), { ...filters, limit: 25 });
  return pagedTable(page, {
    keyOf: (it) => it.revision,
    columns: [
      {
        title: "When",
        kind: "tight",
        cell: (it) => twoLines(timestamp(it.at), `Revision ${it.revision}`),
      },
      { title: "Who", cell: (it) => twoLines(it.actor, el("code", it.action)) },
      { title: "What", cell: summaryOf },
      { title: "Reason", cell: (it) => it.reason },
      {
        title: "Actions",
        kind: "actions",
        cell: (change) =>
          button("Details", () => openDialog(h(ChangeDialog, { change })), {
            tone: "quiet",
            about: `of revision ${change.revision}`,
          }),
      },
    ],
    empty:
      empty ??
      emptyState(
        "clock",
        "No changes to show",
        "Every change appears here, with who made it and why.",
      ),
  });
}

/** @param {Api.Change} change */
function summaryOf({ entries, target, next }) {
  if (entries.length === 0) return el("span.muted", target ?? "No entry changed");
  const more = entries.length - ENTRIES_IN_A_ROW;
  return el(
    "div.entries",
    entries.slice(0, ENTRIES_IN_A_ROW).map((entry) => entryView(entry, DELTAS_IN_A_ROW)),
    more > 0 &&
      el(
        "span.muted",
        next ? "and more entries" : `and ${count(more, "more entry", "more entries")}`,
      ),
  );
}

/**
 * @param {Api.Difference} entry
 * @param {number} [most]
 */
function entryView(entry, most) {
  const { effect, kind, name, tenant } = entry;
  return el(
    "div",
    el(
      "div",
      el(
        "span.muted",
        kind === "tokens" ? "Revoked the tokens of " : `${EFFECTS[effect]} ${kind} `,
      ),
      el("span.name", name),
      tenant && kind !== "tenant" && el("span.muted", ` in ${tenant}`),
    ),
    deltaList(entry, most),
  );
}

/** @param {{ change: Api.Change }} props */
function ChangeDialog({ change }) {
  const access = useAccess();
  const [cursor, setCursor] = useState(/** @type {string | undefined} */ (undefined));
  /** @type {import("../core/loading.js").Loading<Api.Change>} */
  const loading = useLoad(
    (signal) =>
      getJson(access.path("changes", String(change.revision)), { query: { cursor }, signal }),
    [cursor],
  );
  const next = loading.data?.next;
  return h(
    Dialog,
    {
      title: `Revision ${change.revision}`,
      wide: true,
      step: cursor,
      extra: next && button("More entries", () => setCursor(next)),
    },
    factList([
      ["When", timestamp(change.at)],
      ["Who", change.address ? `${change.actor}, from ${change.address}` : change.actor],
      ["Action", el("code", [change.action, change.target].join(" "))],
      !!change.reason && ["Reason", change.reason],
    ]),
    whenLoaded(loading, ({ entries }) =>
      el(
        "div.entries",
        entries.map((entry) => entryView(entry)),
      ),
    ),
  );
}
