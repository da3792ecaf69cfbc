import { Store, useStore } from "./store.js";

/*
 * A view's address is its fragment, as #/roles/editor?tenant=acme. So it works under any path
 * prefix, and the names in it reach no server's log.
 */

/** @typedef {{ segments: string[], query: Record<string, string | undefined> }} Place */

export const place = new Store(readPlace());

addEventListener("hashchange", () => place.set(readPlace()));

/** @returns {Place} */
function readPlace() {
  const [path = "", ...rest] = location.hash.slice(1).split("?");
  const pairs = [...new URLSearchParams(rest.join("?"))].filter(([, value]) => value);
  return {
    segments: path.split("/").filter(Boolean).map(decode),
    query: Object.fromEntries(pairs),
  };
}

/** @param {string} segment */
function decode(segment) {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** @param {Query} query */
export function queryText(query) {
  const text = Object.entries(query)
    .filter(([, value]) => value !== undefined && value !== "" && value !== false)
    .map(([key, value]) => `${encodeURIComponent(key)}=${encodeURIComponent(String(value))}`)
    .join("&");
  return text && `?${text}`;
}

/**
 * The address of a view, in the present tenant unless the query has its own.
 *
 * @param {string[]} segments
 * @param {Query} [query]
 */
export function linkTo(segments, query) {
  const path = segments.map(encodeURIComponent).join("/");
  return `#/${path}${queryText({ tenant: place.value.query.tenant, ...query })}`;
}

/**
 * @param {string} address from {@link linkTo}
 * @param {{ replace?: boolean }} [options]
 */
export function navigate(address, { replace } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", address);
  place.set(readPlace());
}

/**
 * Changes filters of this view, which starts its list from the first page.
 *
 * @param {Query} filters
 */
export function setFilters(filters) {
  const { segments, query } = place.value;
  navigate(linkTo(segments, { ...query, cursor: undefined, ...filters }), { replace: true });
}

export function useQuery() {
  return useStore(place).query;
}
