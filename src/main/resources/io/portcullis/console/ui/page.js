import { useEffect } from "../vendor/hooks.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { linkTo, place } from "../core/router.js";
import { useStore } from "../core/store.js";
import { drawIcon } from "./icons.js";
import { callout } from "./states.js";

/**
 * @typedef {object} PageProps
 * @property {string} title
 * @property {View} [lead]
 * @property {View} [badges]
 * @property {View} [actions]
 * @property {[label: string, href: string]} [parent]
 * @property {View} [children]
 */

/** @param {PageProps} props */
export function Page({ title, lead, badges, actions, parent, children }) {
  const { tenant } = useAccess();
  useEffect(() => {
    document.title = [title, tenant, "Portcullis"].filter(Boolean).join(" · ");
  }, [title, tenant]);
  return el(
    "div.page.stack",
    el(
      "header.page-head",
      el(
        "div.page-title",
        parent && el("a.parent", { href: parent[1] }, drawIcon("left"), parent[0]),
        el("div.row", el("h1", title), badges),
        lead && el("p.muted", lead),
      ),
      el("div.row", actions),
    ),
    children,
  );
}

/**
 * The views of a screen. The address names one as `view`, and the first is the default.
 *
 * @param {{ views: ({ id: string, label: string, view: View } | false)[] }} props
 */
export function Tabs({ views }) {
  const { segments, query } = useStore(place);
  const shown = views.filter((it) => it !== false);
  const current = shown.find((it) => it.id === query.view) ?? shown[0];
  const links = shown.map((it, i) =>
    el(
      "a",
      {
        href: linkTo(segments, { view: i > 0 && it.id }),
        "aria-current": it === current ? "page" : undefined,
      },
      it.label,
    ),
  );
  return [
    shown.length > 1 && el("nav.tabs", { "aria-label": "Views" }, links),
    el("div.stack", { key: current?.id }, current?.view),
  ];
}

/**
 * @param {{ title: string, note?: View, actions?: View }} head
 * @param {...View} content
 */
export function card({ title, note, actions }, ...content) {
  return el(
    "section.card",
    el(
      "header.card-head",
      el("div", el("h2", title), note && el("p.note", note)),
      el("div.row", actions),
    ),
    ...content,
  );
}

/** @param {([term: string, value: View] | false)[]} pairs */
export function factList(pairs) {
  return el(
    "dl.facts",
    pairs.map((pair) => pair && el("div", el("dt", pair[0]), el("dd", pair[1]))),
  );
}

/** @param {[label: string, value: string][]} figures */
export function figureList(figures) {
  return el(
    "dl.figures",
    figures.map(([label, value]) => el("div", el("dt", label), el("dd", value))),
  );
}

/**
 * Says, inside a tenant, that something is defined for all of them.
 *
 * @param {{ kind: string, text: string }} props
 */
export function DefinedGlobally({ kind, text }) {
  const access = useAccess();
  const href = linkTo(place.value.segments, { tenant: undefined });
  if (!access.tenant) return null;
  return callout(
    "info",
    el(
      "p",
      text,
      " ",
      access.canGlobally(`${kind}.write`) && el("a", { href }, "Edit in the global scope"),
    ),
  );
}
