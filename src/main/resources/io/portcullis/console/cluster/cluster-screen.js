import { useEffect, useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { getJson } from "../core/api.js";
import { el } from "../core/element.js";
import { count, localTime } from "../core/format.js";
import { useLoad } from "../core/loading.js";
import { badge, twoLines } from "../ui/badges.js";
import { button } from "../ui/buttons.js";
import { openDialog } from "../ui/dialog.js";
import { textField, useDraft } from "../ui/fields.js";
import { meter } from "../ui/meter.js";
import { figureList, Page } from "../ui/page.js";
import { callout, whenLoaded } from "../ui/states.js";
import { dataTable } from "../ui/table.js";
import { WriteDialog } from "../ui/write-dialog.js";

const POLL_MS = 3000;

export function ClusterScreen() {
  const access = useAccess();
  const [tick, setTick] = useState(0);
  /** @type {import("../core/loading.js").Loading<Api.Cluster>} */
  const loading = useLoad((signal) => getJson(["cluster"], { signal }), [tick]);
  useEffect(() => {
    const timer = loading.busy ? undefined : setTimeout(() => setTick(tick + 1), POLL_MS);
    return () => clearTimeout(timer);
  }, [loading.busy, tick]);
  const flush =
    access.canGlobally("cache.write") &&
    button("Flush caches", () => openDialog(h(FlushDialog, null)), { icon: "refresh" });
  return h(
    Page,
    {
      title: "Cluster",
      lead: "A node decides from its caches only while it holds a lease. This page keeps itself up to date.",
      actions: flush,
    },
    whenLoaded({ ...loading, busy: false }, clusterView),
  );
}

/** @param {Api.Cluster} cluster */
function clusterView({ revision, nodes }) {
  const newest = Math.max(revision, ...nodes.map((it) => it.revision));
  /** @param {"memoryHits" | "memoryMisses" | "databaseLoads"} key */
  const total = (key) => nodes.reduce((sum, node) => sum + node[key], 0);
  return [
    figureList([
      ["Nodes with a lease", `${nodes.filter((it) => it.holdsLease).length} of ${nodes.length}`],
      ["Revision", count(newest)],
      ["Memory hit rate", rateText(total("memoryHits"), total("memoryMisses"))],
      ["Database loads", count(total("databaseLoads"))],
    ]),
    dataTable(
      nodes,
      [
        {
          title: "Node",
          cell: (it) =>
            twoLines(
              el("span.row", el("span.name", it.name), it.self && badge("This node", "accent")),
              [it.address, `since ${localTime(it.startedAt)}`].filter(Boolean).join(" · "),
            ),
        },
        {
          title: "Lease",
          cell: (it) =>
            it.holdsLease
              ? badge(`${Math.round(it.leaseLeftMillis / 1000)} s left`, "good", "check")
              : badge("Ended", "bad", "ban"),
        },
        {
          title: "Revision",
          cell: (it) =>
            el(
              "span.row",
              count(it.revision),
              it.revision < newest &&
                badge(`${count(newest - it.revision)} behind`, "warn", "clock"),
            ),
        },
        { title: "Memory hits", cell: (it) => rateMeter(it.memoryHits, it.memoryMisses) },
        { title: "Redis hits", cell: (it) => rateMeter(it.redisHits, it.redisMisses) },
        { title: "Database loads", kind: "number", cell: (it) => count(it.databaseLoads) },
      ],
      (it) => it.id,
    ),
    el("p.note", "Counts run from each node's start."),
  ];
}

/**
 * @param {number} hits
 * @param {number} misses
 */
function rateText(hits, misses) {
  return hits + misses === 0 ? "No lookups" : `${((100 * hits) / (hits + misses)).toFixed(1)}%`;
}

/**
 * @param {number} hits
 * @param {number} misses
 */
function rateMeter(hits, misses) {
  const text = rateText(hits, misses);
  return hits + misses === 0
    ? el("span.muted", text)
    : twoLines(meter(hits / (hits + misses), text), `of ${count(hits + misses, "lookup")}`);
}

function FlushDialog() {
  const { draft, bind } = useDraft({ tenant: "", subject: "" });
  const body = {
    tenant: draft.tenant.trim() || undefined,
    subject: draft.subject.trim() || undefined,
  };
  const whole = !body.tenant && !body.subject;
  return h(
    WriteDialog,
    {
      title: "Flush caches",
      lead: "Changes made here never need this. It is for after a restore, or an edit of the database by hand.",
      submit: whole ? "Flush everything" : "Flush",
      done: "Flushed the caches",
      write: () => ({ method: "POST", path: ["cache", "flush"], body }),
    },
    el(
      "div.columns",
      textField({ label: "Only the tenant", code: true, ...bind("tenant") }),
      textField({ label: "Only the subject", code: true, ...bind("subject") }),
    ),
    whole &&
      callout("warn", "Every node loads what it needs again, so requests are slower for a moment."),
  );
}
