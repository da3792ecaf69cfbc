import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { getEntry } from "../core/api.js";
import { el } from "../core/element.js";
import { useLoad } from "../core/loading.js";
import { linkTo } from "../core/router.js";
import { AttributesCard } from "../ui/attributes.js";
import { badge, badgeList, statusBadge } from "../ui/badges.js";
import { button } from "../ui/buttons.js";
import { openDialog } from "../ui/dialog.js";
import { disableButton } from "../ui/disabling.js";
import { EntryDialog } from "../ui/entry-dialogs.js";
import { labelFields, useDraft } from "../ui/fields.js";
import { card, factList, Page } from "../ui/page.js";
import { whenLoaded } from "../ui/states.js";
import { DefinitionList } from "./definition-list.js";

export function TenantsScreen() {
  return DefinitionList({
    kind: "tenants",
    noun: "tenant",
    title: "Tenants",
    lead: "Each tenant has its own subjects, roles and switches.",
    icon: "tenant",
    advice: "Create one for each customer or team whose access is kept apart.",
    editor: (/** @type {Api.Entry<Api.Tenant> | undefined} */ entry) => h(TenantEditor, { entry }),
    linkOf: (tenant) => linkTo(["tenants"], { tenant }),
    columns: [
      {
        title: "Attributes",
        cell: ({ value }) =>
          badgeList(
            Object.entries(value.attributes ?? {}).map(([key, it]) =>
              badge(`${key}: ${typeof it === "string" ? it : JSON.stringify(it)}`),
            ),
            3,
          ),
      },
      { title: "Switches", cell: ({ value }) => flagBadges(value, 3) },
      { title: "Status", kind: "tight", cell: ({ value }) => statusBadge(value) },
    ],
  });
}

/** @param {{ name: string }} props */
export function TenantScreen({ name }) {
  const access = useAccess();
  const path = ["tenants", name];
  /** @type {import("../core/loading.js").Loading<Api.Entry<Api.Tenant>>} */
  const loading = useLoad((signal) => getEntry(path, signal), []);
  const tenant = loading.data;
  const writable = access.can("tenants.write");
  return h(
    Page,
    {
      title: name,
      parent: access.canGlobally("tenants.read")
        ? ["All tenants", linkTo(["tenants"], { tenant: undefined })]
        : undefined,
      badges: tenant && statusBadge(tenant.value),
      actions: tenant && [
        // Its own admin would lock themselves out.
        access.canGlobally("tenants.write") && disableButton(name, path, tenant),
        writable &&
          button("Edit", () => openDialog(h(TenantEditor, { entry: tenant })), { icon: "edit" }),
      ],
    },
    whenLoaded(loading, (entry) => [
      card(
        { title: "Settings" },
        factList([
          ["Label", entry.value.label ?? el("span.muted", "None")],
          ["Description", entry.value.description ?? el("span.muted", "None")],
          [
            "Feature switches",
            el(
              "span.row",
              flagBadges(entry.value, Infinity),
              access.can("features.read") &&
                el("a", { href: linkTo(["features"]) }, "See features"),
            ),
          ],
        ]),
      ),
      h(AttributesCard, { path, entry, writable }),
    ]),
  );
}

/**
 * @param {Api.Tenant} tenant
 * @param {number} most
 */
function flagBadges({ flags = {} }, most) {
  return badgeList(
    Object.entries(flags).map(([name, on]) =>
      on ? badge(`${name}: on`, "good") : badge(`${name}: off`),
    ),
    most,
  );
}

/** @param {{ entry?: Api.Entry<Api.Tenant> }} props */
function TenantEditor({ entry }) {
  const { draft, bind } = useDraft({ ...entry?.value });
  return h(
    EntryDialog,
    { noun: "tenant", kind: "tenants", example: "acme", entry, draft },
    labelFields(bind),
  );
}
