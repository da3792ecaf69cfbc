import { Store } from "./store.js";

const MOST_NOTICES = 4;
const SHOWN_MS = 5000;

/** @typedef {{ tone: "good" | "warn" | "bad", title: string, text: string }} Notice */

export const notices = new Store(/** @type {Notice[]} */ ([]));

/**
 * Good news replaces the last and fades. The rest stays until it is dismissed.
 *
 * @param {Notice} notice
 */
export function notify(notice) {
  notices.set([...notices.value.filter((it) => it.tone !== "good"), notice].slice(-MOST_NOTICES));
  if (notice.tone === "good") setTimeout(() => dismiss(notice), SHOWN_MS);
}

/** @param {Notice} notice */
export function dismiss(notice) {
  notices.set(notices.value.filter((it) => it !== notice));
}
