import { el } from "../core/element.js";
import { count, localTime } from "../core/format.js";
import { card } from "../ui/page.js";

/** @type {{ key: keyof Api.Tally, label: string }[]} */
const SERIES = [
  { key: "allow", label: "Allowed" },
  { key: "shadowDeny", label: "Shadow denials" },
  { key: "deny", label: "Denied" },
];

/**
 * Stacked bars, told apart by their hatching as well as their colour.
 *
 * @param {Api.Summary & { period: import("./periods.js").Period }} summary
 */
export function decisionChart({ steps, period }) {
  const bars = Array.from({ length: period.steps }, (_, i) => ({
    at: period.start + i * period.stepMs,
    allow: 0,
    deny: 0,
    shadowDeny: 0,
  }));
  for (const step of steps) {
    const bar =
      bars[
        Math.min(bars.length - 1, Math.floor((Date.parse(step.at) - period.start) / period.stepMs))
      ];
    if (bar) SERIES.forEach(({ key }) => (bar[key] += step[key]));
  }
  const top = roundUp(Math.max(...bars.map((it) => it.allow + it.deny + it.shadowDeny)));
  const totals = SERIES.map((it) => ({
    ...it,
    total: bars.reduce((sum, bar) => sum + bar[it.key], 0),
  }));
  const legend = el(
    "ul.legend",
    totals.map(({ key, label, total }) =>
      el("li", el("span.swatch", { class: key }), label, el("strong", count(total))),
    ),
  );
  const columns = bars.map((bar) =>
    el(
      "div.bar",
      {
        title: [
          localTime(bar.at),
          ...SERIES.map(({ key, label }) => `${label}: ${count(bar[key])}`),
        ].join("\n"),
      },
      SERIES.map(
        ({ key }) =>
          bar[key] > 0 &&
          el("span", { class: key, style: { height: `${(100 * bar[key]) / top}%` } }),
      ),
    ),
  );
  const middle = period.start + (period.steps * period.stepMs) / 2;
  return card(
    {
      title: "Decisions over time",
      note: "Allowed requests count only if the gateway records them (audit.allows).",
      actions: legend,
    },
    el(
      "div.chart",
      {
        role: "img",
        "aria-label": totals.map(({ label, total }) => `${label}: ${count(total)}`).join(", "),
      },
      el(
        "div.chart-scale",
        [top, top / 2, 0].map((it) => el("span", count(it))),
      ),
      el("div.chart-bars", columns),
      el(
        "div.chart-times",
        [localTime(period.start), localTime(middle), "Now"].map((it) => el("span", it)),
      ),
    ),
  );
}

/**
 * The next round number whose half is whole.
 *
 * @param {number} peak
 */
function roundUp(peak) {
  const unit = 2 * 10 ** Math.max(0, Math.floor(Math.log10(peak / 4)));
  return Math.max(2, Math.ceil(peak / unit) * unit);
}
