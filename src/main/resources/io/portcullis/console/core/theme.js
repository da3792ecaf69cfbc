import { Store } from "./store.js";

const ITEM = "portcullis.theme";

export const theme = new Store(localStorage.getItem(ITEM) ?? "system");

export function applyTheme() {
  document.documentElement.dataset.theme = theme.value;
}

/** @param {string} choice `system`, `light` or `dark` */
export function chooseTheme(choice) {
  localStorage.setItem(ITEM, choice);
  theme.set(choice);
  applyTheme();
}
