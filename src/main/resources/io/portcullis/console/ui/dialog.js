import { useEffect, useId, useLayoutEffect, useRef, useState } from "../vendor/hooks.js";
import { Fragment, h } from "../vendor/preact.js";
import { el } from "../core/element.js";
import { Store, useStore } from "../core/store.js";
import { button, iconButton } from "./buttons.js";
import { errorCallout } from "./states.js";

/** The one dialog that is open, and the control that opened it. */
const current = new Store(
  /** @type {{ view: View, opener: Element | null, id: number } | null} */ (null),
);

let opened = 0;

/**
 * Opens a dialog, in place of any that is open.
 *
 * @param {View} view
 */
export function openDialog(view) {
  current.set({ view, opener: current.value?.opener ?? document.activeElement, id: ++opened });
}

export function closeDialog() {
  current.set(null);
}

/** Shows the open dialog, and afterwards puts the focus back where it was. */
export function DialogHost() {
  const dialog = useStore(current);
  const last = useRef(dialog);
  useLayoutEffect(() => {
    const opener = last.current?.opener;
    if (!dialog && opener instanceof HTMLElement) {
      (opener.isConnected ? opener : document.querySelector("main"))?.focus({
        preventScroll: true,
      });
    }
    last.current = dialog;
  }, [dialog]);
  useEffect(() => {
    addEventListener("hashchange", closeDialog);
    return () => {
      removeEventListener("hashchange", closeDialog);
      closeDialog();
    };
  }, []);
  return dialog && h(Fragment, { key: dialog.id }, dialog.view);
}

/**
 * @typedef {object} DialogProps
 * @property {string} title
 * @property {View} [lead]
 * @property {boolean} [wide]
 * @property {string} [step] moves the focus to the start when it changes
 * @property {string} [submit] the main button's label
 * @property {() => Promise<unknown> | void} [onSubmit] closes the dialog itself; a failure is shown
 * @property {boolean} [danger]
 * @property {boolean} [blocked]
 * @property {View} [extra] more buttons
 * @property {View} [children]
 */

/**
 * A modal form. The browser keeps the focus inside it.
 *
 * @param {DialogProps} props
 */
export function Dialog({
  title,
  lead,
  wide,
  step,
  submit,
  onSubmit,
  danger,
  blocked,
  extra,
  children,
}) {
  const id = useId();
  const ref = useRef(/** @type {HTMLDialogElement | null} */ (null));
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState(/** @type {Error | null} */ (null));
  useLayoutEffect(() => {
    const dialog = ref.current;
    if (!dialog?.open) dialog?.showModal();
    setError(null);
    const first =
      dialog?.querySelector(".dialog-body :is(input, select, textarea)") ??
      dialog?.querySelector("h2");
    if (first instanceof HTMLElement) first.focus({ preventScroll: true });
    dialog?.querySelector(".dialog-body")?.scrollTo(0, 0);
  }, [step]);

  /** @param {Event} event */
  const send = async (event) => {
    event.preventDefault();
    if (busy || blocked) return;
    setBusy(true);
    setError(null);
    try {
      await onSubmit?.();
    } catch (failure) {
      setError(/** @type {Error} */ (failure));
    }
    setBusy(false);
  };
  const leave = () => busy || closeDialog();
  const main = el(
    "button.button",
    { class: danger ? "danger" : "primary", disabled: blocked, "aria-disabled": busy },
    busy && el("span.spinner"),
    submit,
  );
  return el(
    "dialog",
    {
      ref,
      class: wide ? "wide" : undefined,
      "aria-labelledby": id,
      onClose: closeDialog,
      onCancel: (/** @type {Event} */ event) => busy && event.preventDefault(),
    },
    el(
      "form",
      { onSubmit: send },
      el(
        "header",
        el("div", el("h2", { id, tabIndex: -1 }, title), lead && el("p.muted", lead)),
        iconButton("close", "Close", leave),
      ),
      el("div.dialog-body.stack", children),
      error && el("div.dialog-error", errorCallout(error)),
      el(
        "footer",
        el(
          "div.row",
          busy ? el("span.note.patience", "Still working. This can take a while.") : extra,
        ),
        button(submit ? "Cancel" : "Done", leave, { disabled: busy }),
        submit && main,
      ),
    ),
  );
}
