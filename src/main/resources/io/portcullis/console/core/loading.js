import { useEffect, useMemo, useRef, useState } from "../vendor/hooks.js";
import { useAccess } from "./access.js";
import { getAll, getJson } from "./api.js";
import { useQuery } from "./router.js";
import { Store, useStore } from "./store.js";

/** The API may answer a search with empty pages. So many are passed over in one go. */
const MOST_EMPTY_PAGES = 20;

const generation = new Store(0);

/**
 * @template T
 * @typedef {{ data?: T, error?: Error, busy: boolean }} Loading
 */

/** Loads everything on screen again. */
export function reloadAll() {
  generation.set(generation.value + 1);
}

/**
 * Loads data, again whenever the key changes or something is written. The last data stays until
 * the next arrives, and an answer to an older question is dropped.
 *
 * @template T
 * @param {(signal: AbortSignal) => Promise<T>} load
 * @param {unknown[]} key
 * @returns {Loading<T>}
 */
export function useLoad(load, key) {
  const wanted = JSON.stringify([key, useStore(generation)]);
  const [state, setState] = useState(/** @type {{ id?: string, data?: T, error?: Error }} */ ({}));
  useEffect(() => {
    const abort = new AbortController();
    const { signal } = abort;
    load(signal).then(
      (data) => signal.aborted || setState({ id: wanted, data }),
      (error) => signal.aborted || setState(({ data }) => ({ id: wanted, data, error })),
    );
    return () => abort.abort();
  }, [wanted]);
  return { data: state.data, error: state.error, busy: state.id !== wanted };
}

/**
 * Loads data until that has succeeded once. It is for a dialog's preview, which would otherwise
 * repeat the error of the write that it previews.
 *
 * @template T
 * @param {(signal: AbortSignal) => Promise<T>} load
 * @returns {Loading<T>}
 */
export function useLoadOnce(load) {
  const kept = useRef(/** @type {T | undefined} */ (undefined));
  return useLoad(async (signal) => (kept.current ??= await load(signal)), []);
}

/**
 * The page of a list that the address names.
 *
 * @param {string[]} path
 * @param {Query} [filters]
 * @returns {Loading<Api.Page<any>>}
 */
export function usePage(path, filters) {
  const query = { limit: 50, ...filters, cursor: useQuery().cursor };
  return useLoad(
    async (signal) => {
      let page = await getJson(path, { query, signal });
      for (let i = 0; i < MOST_EMPTY_PAGES && page.next && page.items.length === 0; i++) {
        page = await getJson(path, { query: { ...query, cursor: page.next }, signal });
      }
      return page;
    },
    [path, query],
  );
}

/**
 * The names of a kind of definition, to choose from. Null for someone who may not read them, or
 * if they cannot be loaded: a name can still be typed.
 *
 * @param {"roles" | "capabilities" | "permissions"} kind
 * @returns {string[] | null}
 */
export function useNames(kind) {
  const access = useAccess();
  const readable = access.can(`${kind}.read`);
  const { data, error } = useLoad(
    async (signal) => (readable ? getAll(access.path(kind), signal) : []),
    [kind, readable],
  );
  const names = useMemo(() => (data ?? []).map((entry) => entry.name), [data]);
  return readable && !error ? names : null;
}
