import { useAccess } from "../core/access.js";
import { getJson, request } from "../core/api.js";
import { el } from "../core/element.js";
import { localTime } from "../core/format.js";
import { useLoad } from "../core/loading.js";
import { linkTo } from "../core/router.js";
import { OUTCOMES } from "../model/outcomes.js";
import { reasonText } from "../model/reasons.js";
import { badge } from "../ui/badges.js";
import { linkButton } from "../ui/buttons.js";
import { drawIcon } from "../ui/icons.js";
import { card, factList } from "../ui/page.js";
import { callout, whenLoaded } from "../ui/states.js";
import { accountLine } from "./account.js";

/** @typedef {{ subject: string, permission?: string, object?: string, url?: string, method?: string }} Question */

/** @param {{ question: Question, requestId?: string, decision?: string }} props the last two name a logged decision */
export function Answer({ question, requestId, decision }) {
  const access = useAccess();
  const loading = useLoad(
    async (signal) => {
      const [verdict, logged] = await Promise.all([
        ask(access, question, signal),
        findLogged(access, requestId, decision, signal),
      ]);
      return { asked: question, verdict, logged };
    },
    [question, requestId, decision],
  );
  return whenLoaded(loading, ({ asked, verdict, logged }) => [
    logged && loggedCallout(logged, verdict),
    verdictBanner(access, asked, verdict),
    verdict.route &&
      card(
        { title: "Route" },
        factList([
          [
            "Matches",
            el(
              "span.row",
              el("code", verdict.route),
              verdict.shadow && badge("Shadow mode", "warn", "half"),
            ),
          ],
          ["Requires", el("code", verdict.requirement)],
          ["Tenant", verdict.tenantMode],
        ]),
      ),
    verdict.explanation &&
      card(
        {
          title: "How it was decided",
          note: "On the policy as it is now, without the request's token, headers or address.",
        },
        el("ol.account-lines", verdict.explanation.map(accountLine)),
      ),
  ]);
}

/**
 * @param {import("../core/access.js").Access} access
 * @param {Question} question
 * @param {AbortSignal} signal
 * @returns {Promise<Api.Verdict>}
 */
async function ask(access, { subject, permission, object, url, method }, signal) {
  if (!url) {
    return (
      await request("POST", access.path("check"), {
        body: { subject, permission, object, explain: true },
        signal,
      })
    ).json();
  }
  return getJson(access.path("route"), { query: { subject, method, ...splitUrl(url) }, signal });
}

/**
 * Not the browser's parser, which would tidy the very paths that the gateway refuses. Without a
 * scheme, the first segment is a host only if it looks like one.
 *
 * @param {string} url
 */
function splitUrl(url) {
  const [, host, path = ""] =
    /^(?:(?:\w+:\/\/|(?=[^/?#]*[.:]|localhost\b))([^/?#]+))?\/?([^?#]*)/.exec(url) ?? [];
  return { host, path: `/${path}` };
}

/**
 * @param {import("../core/access.js").Access} access
 * @param {string | undefined} requestId
 * @param {string | undefined} id
 * @param {AbortSignal} signal
 */
async function findLogged(access, requestId, id, signal) {
  if (!requestId || !access.can("audit.read")) return undefined;
  /** @type {Api.Page<Api.Decision>} */
  const page = await getJson(access.path("decisions"), { query: { requestId }, signal });
  return page.items.find((it) => it.id === id);
}

/**
 * @param {Api.Decision} logged
 * @param {Api.Verdict} now
 */
function loggedCallout(logged, now) {
  const { subject, object, permissions = [] } = logged;
  const sameRoute = logged.route === now.route;
  const same = sameRoute && logged.reason === now.reason;
  return callout(
    same ? "info" : "warn",
    el(
      "p",
      el(
        "strong",
        `${OUTCOMES[logged.outcome].label} at ${localTime(logged.at, { seconds: true })}. `,
      ),
      `${reasonText(logged.reason)}. Request `,
      el("code", logged.requestId),
    ),
    !same &&
      el(
        "p",
        sameRoute
          ? "The answer is different now. The policy has changed since, or the request's token, headers or address played a part."
          : `It took ${logged.route ? `the route ${logged.route}` : "no route"} then. The log has no host name: if the route has one, give the whole URL.`,
      ),
    !sameRoute &&
      el(
        "p.row",
        permissions.map((permission) =>
          el(
            "a",
            { href: linkTo(["explain"], { subject, permission, object }) },
            `Explain ${permission}`,
          ),
        ),
      ),
  );
}

/**
 * @param {import("../core/access.js").Access} access
 * @param {Question} question
 * @param {Api.Verdict} verdict
 */
function verdictBanner(access, question, { allowed, reason = "", route, requirement, shadow }) {
  const { subject, permission, object, url, method = "GET" } = question;
  if (allowed === undefined) {
    if (requirement === "public")
      return callout("good", "This route is public: anyone may use it.");
    const globally =
      access.canGlobally("decisions.read") &&
      el(
        "a",
        { href: linkTo(["explain"], { ...question, tenant: undefined }) },
        "Ask without a tenant",
      );
    return callout(
      "warn",
      access.tenant
        ? el("p", "This route is decided outside any tenant. ", globally)
        : "This route needs a tenant. Name one to get a verdict.",
    );
  }
  const unrouted = url && !route;
  const refusal = shadow ? "Would be denied, but shadow mode lets it through" : "Denied";
  const deed = url ? `${method} ${url}` : `${permission}${object ? ` on ${object}` : ""}`;
  return el(
    "section.verdict",
    { class: allowed ? "good" : shadow ? "warn" : "bad", role: "status" },
    el("span.verdict-icon", drawIcon(allowed ? "check" : shadow ? "half" : "ban")),
    el(
      "div",
      el("h2", allowed ? "Allowed" : unrouted ? "No route takes this request" : refusal),
      el(
        "p",
        el("code", subject),
        allowed ? " may " : " may not ",
        el("code", deed),
        access.tenant && ` ${access.where}`,
        ".",
      ),
      !allowed && el("p.muted", !unrouted && `${reasonText(reason)} `, el("code", `(${reason})`)),
    ),
    access.can("subjects.read") && linkButton("Open subject", linkTo(["subjects", subject])),
  );
}
