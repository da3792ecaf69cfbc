import { Problem } from "../core/api.js";
import { el } from "../core/element.js";
import { asSentence, count } from "../core/format.js";
import { reloadAll } from "../core/loading.js";
import { button } from "./buttons.js";
import { drawIcon } from "./icons.js";

/** @type {Record<string, import("./icons.js").IconName>} */
const TONE_ICONS = { good: "check", warn: "alert", bad: "alert" };

/** @type {Record<string, string | undefined>} */
const HEADINGS = {
  forbidden: "You are not allowed to do this",
  exceeds_authority: "You cannot hand out more than you hold",
  constraint_violated: "This would break a constraint",
  invalid_credential: "That token or key was not accepted",
  no_answer: "No answer",
  not_found: "Not found",
  unavailable: "The node cannot answer just now",
};

/** Mistakes in the question, which asking again cannot mend. */
const LASTING = ["invalid_request", "invalid_document", "not_found", "precondition_failed"];

/**
 * @param {"info" | "good" | "warn" | "bad"} tone
 * @param {...View} content
 */
export function callout(tone, ...content) {
  return el(
    "div.callout",
    { class: tone, role: tone === "bad" ? "alert" : undefined },
    drawIcon(TONE_ICONS[tone] ?? "info"),
    el("div.callout-body", ...content),
  );
}

/** @param {Api.Located[]} problems */
export function locatedList(problems) {
  const items = problems.map(({ line, path, message }) => {
    // A JSON path points into a body that the reader never saw. A file's line helps.
    const inFile = line && !path?.startsWith("$");
    return el("li", inFile ? `Line ${line}: ${message}` : asSentence(message));
  });
  return el("ul.problems", items);
}

/**
 * @param {Error} error
 * @param {View} [action]
 */
export function errorCallout(error, action) {
  const problem = error instanceof Problem ? error : undefined;
  const heading = problem && HEADINGS[problem.code];
  const problems = problem?.problems ?? [];
  return callout(
    "bad",
    heading && el("strong", heading),
    problems.length > 0
      ? [el("strong", `${count(problems.length, "thing")} to fix`), locatedList(problems)]
      : el("p", asSentence(error.message)),
    problem?.requestId && el("p.note", `Request ${problem.requestId}`),
    action && el("div", action),
  );
}

/**
 * @param {import("./icons.js").IconName} icon
 * @param {string} title
 * @param {View} advice what to do about it
 * @param {View} [action]
 */
export function emptyState(icon, title, advice, action) {
  return el(
    "div.empty",
    el("span.empty-icon", drawIcon(icon)),
    el("h3", title),
    el("p", advice),
    action,
  );
}

/** @param {string} things */
export function noMatches(things) {
  return emptyState("search", `No ${things} match`, "Check the spelling, or loosen the filters.");
}

export function skeleton() {
  return el(
    "div.skeleton",
    { role: "status", "aria-busy": true, "aria-label": "Loading" },
    el("span"),
    el("span"),
    el("span"),
  );
}

/**
 * Data once it is there, and until then, that it is coming or why it is not.
 *
 * @template T
 * @param {import("../core/loading.js").Loading<T>} loading
 * @param {(data: T) => View} show
 */
export function whenLoaded({ data, error, busy }, show) {
  if (error && !busy) {
    const lasting = error instanceof Problem && LASTING.includes(error.code);
    return errorCallout(error, !lasting && button("Try again", reloadAll, { icon: "refresh" }));
  }
  if (data === undefined || error) return skeleton();
  return el("div.loaded.stack", { "aria-busy": busy }, show(data));
}
