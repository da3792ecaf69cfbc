import { useLayoutEffect, useState } from "../vendor/hooks.js";

/**
 * A value that components can watch.
 *
 * @template T
 */
export class Store {
  /** @type {Set<(value: T) => void>} */
  watchers = new Set();

  /** @param {T} value */
  constructor(value) {
    this.value = value;
  }

  /** @param {T} value */
  set(value) {
    this.value = value;
    this.watchers.forEach((watcher) => watcher(value));
  }
}

/**
 * @template T
 * @param {Store<T>} store
 */
export function useStore(store) {
  const [, redraw] = useState(store.value);
  useLayoutEffect(() => {
    store.watchers.add(redraw);
    redraw(store.value);
    return () => void store.watchers.delete(redraw);
  }, [store]);
  return store.value;
}
