import { Store } from "./store.js";

/* The credential lives in sessionStorage: it survives a reload, and ends with the tab. */
const ITEM = "portcullis.credential";

/** @type {Store<{ token: string | null, reason?: string }>} */
export const session = new Store({ token: sessionStorage.getItem(ITEM) });

/** @param {string} token */
export function signIn(token) {
  sessionStorage.setItem(ITEM, token);
  session.set({ token });
}

/** @param {string} [reason] shown on the sign-in screen */
export function signOut(reason) {
  sessionStorage.removeItem(ITEM);
  session.set({ token: null, reason });
}
