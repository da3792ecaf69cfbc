import { useEffect, useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { el } from "../core/element.js";
import { linkTo, navigate, place } from "../core/router.js";
import { signOut } from "../core/session.js";
import { useStore } from "../core/store.js";
import { chooseTheme, theme } from "../core/theme.js";
import { iconButton, segmented } from "../ui/buttons.js";
import { openDialog } from "../ui/dialog.js";
import { drawIcon } from "../ui/icons.js";
import { screensFor } from "./screens.js";
import { TenantSwitcher } from "./tenant-switcher.js";

/** @param {{ access?: import("../core/access.js").Access }} props */
export function Sidebar({ access }) {
  const here = useStore(place);
  const { tenant } = here.query;
  const chosenTheme = useStore(theme);
  const [unfolded, setUnfolded] = useState(false);
  useEffect(() => setUnfolded(false), [here]);

  const screens = access ? screensFor(access).filter((it) => it.open) : [];
  const groups = [...Map.groupBy(screens, (it) => it.group)].map(([group, members]) =>
    el(
      "div.nav-group",
      el("p", group),
      members.map(({ id, icon, label }) =>
        el(
          "a",
          { href: linkTo([id]), "aria-current": id === here.segments[0] ? "page" : undefined },
          drawIcon(icon),
          label,
        ),
      ),
    ),
  );
  const leave = () => {
    signOut();
    navigate("#/", { replace: true });
  };
  return el(
    "aside.sidebar",
    { class: unfolded ? "unfolded" : undefined },
    el(
      "div.brand",
      el("img", { src: "icon.svg", alt: "", width: 26, height: 26 }),
      el("span", "Portcullis"),
    ),
    el(
      "button.scope",
      {
        type: "button",
        "aria-haspopup": "dialog",
        title: "Switch tenant",
        onClick: () => openDialog(h(TenantSwitcher, null)),
      },
      drawIcon(tenant ? "tenant" : "globe"),
      el(
        "span.scope-text",
        el("span.note", tenant ? "Tenant" : "Scope"),
        el("strong.clip", tenant ?? "Global"),
      ),
      drawIcon("switcher"),
    ),
    el(
      "button.button.quiet.square.menu",
      {
        type: "button",
        "aria-label": "Menu",
        "aria-expanded": unfolded,
        onClick: () => setUnfolded(!unfolded),
      },
      drawIcon("menu"),
    ),
    el("nav", { "aria-label": "Screens" }, groups),
    el(
      "footer",
      segmented(
        "Theme",
        [
          ["light", "Light", "light"],
          ["system", "As the system", "system"],
          ["dark", "Dark", "dark"],
        ],
        chosenTheme,
        chooseTheme,
      ),
      el(
        "div.account",
        drawIcon("subject"),
        el("span.clip", { title: access?.name }, access?.name),
        iconButton("leave", "Sign out", leave),
      ),
    ),
  );
}
