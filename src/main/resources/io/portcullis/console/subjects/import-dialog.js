import { useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { useAccess } from "../core/access.js";
import { el } from "../core/element.js";
import { count } from "../core/format.js";
import { dryRun } from "../core/writes.js";
import { button } from "../ui/buttons.js";
import { deltaList } from "../ui/deltas.js";
import { Dialog } from "../ui/dialog.js";
import { Field, selectField } from "../ui/fields.js";
import { figureList } from "../ui/page.js";
import { callout, locatedList } from "../ui/states.js";
import { dataTable } from "../ui/table.js";
import { WriteDialog } from "../ui/write-dialog.js";

const MOST_BYTES = 256 * 2 ** 20;
const MOST_PREVIEWED = 100;

/** Imports role assignments from a spreadsheet, after a dry run of the same bytes. */
export function ImportDialog() {
  const access = useAccess();
  const [file, setFile] = useState(/** @type {File | undefined} */ (undefined));
  const [dateOrder, setDateOrder] = useState("");
  const [checked, setChecked] = useState(
    /** @type {{ write: import("../core/writes.js").Write, preview: Api.Written } | null} */ (null),
  );

  if (checked) {
    const { write, preview } = checked;
    return h(
      WriteDialog,
      {
        title: `Review ${file?.name}`,
        lead: "Nothing is saved yet. The file is applied whole, or not at all.",
        submit: "Import",
        done: `Imported ${count(preview.rows ?? 0, "row")}`,
        write: () => write,
        extra: button(
          "Back",
          () => {
            setChecked(null);
            setFile(undefined);
          },
          { icon: "left" },
        ),
        blocked: !preview.changed,
        wide: true,
      },
      importPreview(preview),
    );
  }

  const onSubmit = async () => {
    if (!file) return;
    if (file.size > MOST_BYTES) throw new Error("The file is larger than 256 MiB. Split it.");
    const body = new Blob([await file.arrayBuffer().catch(changedOnDisk)]);
    const write = {
      method: "POST",
      path: access.path("import", "csv"),
      query: { dateOrder },
      body,
      slow: true,
    };
    setChecked({ write, preview: await dryRun(write) });
  };
  const example = access.tenant
    ? "subject,role,expires\nuser:alice,editor,2030-01-31\nuser:bob,viewer,"
    : "subject,role,tenant,expires\nuser:alice,editor,acme,2030-01-31\nuser:root,admin,,";
  /** @param {Record<string, unknown>} attributes */
  const control = (attributes) =>
    el("input", {
      ...attributes,
      type: "file",
      accept: ".csv,.tsv,.txt,text/csv",
      onChange: (/** @type {import("../ui/fields.js").FieldEvent} */ event) =>
        setFile(event.currentTarget.files?.[0]),
    });
  return h(
    Dialog,
    {
      title: "Import roles from CSV",
      lead: "Each row assigns one role. You see what would change before anything does.",
      submit: "Preview",
      onSubmit,
    },
    el("pre.sample", example),
    h(Field, { label: "CSV file", required: true, control }),
    selectField({
      label: "Dates such as 01/02/2030",
      options: [
        ["", "Refuse them, as they can be read two ways"],
        ["dmy", "Day first"],
        ["mdy", "Month first"],
      ],
      value: dateOrder,
      onInput: setDateOrder,
    }),
  );
}

/** @returns {never} */
function changedOnDisk() {
  throw new Error("The file has changed since you chose it. Choose it again.");
}

/** @param {Api.Written} preview */
function importPreview({ rows = 0, counts = {}, differences = [], warnings = [] }) {
  const { added = 0, changed = 0 } = counts;
  const shown = differences.slice(0, MOST_PREVIEWED);
  return [
    figureList([
      ["Rows", count(rows)],
      ["New subjects", count(added)],
      ["Changed subjects", count(changed)],
    ]),
    warnings.length > 0 && callout("warn", locatedList(warnings)),
    shown.length === 0
      ? callout("info", "Everything in this file is already so.")
      : el(
          "div.preview",
          dataTable(shown, [
            { title: "Subject", cell: (it) => el("span.name", it.name) },
            { title: "Tenant", cell: (it) => it.tenant ?? el("span.muted", "Global") },
            { title: "Change", cell: (it) => deltaList(it, 5) },
          ]),
        ),
    added + changed > shown.length &&
      el("p.note", `The first ${shown.length} of ${count(added + changed, "subject")}.`),
  ];
}
