import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { getEntry } from "../core/api.js";
import { el } from "../core/element.js";
import { useLoad, useNames, usePage } from "../core/loading.js";
import { linkTo, useQuery } from "../core/router.js";
import { fullGrant } from "../model/grants.js";
import { badge, badgeList, FoldedList, grantChip, roleBadge, twoLines } from "../ui/badges.js";
import { button, segmented } from "../ui/buttons.js";
import { openDialog } from "../ui/dialog.js";
import { EntryDialog } from "../ui/entry-dialogs.js";
import { checkbox, labelFields, textField, useDraft } from "../ui/fields.js";
import { TextFilter } from "../ui/filters.js";
import { GrantList } from "../ui/grant-list.js";
import { NamePicker } from "../ui/name-picker.js";
import { card, factList, Page } from "../ui/page.js";
import { whenLoaded } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { confirmWrite } from "../ui/write-dialog.js";
import { DefinitionList } from "./definition-list.js";

export function FeaturesScreen() {
  const access = useAccess();
  const { tenant } = access;
  const seesTenants = access.can("tenants.read");
  /** @type {import("../core/loading.js").Loading<Api.Entry<Api.Tenant> | null>} */
  const own = useLoad(
    async (signal) => (tenant && seesTenants ? getEntry(["tenants", tenant], signal) : null),
    [],
  );
  return DefinitionList({
    kind: "features",
    noun: "feature",
    title: "Features",
    lead: "A feature that is off holds back its permissions and roles, whoever has them.",
    icon: "flag",
    advice: "Put permissions behind a feature, then switch it on tenant by tenant.",
    editor: (/** @type {Api.Entry<Api.Feature> | undefined} */ entry) =>
      h(FeatureEditor, { entry }),
    linkOf: (name) => (tenant ? undefined : linkTo(["features", name])),
    columns: [
      { title: "Holds back", cell: ({ value }) => badgeList(gatedBy(value)) },
      { title: "By default", kind: "tight", cell: ({ value }) => defaultBadge(value) },
      seesTenants && {
        title: tenant ? `In ${tenant}` : "Per tenant",
        kind: "tight",
        cell: ({ name }) => {
          if (!tenant) return el("a", { href: linkTo(["features", name]) }, "Switches");
          return own.error
            ? el("span.muted", "Not loaded")
            : own.data && flagSwitch(access, name, own.data);
        },
      },
    ],
  });
}

/**
 * One feature, with a switch for each tenant.
 *
 * @param {{ name: string }} props
 */
export function FeatureScreen({ name }) {
  const access = useAccess();
  /** @type {import("../core/loading.js").Loading<Api.Entry<Api.Feature>>} */
  const loading = useLoad((signal) => getEntry(access.path("features", name), signal), []);
  const entry = loading.data;
  return h(
    Page,
    {
      title: name,
      parent: ["Features", linkTo(["features"])],
      lead: [entry?.value.label, entry?.value.description].filter(Boolean).join(" · "),
      actions:
        entry &&
        access.canDefine("features") &&
        button("Edit", () => openDialog(h(FeatureEditor, { entry })), { icon: "edit" }),
    },
    whenLoaded(loading, ({ value }) => [
      card(
        { title: "Definition" },
        factList([
          ["Holds back", h(FoldedList, { items: gatedBy(value) })],
          ["By default", defaultBadge(value)],
          !!value.when && ["On when", el("code", value.when)],
        ]),
      ),
      !access.tenant && access.can("tenants.read") && h(TenantSwitches, { feature: name }),
    ]),
  );
}

/** @param {{ feature: string }} props */
function TenantSwitches({ feature }) {
  const access = useAccess();
  const { search } = useQuery();
  /** @type {import("../core/loading.js").Loading<Api.Page<Api.Entry<Api.Tenant>>>} */
  const page = usePage(["tenants"], { search });
  return card(
    {
      title: "Per tenant",
      note: "A switch overrides the default.",
      actions: h(TextFilter, { name: "search", label: "Search tenants" }),
    },
    pagedTable(page, {
      keyOf: (it) => it.name,
      columns: [
        { title: "Tenant", cell: (it) => twoLines(el("span.name", it.name), it.value.label) },
        { title: "Switch", kind: "tight", cell: (it) => flagSwitch(access, feature, it) },
      ],
      empty: el("p.card-text", search ? "No tenant matches." : "There are no tenants yet."),
    }),
  );
}

/**
 * @param {import("../core/access.js").Access} access
 * @param {string} feature
 * @param {Api.Entry<Api.Tenant>} tenant
 */
function flagSwitch(access, feature, tenant) {
  const flag = new Map(Object.entries(tenant.value.flags ?? {})).get(feature);
  const state = flag === undefined ? "Default" : flag ? "On" : "Off";
  if (!access.can("tenants.write")) return badge(state);
  /** @param {string} choice */
  const choose = (choice) => {
    const to = choice.toLowerCase();
    confirmWrite(
      {
        title: `Switch ${feature} to ${to} in ${tenant.name}?`,
        lead: [
          "This takes effect at once for everyone there who has no flag of their own.",
          choice !== "On" &&
            !access.canGlobally("features.write") &&
            " If it ends up off for you, you cannot switch it on again yourself.",
        ],
        submit: "Switch",
        done: `Switched ${feature} to ${to} in ${tenant.name}`,
      },
      {
        method: "PATCH",
        path: ["tenants", tenant.name],
        body: { flags: { [feature]: choice === "Default" ? null : choice === "On" } },
      },
    );
  };
  return segmented(
    `${feature} in ${tenant.name}`,
    [
      ["Off", "Off"],
      ["Default", "Default"],
      ["On", "On"],
    ],
    state,
    choose,
  );
}

/** @param {Api.Feature} feature */
function gatedBy({ permissions = [], roles = [] }) {
  return [...permissions.map(grantChip), ...roles.map(roleBadge)];
}

/** @param {Api.Feature} feature */
function defaultBadge({ when, conditional, enabled }) {
  if (when || conditional) return badge("By a condition", "warn", "half");
  return enabled ? badge("On", "good", "check") : badge("Off", undefined, "minus");
}

/** @param {{ entry?: Api.Entry<Api.Feature> }} props */
function FeatureEditor({ entry }) {
  const { draft, bind } = useDraft({ ...entry?.value });
  const [suggestions, roles] = [useNames("permissions"), useNames("roles")];
  const onInput = (/** @type {Api.Grant[]} */ grants) =>
    bind("permissions").onInput(grants.map((it) => fullGrant(it).permission));
  return h(
    EntryDialog,
    { noun: "feature", kind: "features", example: "export", entry, draft, wide: true },
    labelFields(bind),
    h(GrantList, {
      label: "Permissions that it holds back",
      noun: "permission",
      plain: true,
      suggestions,
      value: draft.permissions,
      onInput,
    }),
    h(NamePicker, { label: "Roles that it holds back", options: roles, ...bind("roles") }),
    checkbox("On by default", draft.enabled, bind("enabled").onInput),
    textField({
      label: "On when",
      code: true,
      lines: 2,
      placeholder: 'tenant.attributes.plan == "gold"',
      hint: "A condition takes the place of the default. Switches override both.",
      ...bind("when"),
    }),
  );
}
