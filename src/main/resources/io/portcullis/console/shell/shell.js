import { useErrorBoundary, useLayoutEffect, useRef } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { Access, AccessContext, useAccess } from "../core/access.js";
import { getJson } from "../core/api.js";
import { el } from "../core/element.js";
import { useLoad } from "../core/loading.js";
import { dismiss, notices } from "../core/notices.js";
import { linkTo, navigate, place, setFilters } from "../core/router.js";
import { useStore } from "../core/store.js";
import { button, iconButton, linkButton } from "../ui/buttons.js";
import { DialogHost, openDialog } from "../ui/dialog.js";
import { Page } from "../ui/page.js";
import { callout, emptyState, errorCallout, whenLoaded } from "../ui/states.js";
import { screensFor } from "./screens.js";
import { Sidebar } from "./sidebar.js";
import { ownTenants, TenantSwitcher } from "./tenant-switcher.js";

/** The signed-in console: the navigation, and the screen that the address names. */
export function Shell() {
  const { segments, query } = useStore(place);
  const loading = useLoad((signal) => loadAccess(query.tenant, signal), [query.tenant]);
  const main = useRef(/** @type {HTMLElement | null} */ (null));
  const page = JSON.stringify([query.tenant, segments]);
  useLayoutEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [page]);

  const access = loading.data;
  const current = access?.tenant === query.tenant ? access : undefined;
  const content = current
    ? h(
        AccessContext.Provider,
        { value: current },
        h(CurrentScreen, { key: page }),
        h(DialogHost, null),
      )
    : el(
        "div.page",
        whenLoaded({ ...loading, data: undefined }, () => null),
      );
  /** @param {Event} event */
  const skip = (event) => {
    event.preventDefault();
    main.current?.focus();
  };
  return el(
    "div.shell",
    el("a.skip", { href: location.hash || "#/", onClick: skip }, "Skip to content"),
    h(Sidebar, { access }),
    el("main", { ref: main, tabIndex: -1 }, content),
    h(NoticeList, null),
  );
}

/**
 * Someone who administers nothing globally is taken to their first tenant.
 *
 * @param {string | undefined} tenant
 * @param {AbortSignal} signal
 */
async function loadAccess(tenant, signal) {
  /** @type {Api.Whoami} */
  const whoami = await getJson(["whoami"], { query: { tenant }, signal });
  if (!tenant && whoami.permissions.length === 0) {
    const [first] = await ownTenants(signal);
    if (first) setFilters({ tenant: first });
  }
  return new Access(whoami, tenant);
}

function CurrentScreen() {
  const access = useAccess();
  const [id, name] = useStore(place).segments;
  const [crash] = useErrorBoundary((error) => console.error(error));
  const screens = screensFor(access);
  const home = screens.find((it) => it.open);
  useLayoutEffect(() => {
    if (!id && home) navigate(linkTo([home.id]), { replace: true });
  }, [id, home?.id]);

  if (crash)
    return h(
      Page,
      { title: "Something went wrong" },
      errorCallout(
        crash,
        button("Reload", () => location.reload()),
      ),
    );
  const screen = id ? screens.find((it) => it.id === id) : home;
  if (screen?.open) return id ? screen.show(name) : null;
  const switcher = button("Switch tenant", () => openDialog(h(TenantSwitcher, null)));
  const way = home ? linkButton(`Go to ${home.label}`, linkTo([home.id])) : switcher;
  return id && !screen
    ? h(
        Page,
        { title: "Not found" },
        emptyState("search", "There is no such page", "The link may be cut short.", way),
      )
    : h(
        Page,
        { title: screen?.label ?? "No access" },
        emptyState(
          "lock",
          home || access.tenant
            ? `You may not see this ${access.where}`
            : "You administer nothing yet",
          `${access.name} needs a role that allows it. Ask an administrator for one.`,
          way,
        ),
      );
}

function NoticeList() {
  const items = useStore(notices).map((notice) =>
    el(
      "div.notice",
      callout(notice.tone, el("strong", notice.title), el("p", notice.text)),
      iconButton("close", "Dismiss", () => dismiss(notice)),
    ),
  );
  return el("div.notices", { role: "status" }, items);
}
