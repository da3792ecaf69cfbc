import { useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { getJson } from "../core/api.js";
import { el } from "../core/element.js";
import { matchesSearch } from "../core/format.js";
import { useLoad } from "../core/loading.js";
import { linkTo, navigate, place } from "../core/router.js";
import { closeDialog, Dialog } from "../ui/dialog.js";
import { textField } from "../ui/fields.js";
import { drawIcon } from "../ui/icons.js";
import { whenLoaded } from "../ui/states.js";

const MOST_SHOWN = 50;
const MOST_WHOAMI_PAGES = 20;

/** @typedef {{ name: string, value?: Api.Tenant }} TenantChoice */

/**
 * The tenants in which the admin holds something.
 *
 * @param {AbortSignal} [signal]
 */
export async function ownTenants(signal) {
  const names = [];
  let cursor;
  for (let i = 0; i < MOST_WHOAMI_PAGES && (i === 0 || cursor); i++) {
    /** @type {Api.Whoami} */
    const page = await getJson(["whoami"], { query: { cursor }, signal });
    names.push(...page.tenants.map((it) => it.name));
    cursor = page.next;
  }
  return [...new Set(names)];
}

export function TenantSwitcher() {
  const access = useAccess();
  const [search, setSearch] = useState("");
  const listsAll = access.canGlobally("tenants.read");
  const typed = search.trim();
  /** @type {(signal?: AbortSignal) => Promise<TenantChoice[]>} */
  const load = async (signal) =>
    listsAll
      ? (await getJson(["tenants"], { query: { search: typed, limit: MOST_SHOWN + 1 }, signal }))
          .items
      : (await ownTenants(signal)).map((name) => ({ name }));
  const loading = useLoad(load, [listsAll && typed]);
  /** @param {TenantChoice[]} tenants */
  const offer = (tenants) => {
    const found = tenants.filter((it) => matchesSearch(typed, it.name));
    // A global role can reach tenants that the admin may not list.
    return found.length === 0 && typed && !listsAll ? [{ name: typed }] : found;
  };
  const offered = offer(loading.data ?? []);

  /** @param {string | undefined} tenant */
  const choose = (tenant) => {
    closeDialog();
    const { segments, query } = place.value;
    const kept = segments.length === 1 && { view: query.view, search: query.search };
    navigate(linkTo(segments.slice(0, 1), { tenant, ...kept }));
  };
  /** @type {(tenant: string | undefined, note?: string) => View} */
  const choice = (tenant, note) =>
    el(
      "button",
      { type: "button", "aria-current": tenant === access.tenant, onClick: () => choose(tenant) },
      drawIcon(tenant ? "tenant" : "globe"),
      el("strong.clip", tenant ?? "Global"),
      el("span.muted.clip", note),
      tenant === access.tenant && drawIcon("check"),
    );
  const onSubmit = async () => {
    // Enter can come before the answer to what was typed.
    const settled = loading.busy ? offer(await load()) : offered;
    const best = settled.find((it) => it.name === typed) ?? settled[0];
    if (typed && best) choose(best.name);
  };
  return h(
    Dialog,
    { title: "Switch tenant", onSubmit },
    textField({ label: "Find a tenant", code: true, value: search, onInput: setSearch }),
    whenLoaded(loading, () => [
      el(
        "div.choices",
        !typed && access.global.length > 0 && choice(undefined, "What applies to every tenant"),
        offered
          .slice(0, MOST_SHOWN)
          .map(({ name, value }) => choice(name, value?.disabled ? "Disabled" : value?.label)),
      ),
      offered.length > MOST_SHOWN && el("p.note", "There are more. Type to narrow the list."),
      offered.length === 0 &&
        el("p.muted", typed ? "No tenant matches." : "There are no tenants to list."),
    ]),
  );
}
