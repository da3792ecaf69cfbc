import { useState } from "../vendor/hooks.js";
import { h } from "../vendor/preact.js";
import { commit } from "../core/writes.js";
import { closeDialog, Dialog, openDialog } from "./dialog.js";
import { textField } from "./fields.js";

/**
 * A dialog that ends in one write, and asks for the reason that goes into the change log.
 *
 * @param {Omit<import("./dialog.js").DialogProps, "onSubmit"> & {
 *   write: () => import("../core/writes.js").Write,
 *   done: string,
 *   after?: (written: Api.Written) => void,
 * }} props
 */
export function WriteDialog({ write, done, after, children, ...dialog }) {
  const [reason, setReason] = useState("");
  const onSubmit = async () => {
    const written = await commit(write(), done, reason.trim());
    closeDialog();
    after?.(written);
  };
  return h(Dialog, { ...dialog, onSubmit }, children, reasonField(reason, setReason));
}

/**
 * @param {string} value
 * @param {(value: string) => void} onInput
 */
export function reasonField(value, onInput) {
  return textField({
    label: "Reason",
    hint: "Kept in the audit log with your name.",
    value,
    onInput,
  });
}

/**
 * Asks before a write that needs no other input.
 *
 * @param {{ title: string, lead: View, submit: string, done: string, danger?: boolean }} wording
 * @param {import("../core/writes.js").Write} write
 */
export function confirmWrite(wording, write) {
  openDialog(h(WriteDialog, { ...wording, write: () => write }));
}
