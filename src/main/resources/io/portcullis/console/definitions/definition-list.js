import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { usePage } from "../core/loading.js";
import { useQuery } from "../core/router.js";
import { twoLines } from "../ui/badges.js";
import { button, iconButton } from "../ui/buttons.js";
import { openDialog } from "../ui/dialog.js";
import { DeleteDialog } from "../ui/entry-dialogs.js";
import { TextFilter, toolbar } from "../ui/filters.js";
import { DefinedGlobally, Page } from "../ui/page.js";
import { emptyState, noMatches } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";

/**
 * A searchable list of one kind of global entry, with its editor.
 *
 * @template {Api.Labels} T
 * @param {object} props
 * @param {string} props.kind its segment in the API's paths
 * @param {string} props.noun
 * @param {string} props.title
 * @param {string} props.lead
 * @param {import("../ui/icons.js").IconName} props.icon
 * @param {string} props.advice for when there are none
 * @param {(entry?: Api.Entry<T>) => View} props.editor
 * @param {(name: string) => string | undefined} [props.linkOf]
 * @param {(import("../ui/table.js").Column<Api.Entry<T>> | false)[]} props.columns
 */
export function DefinitionList({ kind, noun, title, lead, icon, advice, editor, linkOf, columns }) {
  const access = useAccess();
  const { search } = useQuery();
  /** @type {import("../core/loading.js").Loading<Api.Page<Api.Entry<T>>>} */
  const page = usePage(access.path(kind), { search });
  const writable = access.canDefine(kind);
  const create =
    writable &&
    button(`New ${noun}`, () => openDialog(editor()), { icon: "plus", tone: "primary" });
  /** @param {Api.Entry<T>} entry */
  const nameCell = ({ name, value }) => {
    const href = linkOf?.(name);
    return twoLines(
      el(href ? "a.name" : "span.name", { href }, name),
      kind !== "permissions" && value.label,
    );
  };
  /** @param {Api.Entry<T>} entry */
  const actionsCell = (entry) => [
    iconButton("edit", `Edit ${entry.name}`, () => openDialog(editor(entry))),
    iconButton("trash", `Delete ${entry.name}`, () =>
      openDialog(h(DeleteDialog, { noun, path: [kind, entry.name], entry })),
    ),
  ];
  return h(
    Page,
    { title, lead, actions: create },
    h(DefinedGlobally, { kind, text: `${title} are defined once, for every tenant.` }),
    toolbar(h(TextFilter, { name: "search", label: `Search ${kind}` })),
    pagedTable(page, {
      keyOf: (it) => it.name,
      columns: [
        { title: "Name", cell: nameCell },
        ...columns,
        writable && { title: "Actions", kind: "actions", cell: actionsCell },
      ],
      empty: search ? noMatches(kind) : emptyState(icon, `No ${kind} yet`, advice, create),
    }),
  );
}
