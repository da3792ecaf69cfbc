import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { getJson } from "../core/api.js";
import { useLoad } from "../core/loading.js";
import { useQuery } from "../core/router.js";
import { ChoiceFilter } from "../ui/filters.js";

const MINUTE = 60_000;

const DAY = { id: "24h", label: "Last 24 hours", minutes: 30, steps: 48 };

const PERIODS = [
  { id: "1h", label: "Last hour", minutes: 1, steps: 60 },
  DAY,
  { id: "7d", label: "Last 7 days", minutes: 180, steps: 56 },
  { id: "30d", label: "Last 30 days", minutes: 720, steps: 60 },
];

export const PERIOD_OPTIONS = PERIODS.map(({ id, label }) => [id, label]);

/** @typedef {ReturnType<typeof periodOf>} Period */

/**
 * A span of whole steps, of which the last holds the present.
 *
 * @param {string | undefined} id
 */
export function periodOf(id) {
  const { minutes, steps } = PERIODS.find((it) => it.id === id) ?? DAY;
  const stepMs = minutes * MINUTE;
  const start = (Math.floor(Date.now() / stepMs) + 1 - steps) * stepMs;
  return { start, steps, stepMs, step: `${minutes}m`, since: new Date(start).toISOString() };
}

export function PeriodFilter() {
  return h(ChoiceFilter, {
    name: "period",
    label: "Period",
    options: PERIODS.map(({ id, label }) => [id === DAY.id ? "" : id, label]),
  });
}

/**
 * The counts of decisions in the period that the address names.
 *
 * @param {Query} filters
 * @returns {import("../core/loading.js").Loading<Api.Summary & { period: Period }>}
 */
export function useSummary(filters) {
  const access = useAccess();
  const id = useQuery().period;
  return useLoad(
    async (signal) => {
      const period = periodOf(id);
      const query = { ...filters, since: period.since, step: period.step };
      return { ...(await getJson(access.path("decisions", "summary"), { query, signal })), period };
    },
    [filters, id],
  );
}
